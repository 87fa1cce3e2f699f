use strict;
use warnings;
use Stats;

my $stats = Stats->new({ unit => "ms" });
$stats->add($_) for @ARGV;
print $stats->summary, "\n";
