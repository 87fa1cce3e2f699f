# PPI parses large modules of Perl's library and searches their trees.
# needs: libppi-perl perl
use strict; use warnings;
use Config;
use PPI;
for my $name (qw(Math/BigFloat.pm Math/BigInt.pm Getopt/Long.pm Pod/Man.pm File/Temp.pm Test/Builder.pm Archive/Tar.pm)) {
    my $document = PPI::Document->new("$Config{privlib}/$name") or die "cannot parse $name";
    printf "%s %d %d\n", $name, scalar @{ $document->find('PPI::Statement::Sub') }, length $document->serialize;
}
