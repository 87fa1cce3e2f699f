# A handler runs with its action's mask, and the flags reset it and give it details.
use strict; use warnings;
use POSIX qw(:signal_h);
$SIG{USR2} = sub { print "USR2\n" };
my $handler = sub { kill USR2 => $$; print "$_[0] $_[1]{signo}\n" };
sigaction(SIGUSR1, POSIX::SigAction->new($handler, POSIX::SigSet->new(SIGUSR2), SA_SIGINFO));
kill USR1 => $$;
sigaction(SIGUSR1, undef, my $old = POSIX::SigAction->new);
print $old->mask->ismember(SIGUSR2), "\n";
