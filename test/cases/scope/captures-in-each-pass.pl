# Each pass of `grep` or `map` starts with the captures of the code around it.
use strict;
use warnings;
"ab" =~ /(a)(b)/;
print join(" ", grep { /^$2(.)/ } qw(bx ay bz)), "\n";
print join(" ", map { my $before = $1; /(.)/; "$before$1" } qw(x y)), "\n";
