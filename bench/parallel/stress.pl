# Forks many times while the garbage collector and the optimizer are busy, and checks every child.
use strict;
use warnings;
use POSIX ();

my $FORKS = shift // 10_000;
my $AT_ONCE = 3;

# Each record lives long enough to grow old, so that full collections never stop.
my @records;
my $made = 0;

sub churn {
    my ($count) = @_;
    $records[ $made++ % 20_000 ] = { id => $made, list => [ $made, "x" x ($made % 200) ] } for 1 .. $count;
}

sub checksum {
    my $sum = 0;
    for (my $at = 0; $at < @records; $at += 97) { $sum += $records[$at]{list}[0] }
    return $sum % 251;
}

sub new_hot_code {
    my ($number) = @_;
    my $code = eval "sub { my \$sum = 0; \$sum += \$_ % $number for 1 .. 100_000; \$sum }" or die $@;
    return $code->();
}

sub child {
    my ($number) = @_;
    alarm 600;
    my $status = checksum();
    churn($number % 100 ? 100 : 40_000);
    new_hot_code($number) if $number % 100 == 1;
    if ($number % 100 == 2) {
        my $expected = checksum();
        fork // die "fork: $!" or POSIX::_exit(checksum());
        wait;
        $status = 255 if $? != $expected << 8;
    }
    POSIX::_exit($status);
}

my (%expected, $failures);

sub reap {
    my $pid = wait;
    my $status = delete $expected{$pid};
    return if $? == $status << 8;
    $failures++;
    warn "a child ended with $?, not with ", $status << 8, "\n";
}

churn(20_000);
for my $number (1 .. $FORKS) {
    churn(200);
    new_hot_code($number) if $number % 50 == 0;
    reap() if keys %expected >= $AT_ONCE;
    my $pid = fork // die "fork: $!";
    child($number) unless $pid;
    $expected{$pid} = checksum();
    warn "$number forks so far\n" unless $number % 1000;
}
reap() while %expected;
print "$FORKS forks, ", $failures // 0, " failed\n";
exit !!$failures;
