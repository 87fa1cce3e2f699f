use strict;
use warnings;
use IO::Socket::INET;
use POSIX qw(_exit);
use Socket;

# Two children accept from a socket that was opened before the first fork.
my $server = IO::Socket::INET->new(LocalAddr => "127.0.0.1", Listen => 5) or die $@;
for (1, 2) {
    next if fork // die "fork: $!";
    my $client = $server->accept;
    print $client uc <$client>;
    _exit(0);
}
my $port = $server->sockport;
close $server;
for my $word (qw(first second)) {
    my $connection = IO::Socket::INET->new("127.0.0.1:$port") or die $@;
    print $connection "$word\n";
    print <$connection>;
}
1 while wait > 0;

socketpair my $ours, my $theirs, AF_UNIX, SOCK_STREAM, 0 or die;
if (!fork) {
    close $ours;
    open STDIN, "<&", $theirs or die;
    open STDOUT, ">&", $theirs or die;
    exec "tr", "a-z", "A-Z";
}
close $theirs;
syswrite $ours, "through exec\n";
shutdown $ours, 1;
print <$ours>;
wait;
