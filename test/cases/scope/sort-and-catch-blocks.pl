# A comparator and a `catch` block are scopes, for matches and for variables.
use strict;
use warnings;
use feature "try";
no warnings "experimental::try";
sub Guard::DESTROY { print "released\n" }
"kept" =~ /(\w+)/;
my @sorted = sort { ($a =~ /(\d+)/)[0] <=> ($b =~ /(\d+)/)[0] } qw(b10 a9);
print "@sorted $1\n";
try {
    my ($one, $two) = ([], []);
    die "failure\n";
}
catch ($error) {
    my $guard = bless [], "Guard";
    $error =~ /(\w+)/;
}
print "$1\n";
