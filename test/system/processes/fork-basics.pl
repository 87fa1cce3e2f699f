use strict;
use warnings;
use Config;
use POSIX qw(:sys_wait_h _exit);

print "d_fork: $Config{d_fork}\n";
my $parent = $$;

package Noisy { sub DESTROY { print "destroyed in the ", ($$ == $parent ? "parent" : "child"), "\n" } }
my $object = bless {}, "Noisy";
END { print "END in the ", ($$ == $parent ? "parent" : "child"), "\n" }

# What was printed before the fork comes out once.
my @data = (1 .. 3);
my $pid = fork // die "fork: $!";
if (!$pid) {
    push @data, 4;
    print "child sees @data, and its parent: ", getppid() == $parent ? "yes" : "no", "\n";
    exit 3;
}
print "reaped it: ", waitpid($pid, 0) == $pid ? "yes" : "no", ", status $?, data @data\n";

sub status_of {
    my ($code) = @_;
    my $pid = fork // die "fork: $!";
    if (!$pid) { $code->(); _exit(0) }
    waitpid $pid, 0;
    return $?;
}
print "_exit: ", status_of(sub { print "lost"; _exit(7) }), "\n";
print "die: ", status_of(sub { open STDERR, ">", "/dev/null"; $! = 5; die "no" }), "\n";
print "signal: ", status_of(sub { kill TERM => $$; sleep 5 }), "\n";
print "grandchild: ", status_of(sub { _exit(status_of(sub { _exit(2) }) >> 7) }), "\n";
print "system: ", status_of(sub { _exit(system("exit 9;") >> 8) }), "\n";
print "chdir: ", status_of(sub { chdir "/usr"; umask 027; _exit(`pwd; umask` eq "/usr\n0027\n") }), "\n";
print "setsid: ", status_of(sub { _exit(POSIX::setsid() == $$ && getpgrp() == $$) }), "\n";
print "setpgrp: ", status_of(sub { setpgrp; _exit(getpgrp() == $$) }), "\n";

pipe my $gate, my $opener or die;
$pid = fork // die;
if (!$pid) { close $opener; <$gate>; _exit(1) }
print "still running: ", waitpid($pid, WNOHANG), "\n";
close $opener;
print "wait: ", wait == $pid ? "$?" : "another", ", then ", wait, "\n";

my %seeds = map { status_of(sub { _exit(int rand 256) }) => 1 } 1 .. 6;
print "each child has a seed of its own: ", keys %seeds > 1 ? "yes" : "no", "\n";
