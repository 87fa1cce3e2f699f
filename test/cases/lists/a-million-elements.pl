# There are no subs here, so this runs on JavaScript's ordinary stack.
use strict;
use List::Util qw(max sum);

my @items = map { $_ * 7919 % 1_000_003 } 1 .. 1_000_000;
my @copy;
push @copy, @items;
unshift @copy, @items;
splice @copy, 5, 1_000_000, @items;
print scalar(@copy), " ", length(join ",", @items), "\n";
print join(" ", (sort { $a <=> $b } @items)[ 0, -1 ], (reverse @items)[0]), "\n";
print max(@items), " ", sum(@items), " ", length(pack "N*", @items), "\n";

my $list;
$list = { next => $list } for 1 .. 1_000_000;
open $list->{handle}, "<", $0;
undef $list;
print "freed\n";
