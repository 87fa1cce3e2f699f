# A subscript that vivifies or is updated is converted once.
use strict;
use warnings;
$SIG{__WARN__} = sub { print $_[0] };
my (@rows, %groups, @counts, $missing);
push @{ $rows[$missing] }, 1;
$groups{$missing}{key} = 1;
$counts[$missing] += 1;

sub one($) { }
*other = \&one;
*other = sub ($$) { };
