# The order of the comparisons shows when a comparator counts them, or is inconsistent.
srand 7;
my %shapes = (
    random   => sub { int rand 50 },
    rising   => sub { $_ },
    falling  => sub { -$_ },
    sawtooth => sub { $_ % 23 },
    hill     => sub { abs($_ - 40) },
    nearly   => sub { rand() < 0.05 ? 0 : $_ },
);
for my $shape (sort keys %shapes) {
    my $digest = 0;
    for my $size (0 .. 70, 255, 1000) {
        my @items = map $shapes{$shape}->(), 1 .. $size;
        my @sorted = sort { $digest = ($digest * 31 + $a * 7 + $b) % 1000003; $a <=> $b } @items;
        $digest = ($digest * 31 + $_) % 1000003 for @sorted, sort { $a > $b } @items;
    }
    print "$shape $digest\n";
}
print join(' ', sort { rand() <=> 0.5 } 1 .. 20), "\n";
