use strict;
use constant { FIRST => "z", SECOND => "a" };
use constant NUMBERS => (3, 1, 2);
sub numbers { 3, 1, 2 }
sub items { "b", "a" }

# The word after `sort` is never a call, unless something marks it as one.
for my $code ('sort(FIRST, SECOND)', 'sort FIRST, SECOND', 'sort(NUMBERS)', 'sort numbers',
    'sort(FIRST . "x", SECOND)', 'sort(+FIRST, SECOND)', 'sort(numbers())', 'sort(&numbers)',
    'sort main->items', 'sort(unknown, 1)') {
    my @sorted = eval $code;
    print "$code: @sorted", $@ =~ s/ at .*//sr, "\n";
}
