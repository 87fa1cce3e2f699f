# Each call sees its own arguments, however many calls went before it at that depth.
use strict; use warnings;
sub shown { package DB; my @frame = caller 1; our @args; return "(@args)" }
sub count { return scalar(@_) . shown() }
sub shifted { shift; my $list = \@_; return "@$list" }
sub kept { \@_ }
print count(1, 2, 3, 4), count(5), count(), count(6, 7, 8, 9, 10), shifted(1, 2, 3), shifted(4), "\n";
my @kept = map { kept($_, $_ + 1) } 1 .. 600;
print "@{ $kept[0] } @{ $kept[299] } @{ $kept[-1] }\n";

# A range's cell serves again only if nothing holds it.
sub reference { \$_ }
my @references;
push @references, reference() for 1 .. 3;
push @references, map { \$_ } @{ kept($_) } for 4 .. 5;
my @lists;
push @lists, kept($_) for 6 .. 8;
print join(",", (map { $$_ } @references), map { @$_ } @lists), "\n";

sub none { return } sub one { 1 } sub two { (2, 2) }
print scalar(@{ [none(), one(), two(), none()] }), join("", map { one(), none() } 1, 2), "\n";
