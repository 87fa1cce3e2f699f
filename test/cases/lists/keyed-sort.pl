# Long sorts by a key: whole numbers near and far apart, fractions, and ties.
use strict; use warnings;
for my $scale (1, -1, 3000, 2**33, 0.25) {
    my @rows = map { [($_ * 7919 % 1201 - 600) * $scale, $_ % 7, $_] } 1 .. 3000;
    for my $sorted ([sort { $a->[0] <=> $b->[0] } @rows], [sort { $b->[0] <=> $a->[0] or $a->[1] <=> $b->[1] } @rows]) {
        my $sum = 0;
        $sum = ($sum * 31 + $_->[2]) % 1000003 for @$sorted;
        print "$sum ";
    }
    print "\n";
}
