use Carp qw(carp cluck);
$SIG{__WARN__} = sub { print scalar(caller), ": ", $_[0] =~ /^(\w+) at \S+ (line \d+)/, "\n" };
carp "first";
cluck "second";
warn "third";
