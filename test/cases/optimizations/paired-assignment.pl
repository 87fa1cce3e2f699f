# Targets that depend on one another, or on what is assigned.
my ( $i, @a ) = ( 0, 1, 2, 3 );
( $i, $a[$i] ) = ( 2, "x" );
print "$i @a\n";
( $a[0], $a[1] ) = ( $a[1], $a[0] );
print "@a\n";
our ( $left, $right ) = ( 1, 2 );
*alias = \$left;
( $alias, $right ) = ( $right, $left );
print "$left $right\n";
my $ref = [ 1, 2 ];
my $old = $ref;
( $ref, $ref->[0] ) = ( [ 8, 9 ], 5 );
print "@$ref / @$old\n";
