package Shapes;
use strict;
use warnings;

our ($user, @destroyed) = ("nobody");

sub point     { return bless { x => $_[0], y => $_[1] }, "Point" }
sub vector    { return bless { x => $_[0], y => $_[1] }, "Vector" }
sub money     { return bless { cents => $_[0] }, "Money" }
sub guard     { return bless { name => $_[0] }, "Guard" }
sub flags     { return { yes => bless(\(my $yes = 1), "My::Boolean"), no => bless(\(my $no = 0), "My::Boolean") } }
sub ring      { my $ring = bless {}, "Ring"; $ring->{next} = $ring; return $ring }
sub destroyed { return \@destroyed }
sub tenfold   { return $_[0]->() * 10 }
sub greet     { return "hello " . $_[0]->() }
sub field     { return $_[0]->()->{name} }
sub is_same   { return $_[0] == $_[1] }

package Point;
sub x { return $_[0]{x} }

package Money;
use overload '""' => sub { sprintf '$%.2f', $_[0]{cents} / 100 }, fallback => 1;
sub TO_JSON { return { amount => $_[0]{cents}, at => Shapes::point(1, 2) } }

package Guard;
sub DESTROY { push @Shapes::destroyed, $_[0]{name} }

package My::Boolean;
use overload "0+" => sub { ${ $_[0] } }, fallback => 1;

1;
