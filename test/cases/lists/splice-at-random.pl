# splice moves whichever side of the array is shorter.
use strict; use warnings;
my ($seed, $sum, $next) = (1, 0, 0);
sub pick { $seed = ($seed * 1103515245 + 12345) % 2147483648; int($seed / 65536) % shift }
my @a = map ++$next, 1 .. 300;
for (1 .. 4000) {
    my $offset = pick(2) ? pick(6) : pick(0 + @a);
    $sum = ($sum * 31 + $_) % 1000003 for splice @a, $offset, pick(5), map ++$next, 1 .. pick(5);
    push @a, shift @a if pick(3) == 0;
}
$sum = ($sum * 31 + $_) % 1000003 for @a;
print "$sum ", 0 + @a, "\n";
