# The functions that choose among their arguments give the items themselves, but head gives copies.
use strict; use warnings;
use List::Util qw(uniq shuffle head);
my @stock = (4, 7, 4);
$_ += 10 for uniq @stock;
$_++ for shuffle @stock;
$_ = 0 for head 1, @stock;
my $copy = uniq @stock;
$copy++;
print "@stock\n";
