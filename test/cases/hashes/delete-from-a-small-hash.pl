# Deleting closes the gap in a small hash, under `each` and under a pending update too.
use strict;
use warnings;
my %hash = map { $_ => 1 } "a" .. "f";
my @seen;
while (my $key = each %hash) {
    push @seen, $key;
    delete $hash{$key} if $key =~ /[ace]/;
}
print join("", sort @seen), " ", join("", sort keys %hash), "\n";

my %counts = (first => 1, second => "2 apples", third => 3);
local $SIG{__WARN__} = sub { delete $counts{first}; $counts{fourth} = 4 };
$counts{second} += 10;
print join(" ", map {"$_=$counts{$_}"} sort keys %counts), "\n";
