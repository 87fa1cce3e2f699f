# They go before the loop's test, even if that is too simple to need a line of its own.
sub DESTROY { print "$_[0][0] " }
sub touch   { }
{
    my $outer = bless ['outer'];
    my $n     = 1;
    while ($n--) { (bless ['temporary'])->touch }
}
print "\n";

# The right side runs before the element that it is assigned to exists.
my @a = (1);
($a[1] = @a) .= '!';
print "@a\n";
