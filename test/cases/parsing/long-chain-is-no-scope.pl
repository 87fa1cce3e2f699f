# A variable or a match from the start of a very long chain is still there after it.
sub same { shift } sub three { (1, 2, 3) }
eval 'my $sum = ("a" =~ /(a)/) + (my $first = 5)' . ' + $ARGV[0]' x 400 . '; print "$sum $1 $first\n"; 1' or die;
eval 'my @all = (my $class = "main")' . '->same' x 400 . '->three; print "@all $class\n"; 1' or die;
