use strict;
use warnings;
no warnings 'exec';

print "before\n";
system 'echo', 'from a child';
print system('exit 3;') >> 8, ' ', system('kill -9 $$') & 127, "\n";
print system('no-such-program'), " $!\n";
{
    local $ENV{GREETING} = 'hello';
    my @lines = `echo \$GREETING; echo again`;
    print scalar(@lines), " $lines[0]";
}

{
    local $ENV{LATIN} = "\xe9";
    print unpack('H*', `printf %s "\$LATIN" 'it'\\''s \xff\n'`), "\n";
}

open my $from, '-|', 'sh', '-c', 'echo one; echo two; exit 2' or die $!;
print "read $_" while <$from>;
print close($from) ? 'closed' : 'failed', ' ', $? >> 8, ' ', $! + 0, "\n";
open my $to, '| sort' or die $!;
print $to "$_\n" for qw(pear apple);
close $to;

open my $saved, '>&', \*STDOUT or die $!;
open my $capture, '+>', undef or die $!;
open STDOUT, '>&', $capture or die $!;
print "ours\n";
system 'echo theirs';
print fileno(STDOUT), "\n";
open STDOUT, '>&', $saved or die $!;
seek $capture, 0, 0;
print "captured $_" while <$capture>;

pipe my ($reader, $writer) or die $!;
print $writer "through a pipe\n";
close $writer;
print <$reader>;

$SIG{USR1} = sub { print "caught $_[0]\n" };
kill USR1 => $$;
use Time::HiRes ();
$SIG{ALRM} = sub { die "timed out\n" };
for my $wait (sub { sleep 60 }, sub { my $n = 0; $n++ while 1 }) {
    eval { Time::HiRes::alarm(0.02); $wait->() };
    print $@;
}
exec 'echo', 'replaced';

eval { kill "NOTHING", $$ };
print $@;
