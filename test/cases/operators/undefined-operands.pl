# Which variable "Use of uninitialized value" names.
use warnings;
$SIG{__WARN__} = sub { print $_[0] =~ s/0x\w+//r =~ s/ at \S+ line//r };
my ($x, $none, $ref, $one) = (0, undef, {}, 1);
my @list = (1, undef);
my %hash = (present => undef);
$x = join ",", @list;
$x = "@list";
$x = sprintf "%s%s%s", $none, @list;
$x = $ref->{key} + 1;
$x = $hash{absent} + 1;
$x = $hash{absent} + $one;
$x = $hash{present} + $one;
$x = sprintf "%s", $hash{absent};
$x = "$list[1] $list[5]";
$x = exists $hash{$none};
$x = $list[$ref];
{ use integer; $x = $none * 2 }
$x = unpack "a", $none;
for my $copy (@{ [undef] }) { $x = $$copy }
