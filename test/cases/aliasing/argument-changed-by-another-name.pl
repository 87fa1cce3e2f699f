# A sub that only reads @_ still sees what it does to an argument by another name.
use strict; use warnings;
our $global = 1;
my $lexical = 1;
my @list = (1, 2);
my %hash = (key => 1);
sub bump { $global++ }
sub direct { $global++; $_[0] }
sub through_call { bump(); return shift }
sub in_loop { my $seen = ""; for my $round (1, 2) { $seen .= $_[0]; $lexical++ } $seen }
sub by_loop_variable { for my $item (@list) { $item *= 2 } "@_" }
sub element { $hash{key} = 5; my ($value) = @_; $value }
sub after_match { "inner" =~ /(\w+)/; $_[0] }
sub after_eval { eval { 1 }; $_[0] }
sub early { my ($value) = @_; $global++; $value }
print join(" ", direct($global), through_call($global), in_loop($lexical)), "\n";
print by_loop_variable(@list), " ", element($hash{key}), " ", early($global), "\n";
"outer" =~ /(\w+)/;
eval { die "error\n" };
print after_match($1), " [", after_eval($@), "]\n";
