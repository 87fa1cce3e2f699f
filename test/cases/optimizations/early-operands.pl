# A later operand changes an earlier one, by a call, an assignment or an overload.
my ( $x, @a ) = ( 1, 1 );
sub change { $x = $a[0] = 10; 1 }
print $x + change(), "\n";
$a[0] = 1;
print $a[0] + change(), "\n";
print $x . ( $x = "b" ), "\n";

package Meddler { use overload "-" => sub { $a[0] = 100; 1 } }
my $meddler = bless [], "Meddler";
print $a[0] + ( $meddler - 1 ), "\n";
