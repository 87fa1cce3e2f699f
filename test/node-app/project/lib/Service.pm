package Service;
use strict;
use warnings;
use JS;

our $user = "nobody";
my $count = 0;

sub new     { return bless { %{ $_[1] } }, $_[0] }
sub total   { my $self = shift; my $sum = 0; $sum += $_ for @{ $self->{rows}->(@_) }; return $sum }
sub count   { return ++$count }
sub pair    { return ($_[1], $_[1]) }
sub echo    { return $_[1] }
sub apply   { my (undef, $code, @args) = @_; return $code->(@args) }
sub attempt { eval { $_[1]->() }; return "$@" }
sub as_user { local $user = $_[1]; return $_[2]->() }
sub user    { return $user }
sub adder   { my $step = $_[1]; return sub { $_[0] + $step } }
sub depth   { no warnings; return $_[1] ? 1 + $_[0]->depth($_[1] - 1) : 0 }
sub fail    { die $_[1] }
sub say_it  { print "$_[1]\n"; warn "careful\n"; return scalar <STDIN> }
sub later   { return JS::await(JS::import("node:timers/promises")->setTimeout(1, $_[1])) }
sub await   { return JS::await($_[1]) }
sub spin    { 1 while 1 }
sub leave   { exit 3 }
sub hoard   { my @all; push @all, [ 1 .. 100 ] while 1 }

END { print "end\n" if $ENV{SAYS_END} }

1;
