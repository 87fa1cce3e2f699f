use strict;
use warnings;
use B;
use Sub::Name;
print subname("Some::name", sub { (caller 0)[3] })->(), "\n";
print join(" ", map { B::svref_2object($_)->IO->IoFLAGS & 16 } \*DATA, \*STDOUT), "\n";
__DATA__
