# Arithmetic on integers leaves its integer in a whole float, but not in an earlier copy.
my $plain = shift // 1e15;
my $copy  = $plain;
print "$plain ", 0 + $plain, " $plain $copy\n";
our $global = 2.5e15;
print $global + 0.5, " $global ", $global * 2, " $global\n";
sub is_number { my $value = shift; 0 + $value eq $value ? "yes" : "no" }
print is_number(8e15), " ", is_number(1e20), "\n";
my $limit = 1e15;
print $limit % 7, " $limit\n";
