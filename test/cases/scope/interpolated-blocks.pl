# The block of `@{[ ... ]}` or `${\ ... }` is a scope.
use strict;
use warnings;
our $name = "outer";
"kept" =~ /(\w+)/;
print "@{[ 'inner' =~ /(\w+)/ ]} $1\n";
print "${\ ('a-b' =~ s/(-)/+/r) } $1\n";
print "@{[ local $name = 'inner' ]} $name\n";
