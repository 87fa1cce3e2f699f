# A computed float that has been used as an integer prints as one, in a variable with no cell too.
sub show {
    my $count = 3;
    my $large = $count * 1e15 / 1.5;
    print "$large ";
    my $next = $large + 1;
    print "$large $next ", $large > 5 ? "more" : "less", "\n";
    my $sum = 0.5;
    $sum += 4e15 - 0.5 for 1;
    my $less = $sum - 1;
    print "$sum $less\n";
}
show();
