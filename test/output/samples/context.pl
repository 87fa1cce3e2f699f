# Context is an argument, and only a sub's last expression reads it.
sub bounds { my @sorted = sort { $a <=> $b } @_; wantarray ? @sorted[0, -1] : $sorted[-1] - $sorted[0] }

# Writing to @_ makes the caller's variable a cell.
sub trim { s/^\s+|\s+$//g for @_ }

my ($low, $high) = bounds(3, 9, 4);
my $width = bounds($low, $high);
my $name = '  Ada ';
trim($name);
print "$name: $width\n";
