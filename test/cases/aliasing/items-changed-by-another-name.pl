use strict;
use feature "say";

my @sieve = 2 .. 20;
say join " ", grep { my $prime = $_; $sieve[$prime * $_ - 2] = 0 for 2 .. ($prime && 20 / $prime); $prime } @sieve;

my @sums = 1 .. 4;
my $at   = 0;
say join " ", map { $sums[++$at] += $_ if $at < 3; $_ } @sums;

my $counts = { a => 1 };
say map { $counts->{a}++; $_ } values %$counts;

my $number = 1;
say join " ", map { $number++; $_ } $number, $number;

my @values = 1 .. 3;
for my $outer (@values) {
    for my $inner (@values) { $outer += $inner; print "$inner " }
}
say "@values";

@values = 1 .. 3;
for (@values) {
    for my $inner (@values) { $inner *= 2 }
    print "$_ ";
}
say "@values";
