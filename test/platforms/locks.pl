use strict; use warnings; use Fcntl qw(:flock);
sub opened { open my $file, '>>', 'lock' or die $!; $file }
sub try { print "$_[0]: ", flock($_[1], $_[2] | LOCK_NB) ? "yes" : $!{EWOULDBLOCK} ? "busy" : $!, "\n" }
$| = 1;
if (@ARGV) { my $file = opened(); flock $file, LOCK_EX or die $!; print "held\n"; <STDIN>; exit }

my ($first, $second) = (opened(), opened());
try 'shared', $first, LOCK_SH;
try 'shared twice', $second, LOCK_SH;
try 'exclusive beside shared', $second, LOCK_EX;
flock $first, LOCK_UN;
try 'exclusive', $second, LOCK_EX;
try 'shared beside exclusive', $first, LOCK_SH;
close $second;
try 'after close', $first, LOCK_EX;
flock $first, LOCK_UN;

require IPC::Open3;
my $pid = IPC::Open3::open3(my $to, my $from, '>&STDERR', $^X, $0, 'child');
print scalar <$from>;
try 'beside another process', $first, LOCK_SH;
kill KILL => $pid;
print 'after its death: ', flock($first, LOCK_EX) ? "yes\n" : "$!\n";
waitpid $pid, 0;
