# An lvalue sub that ends in a call hands on the assignment, to a whole array too.
use strict;
use warnings;
my @items;
sub items : lvalue {@items}
my $inner = \&items;
sub wrapper : lvalue { $inner->() }
(wrapper()) = (1, 2, 3);
print "@items\n";
