use strict;
use warnings;
use POSIX qw(:sys_wait_h _exit);
use Time::HiRes qw(alarm sleep);

$| = 1;

# Starts a child, and returns once it has run $prepare.
sub start {
    my ($prepare, $work) = @_;
    pipe my $ready, my $tell or die;
    my $pid = fork // die "fork: $!";
    if (!$pid) { $prepare->(); close $tell; $work->(); _exit(0) }
    close $tell;
    <$ready>;
    return $pid;
}

sub stop {
    my ($signal, $pid) = @_;
    kill $signal, $pid;
    waitpid $pid, 0;
    return $?;
}

$SIG{USR1} = sub { _exit(11) };
print "inherited handler, asleep: ", stop(USR1 => start(sub {}, sub { sleep 50 })), "\n";
my $busy = sub { my $count = 0; $count++ while 1 };
print "own handler, busy: ", stop(TERM => start(sub { $SIG{TERM} = sub { _exit(12) } }, $busy)), "\n";
print "no handler: ", stop(TERM => start(sub {}, $busy)), "\n";
my $deaf = start(sub { $SIG{INT} = "IGNORE" }, sub { sleep 50 });
kill INT => $deaf;
print "ignored: ", stop(KILL => $deaf), "\n";
print "a group: ", do { my $pid = start(sub { setpgrp }, $busy); kill -HUP => $pid; waitpid $pid, 0; $? }, "\n";
print "alarm: ", stop(0, start(sub { $SIG{ALRM} = sub { _exit(13) }; alarm 0.05 }, $busy)), "\n";
print "alarm outlasts exec: ", stop(0, start(sub { alarm 0.3 }, sub { exec "sleep", 50 })), "\n";

alarm 40;
print "no alarm in a child: ", stop(0, start(sub {}, sub { _exit(CORE::alarm(0)) })), "\n";
alarm 0;

my $heard = 0;
$SIG{USR2} = sub { $heard++ };
start(sub {}, sub { kill USR2 => getppid });
wait;
sleep 0.01 until $heard;
print "the parent heard: $heard\n";

my @statuses;
$SIG{CHLD} = sub { push @statuses, $? >> 8 while waitpid(-1, WNOHANG) > 0 };
for my $status (1 .. 3) { fork // die or _exit($status) }
sleep 0.01 until @statuses == 3;
print "reaped by SIGCHLD: @{[ sort @statuses ]}\n";

$SIG{CHLD} = "IGNORE";
fork // die or _exit(0);
print "SIGCHLD ignored: ", wait, "\n";
