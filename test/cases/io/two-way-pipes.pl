use strict;
use warnings;
no warnings 'once';
use IPC::Open2;
use IPC::Open3;

my $pid = open2(my $from, my $to, 'cat');
print $to "echoed\n";
vec(my $wanted, fileno $from, 1) = 1;
print scalar(select my $ready = $wanted, undef, undef, 60), " ready\n";
sysread $from, my $reply, 100;
print $reply;
close $to;
waitpid $pid, 0;

$pid = open3(my $in, my $out, \*ERRORS, 'echo out; echo err >&2; exit 2');
print 'out: ', <$out>, 'err: ', <ERRORS>;
print waitpid($pid, 0) == $pid, ' ', $? >> 8, "\n";

waitpid open3(\*IN, '>&STDOUT', undef, 'sh', '-c', 'echo joined >&2'), 0;
eval { open3(my $in, my $out, undef, 'no-such-program', 'x') };
print $@ =~ s/ at .*//r;
