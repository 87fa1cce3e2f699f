use strict;
use warnings;

# The price of a basket, with tax.
sub total {
    my ($rate, @prices) = @_;
    my $sum = 0;
    $sum += $_ for @prices;
    return $sum * (1 + $rate);
}

printf "%.2f\n", total(0.2, 5, 7.5);
