# A `die` reaches its eval even where it passes a `local $@`.
use strict;
use warnings;
sub careful { local $@; eval { 1 }; die "from a sub\n" }
eval { careful() };
print $@;
eval { local $@ = "hidden"; die "from a block\n" };
print $@;
eval 'local $@; die { code => 7 }';
print "$@->{code}\n";
eval { local *@; die "past the whole glob\n" };
print $@;
