use warnings;
$SIG{__WARN__} = sub { print "warning: ", $_[0] =~ s/ at .*|, Perl interp.*//sr, "\n" };

printf "%g %g %g\n", -0.0, -1.5 * 0, -3 * 0;
print rindex("abc", "a", -1), rindex("abc", "", -1), "\n";
for my $text ("007", "a-", "-") { my ($up, $down) = ($text) x 2; $up++; $down--; print "$up $down\n" }

my %hash = (key => 1);
my $element = \$hash{key};
print $element == \delete $hash{key} ? "same\n" : "copied\n";

{
    no warnings;
    my %growing = (a => 1, b => 2);
    while (my ($key) = each %growing) { $growing{"$key$key"} = 1 if length $key < 50 }
    print "each ends\n";
}

package Anything { use overload nomethod => sub { "nomethod" }, '""' => sub { "text" } }
my $object = bless [], "Anything";
print $object . "!", " ", $object x 2, " ", $object + 1, "\n";

my $ignored = sprintf "abc%n", my $count;
print "$count\n";

sub escape { goto OUT }
eval { my @sorted = sort escape 1, 2 };
OUT: print $@ =~ s/ at .*//sr, "\n";

print join(",", unpack "C0U*", "a\xe2\x82z\xc0\xaf"), "\n";
