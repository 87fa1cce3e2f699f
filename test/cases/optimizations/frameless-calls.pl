# An accessor whose invocant is tied or overloaded, and one that is replaced.
package Thing { sub name { $_[0]{name} } }
package Wrapped { our @ISA = "Thing"; use overload "%{}" => sub { +{ name => "overloaded" } } }
package Loud { sub TIEHASH { bless [] } sub FETCH { "fetched in " . ( caller 1 )[3] } }
tie my %tied, "Loud";
my @things = ( bless( { name => "plain" }, "Thing" ), bless( [], "Wrapped" ), bless( \%tied, "Thing" ) );
for my $round ( 1, 2 ) {
    print scalar $_->name, "\n" for @things;
    *Thing::name = sub { "replaced" };
}

# Getters that also set or build, and subs that return a literal.
package Other {
    sub both { @_ > 1 ? ( $_[0]{both} = $_[1] ) : $_[0]{both} }
    sub lazy { die "read-only\n" if @_ > 1; exists $_[0]{lazy} ? $_[0]{lazy} : ( $_[0]{lazy} = "built" ) }
    sub shifted { my $self = shift; if (@_) { $self->{value} = shift } return $self->{value} //= "default" }
    sub counted { my $self = $_[0]; return "one" if @_ == 1; $self->{value} }
    sub empty { '' }
}
my $other = bless {}, "Other";
for ( 1, 2 ) {
    print join( "|", $other->both // "undef", $other->both($_), $other->both, $other->lazy, $other->shifted,
        $other->shifted($_), $other->counted, $other->empty(1), eval { $other->lazy(1) } // $@ );
}
for my $n ( 1 .. 200 ) { eval "sub Other::n$n { $n } sub Other::f$n { \$_[0]{'k$n'} } 1" or die; $other->{"k$n"} = -$n }
print join( ",", map { eval "\$other->n$_ . \$other->f$_ . Other::n$_()" } 1, 2, 130, 200 ), "\n";
my @anonymous = map { eval "sub { $_ }" } 1 .. 200;
print join( ",", map { $_->() } @anonymous[ 0, 1, 129, 199 ] ), "\n";
