# Without strict refs, an array that is reached through undef has no length at all.
my ($none, $some) = (undef, [1, 2]);
print "[" . @$none . "] [" . @$some . "] [" . $none->@* . "]\n";
my $count = @$none;
print defined $count ? "defined" : "undefined", " ", @$none + 1, " ", defined $none ? "made" : "left", "\n";
for (my $i = 0; $i < @$none; $i++) { print "never\n" }
