use strict;
use mro;

package main::Shape;
use Test2::Util::HashBase qw(sides);

package main::Square;
use base "main::Shape";
use Test2::Util::HashBase qw(width);

package Plain;

package main;

# A package keeps the name that it was first given, whichever way it is spelled later.
print join(" ", main::Square::SIDES(), Square::WIDTH()), "\n";
print "@{ mro::get_linear_isa('Square') }\n";
print join(" ", map { ref bless [], $_ } qw(Shape ::Shape main::Shape Plain main::Plain)), "\n";
print Square->new(sides => 4)->sides, Square->isa("Shape"), "\n";
