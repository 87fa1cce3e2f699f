# `next` and `redo` put the match back as it was before the loop. The end of the body leaves it.
'z' =~ /(z)/;
for (1, 2) { print $1; /(\d)/; next }
print "\n";
for (1, 2) { print $1; /(\d)/ }
print "\n";
my ($i, $again) = (0, 0);
while ($i++ < 2) { $i =~ /(\d)/; next if $i == 1 } continue { print $1 }
print "\n";
OUTER: for my $n (1, 2) { print $1; $n =~ /(\d)/; for (1) { next OUTER } }
print "\n";
for (1, 2) { print $1; /(\d)/; redo if !$again++ }
print "\n";
