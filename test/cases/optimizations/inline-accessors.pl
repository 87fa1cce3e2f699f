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
