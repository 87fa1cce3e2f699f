use strict; use warnings;
$| = 1;
if (@ARGV) { print uc while <STDIN>; print "x" x $ARGV[0]; exit 3 }

pipe my $reader, my $writer or die "pipe: $!";
print -p $reader ? "a pipe\n" : "no pipe\n";
eval { local $SIG{ALRM} = sub { die "nothing yet\n" }; alarm 1; sysread $reader, my $none, 1 };
print $@;
print $writer "one\ntwo\n";
close $writer or die "close: $!";
print <$reader>;

require IPC::Open3;
my $pid = IPC::Open3::open3(my $to, my $from, '>&STDERR', $^X, $0, 300_000);
print $to "there and back\n";
close $to;
print scalar <$from>;
print length(join '', <$from>), "\n";
waitpid $pid, 0;
print $? >> 8, "\n";

local $SIG{PIPE} = 'IGNORE';
pipe $reader, $writer or die "pipe: $!";
close $reader;
1 while syswrite $writer, "x" x 4096;
print $!{EPIPE} ? "broken\n" : "$!\n";
