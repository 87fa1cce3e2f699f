no warnings;
sub which { "main" }
sub main::::which { "the package with an empty name" }
print "::"->which, "\n", "::main"->which, "\n";

${"old'\0name"} = "separated";
print ${"old::\0name"}, "\n";

package Numbered 1.10 { }
package Dotted v1.2.3 { }
print join(' ', ref $Numbered::VERSION, $Numbered::VERSION, $Dotted::VERSION > 1.001), "\n";

# The loop's variable is put back into whatever the glob holds by then.
our ($item, $other) = ('outside', 'other');
for $item (1) { *item = *other }
print "$item $other\n";
