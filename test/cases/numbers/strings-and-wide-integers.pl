# Arithmetic on numeric strings, negative remainders, and 64 bits under `use integer`.
use strict;
use warnings;
my @values = (0, 7, -7, 2.5, -2.5, -0.5, "12", "-12", "007", "3.75", "-0", "5\n", 999999999999999, -999999999999999,
    "999999999999999", 4611686018427387904, -9223372036854775807, 18446744073709551615, 9**9**9);
for my $x (@values) {
    for my $y (3, -3, "4", "-4", 2.5, "999999999", 1000000007000, 9223372036854775807) {
        my @plain = ($x + $y, $x - $y, $x * $y, $x <=> $y, $y <=> $x, $x == $y ? 1 : 0);
        push @plain, $x % $y if $x < 9**9**9;
        use integer;
        print "@plain | @{[ $x + $y, $x - $y, $x * $y, $x / $y, $x % $y ]}\n";
    }
}
