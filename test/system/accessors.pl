# Class::XSAccessor and XString, on the ports of their C parts.
use strict;
use warnings;
package Point;
use Class::XSAccessor constructor => "new", getters => { x => "x" }, setters => { set_x => "x" },
    accessors => ["y"], lvalue_accessors => ["z"], exists_predicates => { has_y => "y" },
    defined_predicates => { knows_y => "y" }, true => ["is_point"], false => ["is_line"];
use Class::XSAccessor chained => 1, setters => { with_x => "x" }, accessors => { with_y => "y" };
package Pair;
use Class::XSAccessor::Array constructor => "new", getters => { left => 0 }, setters => { set_left => 0 },
    accessors => { right => 1 }, lvalue_accessors => { third => 2 };
package main;
use XString;
sub show { print join("|", map { $_ // "undef" } @_), "\n" }
$SIG{__WARN__} = sub { print "warning: $_[0]" };

my $point = Point->new(x => 1, y => undef);
show $point->x, $point->y, $point->has_y, $point->knows_y, $point->is_point, $point->is_line;
show $point->set_x(2), $point->y(3), $point->with_x(4)->with_y(5)->with_y, ref $point->new;
$point->z = 6;
$point->z++;
show %{ Point->new }, Point->new->x, $point->{z};
my $pair = Pair->new;
$pair->third = $pair->set_left("l") . $pair->right("r");
show @$pair, $pair->left, $pair->right;
for my $wrong (sub { Point->x }, sub { Point::x($pair) }, sub { $point->x(1) }, sub { $point->set_x }, sub { $point->y(1, 2) },
    sub { Point::y() }, sub { $point->has_y(1) }, sub { Point->new(1) }, sub { Pair::left($point) }, sub { $pair->left(1) }, sub { $point->is_point(1) }, sub { Pair->new(1) }) {
    print eval { $wrong->(); "no error\n" } // $@ =~ s/ at .*//r;
}
show map { XString::perlstring($_), XString::cstring($_) } undef, qq{a"\$\@\n\0?}, "\x{e9}\x{263a}";
