# reverse, grep and a list slice give their operands themselves, and make no missing element.
my @a = (1, 2);
my @got = (reverse(@a[0, 1]), (grep { 1 } $a[0]), ($a[0], 7)[0], $a[0] += 10);
print "@got\n";
my %h = (k => 1);
sub count { scalar @_ }
count(reverse @h{qw(k missing)});
$_++ for reverse @h{k};
print join(',', %h), "\n";
use warnings;
$SIG{__WARN__} = sub { print $_[0] };
my $word = '1x';
my $old  = $word++;

# The target of += exists by the time that the right side runs.
my @grown = (1);
$grown[3] += @grown;
$grown[5] .= $#grown;
print "@grown[3, 5]\n";

sub same :lvalue { $_[0] }
my $n = 1;
print same($n) + ($n = 5), ' ', join(',', same($n), $n = 7), "\n";
