use strict;
use warnings;

$_ = "ab-cd ef-gh(ij";
print join("|", /(?:\G|\s)(\w)/g), "\n";
s/(?:\G|-)(\w)/<$1>/g;
print "$_\n";
for my $text (' a' x 20, 'a' x 40) { print $text =~ s/(?:\G|\s)a/-/gr, "\n" }
