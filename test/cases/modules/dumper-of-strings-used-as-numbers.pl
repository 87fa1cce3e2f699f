# Data::Dumper shows a string of digits as a number once it has been used as one. Storable forgets that.
use strict; use warnings;
use Data::Dumper; use Storable 'dclone';
$Data::Dumper::Indent = 0;
my @values = ("42", "3.5", "007", "-5");
my $sum = 0;
$sum += $_ for @values;
print Dumper(\@values, dclone \@values), "\n";
