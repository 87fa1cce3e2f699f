package Counter {
    use overload
        '+'  => sub { bless [ $_[0][0] + $_[1] ] },
        '+=' => sub { $_[0][0] += $_[1]; $_[0] },
        '--' => sub { $_[0] = bless [ $_[0][0] - 1 ] },
        '='  => sub { bless [ @{ $_[0] } ] },
        '<>' => sub { $_[0][0] ? $_[0][0]-- : undef },
        '""' => sub { $_[0][0] };
}
sub counter { bless [shift], "Counter" }

my $sum  = counter(1) + 1;
my $copy = $sum;
$sum += 5;
print "$sum $copy\n";

my $up     = counter(1);
my $before = $up++;
print "$up $before\n";

my $down = counter(4);
$down--;
while (my $next = <$down>) { print $next }
print "\n";

# A scalar that only its reference keeps alive still lets go of what it held.
sub Noisy::DESTROY { print "destroyed\n" }
my $box = do { my $held = bless [], "Noisy"; \$held };
$$box = 1;
print "done\n";
