# Long keys are indexed in other ways than short ones, and a deleted one leaves a mark for a while.
use strict; use warnings;
for my $prefix ("a-long-key-name-", "x" x 17000) {
    my %h = map { ("$prefix$_", $_) } 1 .. 100;
    for my $round (1 .. 3) {
        delete $h{"$prefix$_"} for grep $_ % 4, 1 .. 100;
        print join(" ", 0 + keys %h, map $h{"$prefix$_"} // "-", 1 .. 8), "\n";
        $h{"$prefix$_"} += $round for reverse 1 .. 100;
    }
}
