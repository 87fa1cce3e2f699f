# Statements that look harmless, yet ask for their line or free a temporary.
use warnings;
$SIG{__WARN__} = sub { print @_ };
sub DESTROY { print "destroyed\n" }
my $nothing;
my $one = 1;
my $sum = $one + $nothing;
bless [];
my $two = 2;
print "after\n";
