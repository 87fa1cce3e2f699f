# A sub's first arguments are copied as its first statements would copy them.
use strict; use warnings;
package Tied {
    sub TIESCALAR { bless [] }
    sub FETCH { "read at line " . (caller)[2] }
}
sub two {
    my $first = shift;
    my $second = shift;
    my ($third, $fourth) = @_;
    print join("|", map { $_ // "undef" } $first, $second, $third, $fourth, scalar @_), "\n";
}
sub many { my ($a1, $a2, $a3, $a4, $a5, $a6, $a7, $a8) = @_; print "$a1 $a6 $a7 $a8\n" }
sub sharing { &two; print scalar(@_), " left\n" }
sub going { goto &two }
sub closing { my ($count) = @_; sub { $count++ } }
tie my $tied, "Tied";
two($tied, $tied, $tied);
two(1);
sharing(1 .. 5);
going(1 .. 3);
many(1 .. 8);
my $next = closing(my $start = 5);
print $next->(), $next->(), " $start\n";
