# Counters that do not stay small, or do not stay numbers.
my $large = 9007199254740992;
$large++;
my $doubled = 1;
$doubled += $doubled for 1 .. 62;
my $word = 0;
$word = "az" if !@ARGV;
$word++;
print "$large $doubled $word\n";
for my $i ( 9007199254740992 .. 9007199254740994 ) { print $i + 1, "\n" }
for my $i ( 1 .. 2 ) { $i .= "x"; print "$i\n" }
