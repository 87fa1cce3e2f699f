use strict;
use feature qw(say state current_sub);

sub name { "package" }
{
    my sub name { "lexical" }
    say name(), " ", main::name(), " ", eval "name()";
    our sub name;
    say name();
}

my sub factorial { my $n = shift; $n ? $n * __SUB__->($n - 1) : 1 }
say factorial(5);

# Each pass has its own `my sub`, and all share a `state sub`.
my @subs;
for my $n (1, 2) {
    my sub own { $n }
    state sub shared { state $calls++ }
    push @subs, \&own, \&shared;
}
say join " ", map { $_->() } @subs;

my sub size($) { $_[0] }
my sub backwards { $b <=> $a }
say size(@subs), " ", prototype(\&size), " ", join "", sort backwards 1, 3, 2;
say main->can("factorial") ? "a method" : "no method";
