# `local $!` clears errno, so that what follows can be checked by it.
use strict;
use warnings;
open my $in, "<", \"a\nb\n" or die;
$! = 2;
{
    local $!;
    my @lines = <$in>;
    print $! + 0, " ", scalar(@lines), "\n";
}
print $! + 0, "\n";
