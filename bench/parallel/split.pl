# A CPU-bound job in two halves: one after the other, in two processes, or in two threads.
use strict;
use warnings;

my $how = shift // "serial";
my $SIZE = 2_000_000;

# Adds up the lengths of Collatz sequences, and counts them by length.
sub half {
    my ($first) = @_;
    my ($total, %count);
    for (my $start = $first; $start <= $SIZE; $start += 2) {
        my ($number, $steps) = ($start * 2 + 1, 0);
        while ($number > $start) {
            $number = $number % 2 ? ($number * 3 + 1) / 2 : $number / 2;
            $steps++;
        }
        $count{"$steps steps"}++;
        $total += $steps + length join ",", sort split //, $start;
    }
    return $total + keys %count;
}

my $sum = 0;
if ($how eq "serial") {
    $sum += half($_) for 1, 2;
}
elsif ($how eq "fork") {
    require Parallel::ForkManager;
    my $manager = Parallel::ForkManager->new(2);
    $manager->set_waitpid_blocking_sleep(0);
    $manager->run_on_finish(sub { $sum += ${ $_[5] } });
    for my $first (1, 2) {
        $manager->start and next;
        $manager->finish(0, \half($first));
    }
    $manager->wait_all_children;
}
else {
    require threads;
    $sum += $_->join for map { scalar threads->create(\&half, $_) } 1, 2;
}
print "$sum\n";
