# Hashes against a plain list of keys, through growth, deletion and lookups by written names.
use strict; use warnings;
my $seed = 1;
sub random { $seed = $seed * 16807 % 2147483647; return $seed % shift }
for my $range (8, 40, 700) {
    my @names = map { ("k$_", $_, "0$_", "a rather long key $_")[$_ % 4] } 0 .. $range - 1;
    my (%hash, @model);
    my $wrong = 0;
    for my $step (1 .. 6000) {
        my $at = random($range);
        my $action = random($step % 2000 < 1000 ? 6 : 4);
        if ($action < 3) { $wrong++ if (delete $hash{ $names[$at] } // 0) != ($model[$at] // 0); $model[$at] = undef }
        elsif ($action == 3) { $hash{ $names[$at] } = $model[$at] = $step }
        else { $hash{ $names[$at] }++; $model[$at]++ }
        $wrong++ if $step > 3000 && ($hash{k4} // 0) != ($model[4] // 0);
        $wrong++ if keys %hash != grep { defined } @model;
    }
    $wrong += grep { ($hash{ $names[$_] } // 0) != ($model[$_] // 0) } 0 .. $#names;
    my ($before, $visited) = (scalar keys %hash, 0);
    while (my ($key) = each %hash) { $visited++; delete $hash{$key} }
    print "$range: $wrong wrong, $before keys, $visited visited, ", scalar(keys %hash), " left\n";
}

# A warning's handler may change the hash in the middle of an update.
my %small = (a => 1, b => 2, c => 3);
local $SIG{__WARN__} = sub { delete $small{a} };
$small{b} += undef;
print join(",", map { "$_=$small{$_}" } sort keys %small), "\n";
