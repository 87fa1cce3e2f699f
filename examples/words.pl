# The three commonest words of a text, with their share of it.
use strict;
use warnings;
use List::Util qw(sum);

my %count;
while (my $line = <DATA>) {
    $count{ lc $_ }++ for $line =~ /(\w+)/g;
}
my $total = sum values %count;
my @words = sort { $count{$b} <=> $count{$a} or $a cmp $b } keys %count;
printf "%-6s %4.1f%%\n", $_, 100 * $count{$_} / $total for @words[0 .. 2];

__DATA__
The camel walks, and the camel drinks;
and when the camel rests, the desert waits.
