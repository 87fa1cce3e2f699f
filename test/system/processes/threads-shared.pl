use strict;
use warnings;
use threads;
use threads::shared;
use POSIX ();
use Thread::Queue;
use Thread::Semaphore;

$| = 1;

my $count :shared = 0;
my (%seen, @log) :shared;
$_->join for map {
    async {
        for my $step (1 .. 2000) {
            lock $count;
            $count++;
            $seen{ $step % 300 } .= "x";
            unshift @log, $step;
        }
    }
} 1 .. 3;
print "$count ", scalar(keys %seen), " ", length($seen{7}), " ", scalar(@log), " $log[0] $log[-1]\n";

my ($jobs, $results) = (Thread::Queue->new, Thread::Queue->new);
my @workers = map {
    async { while (my $job = $jobs->dequeue) { $results->enqueue([$job->{name}, $job->{size}**2]) } }
} 1 .. 2;
$jobs->enqueue({ name => "\x{3b1}$_", size => $_ }) for 1 .. 200;
$jobs->end;
$_->join for @workers;
my ($total, $letters);
while (my $result = $results->dequeue_nb) { $total += $result->[1]; $letters += length $result->[0] }
print "queue: $total $letters, then ", $results->dequeue_timed(0.05) // "nothing", "\n";

my $gate = Thread::Semaphore->new(0);
my $ready :shared;
my $waiter = async { $gate->down; lock $ready; $ready = "signalled"; cond_signal $ready };
{
    lock $ready;
    $gate->up;
    cond_wait $ready until $ready;
    print "$ready\n";
}
$waiter->join;

sub Account::DESTROY { print "closed with $_[0]{balance}\n" }
{
    my $account = bless shared_clone({ balance => 1 }), "Account";
    threads->create(sub { $account->{balance} += 10 })->join;
    print "still open\n";
}

my $loop;
$loop = \$loop;
print "a reference to itself: ", ref shared_clone($loop), "\n";
print eval { $seen{list} = [] } // $@ =~ s/ at .*//r;
print eval { lock my $private; 1 } // $@ =~ s/ at .*//r;
print eval { splice @log, 1, 1 } // $@ =~ s/ at .*//r;

# A real child shares nothing.
fork // die or do { $count = 0; POSIX::_exit(threads->create(sub { ++$count })->join) };
wait;
print "after fork: $count $?\n";
