my ($first, $second, $pick) = (0, 0, 1);
($pick ? $first : $second) = (7, 8);
print "$first $second\n";

$Outer:: = "stash-named ";
my $word = "word";
print "$Outer::$word\n";

print <<OUTER;
before @{[ <<INNER ]}after
inner
INNER
OUTER

my %table = (key => { 2 => "two" });
print "two" =~ /^$table{key}{2}$/ ? "subscript\n" : "quantifier\n";

sub v65 { "sub" }
print v65, " ", v65.66, "\n";

use strict;
open my $copy, ">&", STDOUT or die;
print "opened\n";
