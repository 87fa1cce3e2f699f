# One place in the code meets hashes of every layout.
require Tie::Hash;
tie my %tied, "Tie::StdHash";
$tied{name} = "tied";
my %shrunk = ( first => 1, name => "shrunk" );
my %large = ( ( map { $_ => 1 } 1 .. 50 ), name => "large" );
sub name_of { $_[0]{name} // "none" }
print name_of($_), "\n" for { name => "a" }, { other => 1, name => "b" }, { other => 1 }, \%tied, \%large, \%shrunk;
delete $shrunk{first};
print name_of( \%shrunk ), "\n";
delete $shrunk{name};
print name_of( \%shrunk ), "\n";
