use v5.40;
use experimental 'class';
no warnings 'void';

class Point { field $x :param :reader; method move ($by) { $x += $by } method stay { } }
class Other { }
my $point = Point->new(x => 1);

for my $code (
    'Point->new',
    'Point->new(x => 1, y => 3)',
    'Point->stay',
    'Point::stay()',
    'Point::move([], 1)',
    'Other->new->Point::stay',
    '$point->move',
    '$point->move(1, 2)',
    '$point->x(1)',
    '$point->{x}',
    '@$point',
    '$$point',
    'bless $point, "Plain"',
    'push @Point::ISA, "Other"',
    'class Point { }',
    'package Plain { BEGIN { $INC{q(Plain.pm)} = 1 } } class Heir :isa(Plain) { }',
    'class Odd :does(Point) { }',
    'class A { field $y; sub peek { $y } }',
    'class B1 { field $y; class B2 { method peek { $y } } }',
    'class C { field @y :param; }',
    'class D { field $y :writable; }',
    'class F { my $name = __CLASS__ }',
    'class G { BEGIN { G->new } }',
    'field $y;',
    'method m { }',
    'ADJUST { }',
) {
    eval "$code; 1" and say "no error from $code";
    # Perl has changed some wording, and whether it counts `$self`, since 5.40.
    say $@ =~ s/ at .*| \(got .*|^Class //gsr =~ s/recognized param/recognised param/r;
}
