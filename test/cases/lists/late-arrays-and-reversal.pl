# A returned array is read after the later items, and a tied array is reversed pair by pair.
our @b = (8, 9);
sub both { (@b, $b[0] += 1) }
print join(" ", both()), " ", scalar(both()), "\n";
package Logged {
    sub TIEARRAY { bless [] }
    sub FETCHSIZE { scalar @{ $_[0] } }
    sub EXISTS { print "EXISTS $_[1]\n"; exists $_[0][ $_[1] ] }
    sub DELETE { print "DELETE $_[1]\n"; delete $_[0][ $_[1] ] }
    sub FETCH { print "FETCH $_[1]\n"; $_[0][ $_[1] ] }
    sub STORE { print "STORE $_[1] $_[2]\n"; $_[0][ $_[1] ] = $_[2] }
}
my $store = tie my @tied, "Logged";
@$store[ 1, 2, 3, 4 ] = qw(b c d e);
@tied = reverse @tied;
print join(",", map { $_ // "-" } @$store), "\n";
