use strict;
use feature qw(say switch);
no warnings;

for my $value (1, "apple", [1], undef, 5.5) {
    given ($value) {
        when (undef)             { say "undefined" }
        when ([ 1, 2 ])          { say "listed"; continue }
        when (/^a\w+$/)          { say "a word" }
        when (ref $_ eq "ARRAY") { say "an array"; break; say "not reached" }
        when ($_ > 5)            { say "large" }
        default                  { say "something else" }
    }
}

for (qw(a b)) {
    when ("a") { say "first" }
    say "after $_";
}

say join "", map { $_ ? 1 : 0 } ({ a => 1 } ~~ ["a"]), ([ 1, [2] ] ~~ [ 1, [2] ]), ("b" ~~ { a => 1 }),
    (qr/x/ ~~ ["x"]), (2 ~~ "2.0"), ("2" ~~ "2.0"), (undef ~~ [undef]), ([ 1, 2 ] ~~ sub { $_[0] > 1 });
