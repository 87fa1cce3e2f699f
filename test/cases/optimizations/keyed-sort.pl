# Keys that warn or run code are worked out at each comparison.
use warnings;
my $calls = 0;
$SIG{__WARN__} = sub { $calls++ };
package Counted { sub TIEHASH { bless [] } sub FETCH { $calls++; -$_[1] } }
tie my %rank, "Counted";
print join( " ", sort { $rank{$a} <=> $rank{$b} } 1 .. 30 ), "\n";
print $calls > 30 ? "at each comparison\n" : "once each\n";
$calls = 0;
my %none;
my @sorted = sort { $none{$a} <=> $none{$b} } 1 .. 30;
print $calls > 30 ? "at each comparison\n" : "once each\n";
