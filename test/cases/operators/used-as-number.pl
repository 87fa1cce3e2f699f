# A string that has been used as a number is one to the bit operators and to ++.
my ($left, $right) = ("12", "6");
print $left | $right, "\n";
die if $left < 0;
print $left | $right, " ", $right ^ $left, "\n";
$left = "12";
print $left | $right, "\n";

my $month = "07";
while ($month <= 9) { print $month++, " " }
my $id = "007";
if (!$month) { print $id + 1 }
$id++;
print "$id\n";

my $mask = "12";
print unpack("H*", ~$mask), "\n";
die if $mask > 255;
print ~$mask, " ", 255 & ~$mask, " ", ~$mask & 255, "\n";

# What comes out of a numeric sort has been used as a number.
my %seen = (12 => 1, 10 => 1);
print join(" ", map { $_ | "6" } sort { $a <=> $b } keys %seen), "\n";
my @descending = sort { $b <=> $a } split /,/, "007,12";
print "@descending ", $descending[0] | "6", "\n";
