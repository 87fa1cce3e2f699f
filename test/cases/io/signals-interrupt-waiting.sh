# A signal ends the wait in a read, a write or the opening of a FIFO. Buffered I/O goes on afterwards.
mkfifo p q
$PERL -e '
use Time::HiRes "alarm"; use Fcntl;
$| = 1;
my $calls = 0;
$SIG{ALRM} = sub { $calls++ };
open my $both, "+<", "p" or die;
alarm 0.1; print "sysread: ", sysread($both, my $got, 10) // "EINTR $!{EINTR}", "\n";
alarm 0.1; print "syswrite: ", syswrite($both, "x" x 100_000) < 100_000 ? "short" : "whole", "\n";
alarm 0.1; print "syswrite: ", syswrite($both, "x" x 10) // "EINTR $!{EINTR}", "\n";
fcntl $both, F_SETFL, O_NONBLOCK;
print "non-blocking: ", syswrite($both, "x" x 10) // "EAGAIN $!{EAGAIN}", "\n";
for my $mode ("<", ">") { alarm 0.1; print "open $mode: ", open(my $end, $mode, "q") || "EINTR $!{EINTR}", "\n" }
my $pid = open my $from, "-|", "sleep 0.3; echo late; echo named > q" or die;
alarm 0.1; print "readline: ", scalar <$from>;
open my $named, "<", "q" or die; print <$named>;
open my $to, "|-", "sleep 0.3; wc -c" or die;
alarm 0.1; print $to "x" x 300_000; close $to;
print "$calls calls\n";
$SIG{USR1} = sub { die "USR1\n" };
eval { system "kill -USR1 $$; exec sleep 3 >/dev/null 2>&1"; print "too late\n" }; print $@;
'
