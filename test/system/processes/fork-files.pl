use strict;
use warnings;
use Fcntl qw(:flock :DEFAULT);
use IPC::Open3;
use POSIX qw(_exit);

sub in_child {
    my ($code) = @_;
    my $pid = fork // die "fork: $!";
    if (!$pid) { $code->(); _exit(0) }
    waitpid $pid, 0;
}

# These are opened before the first fork.
open my $early, "-|", "echo early; exit 4" or die;
pipe my $reader, my $writer or die;
open my $file, "+>", "shared.txt" or die;
print $file "0123456789";
seek $file, 2, 0;

in_child(sub { syswrite $file, "ab"; syswrite $writer, "through the pipe\n" });
syswrite $file, "cd";
seek $file, 0, 0;
print "one offset: ", <$file>, "\n";
close $writer;
print <$reader>, <$early>;
close $early;
print "the early command's status: $?\n";

flock $file, LOCK_EX or die;
in_child(sub { open my $again, "<", "shared.txt" or die; _exit(!flock $again, LOCK_EX | LOCK_NB) });
print "locked against the child: $?\n";

my $pid = open(my $from, "-|") // die;
if (!$pid) { print "from the child\n"; exec "sh", "-c", 'echo "$$"; exit 2' }
my @lines = <$from>;
print $lines[0], "exec keeps the pid: ", $lines[1] == $pid ? "yes" : "no", "\n";
print "close: ", close($from) ? 1 : 0, " $?\n";

$pid = open(my $to, "|-") // die;
if (!$pid) { print map { uc } <STDIN>; exit }
print $to "to the child\n";
close $to;

# The reader sees the end as soon as the child closes its output.
pipe my $gate, my $opener or die;
$pid = open($from, "-|") // die;
if (!$pid) { close $opener; print "bye\n"; close STDOUT; <$gate>; _exit(0) }
print <$from>;
close $opener;
close $from;

in_child(sub {
    no warnings "exec";
    exec "no-such-program" or syswrite STDOUT, "exec failed: $!\n";
    open STDOUT, ">", "out.txt" or die;
    open my $third, "<", "shared.txt" or die;
    fcntl $third, F_SETFD, 0;
    exec "cat /dev/fd/" . fileno $third;
});
print "redirected: ", `cat out.txt`, "\n";

pipe $reader, $writer or die;
fcntl $reader, F_SETFL, O_NONBLOCK;
print "empty: ", sysread($reader, my $byte, 1) // ($!{EAGAIN} ? "EAGAIN" : $!), "\n";

$pid = open3(my $input, my $output, undef, "-");
if (!$pid) { print scalar reverse <STDIN>; close STDOUT; _exit(0) }
print $input "3nepo";
close $input;
print <$output>, "\n";
waitpid $pid, 0;
