sub fill { ${ \shift } = 1; ${ \pop } = 2 }
fill(my $first, my $last);
my @queue = (3, 4);
my $head = \$queue[0];
print "$first $last ", $head == \shift(@queue) ? "same" : "copy", " @queue\n";
