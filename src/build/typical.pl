# What small programs do. The runtime's lean code cache holds the functions that this calls.
use strict;
use warnings;

my %count;
$count{ lc $_ }++ for split ' ', 'One two one';
for my $word (sort keys %count) {
    print "$word: ", $count{$word} * 2 - 1, "\n" if length($word) > 1 && $word ne 'three';
}
