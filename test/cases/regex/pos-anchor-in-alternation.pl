use strict;
use warnings;

$_ = "ab-cd ef-gh(ij";
print join("|", /(?:\G|\s)(\w)/g), "\n";
s/(?:\G|-)(\w)/<$1>/g;
print "$_\n";
