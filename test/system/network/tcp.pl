# TCP with the builtins alone: both ends are in this process.
use strict;
use warnings;
use Socket qw(:DEFAULT IPPROTO_TCP TCP_NODELAY);
use IO::Handle;
$SIG{__WARN__} = sub { print "warning: $_[0]" };
sub errno { (sort grep { $!{$_} } keys %!)[0] }
sub show { print join(" ", map { $_ // "undef" } @_), "\n" }
sub tcp { socket(my $s, PF_INET, SOCK_STREAM, getprotobyname "tcp") or die $!; $s }

my $listener = tcp();
show "reuse", setsockopt($listener, SOL_SOCKET, SO_REUSEADDR, 1);
show "bind", bind($listener, sockaddr_in(0, INADDR_LOOPBACK));
my $address = getsockname $listener;
my ($port, $ip) = sockaddr_in($address);
show "bound", inet_ntoa($ip), $port > 0;
show "before listen", connect(tcp(), $address), errno;
show "listen", listen($listener, 5), unpack "i", getsockopt($listener, SOL_SOCKET, SO_ACCEPTCONN);
show "in use", bind(tcp(), $address), errno;
show "no peer", getpeername($listener), errno;

sub pair {
    my $client = tcp();
    connect($client, $address) or die $!;
    my $from = accept(my $server, $listener) or die $!;
    $from eq getsockname $client and $address eq getpeername $client or die "wrong names";
    $_->autoflush for $client, $server;
    return $client, $server;
}

my ($client, $server) = pair();
show "again", connect($client, $address), errno;
show "kind", -S $client, unpack "i", getsockopt($client, SOL_SOCKET, SO_TYPE);
setsockopt($client, IPPROTO_TCP, TCP_NODELAY, pack "i", 1);
show "no delay", unpack "i", getsockopt($client, IPPROTO_TCP, TCP_NODELAY);
print $client "one\ntwo\n";
print scalar <$server>;
print $server "reply\0\xff\n";
print scalar <$server>;
show unpack "H*", scalar <$client>;

my $bytes;
show "send", send($client, "hello", 0);
show "peek", length recv($server, $bytes, 3, MSG_PEEK), $bytes;
show "part", sysread($server, $bytes, 2), $bytes;
syswrite $client, "world";
show "all", length recv($server, $bytes, 8, MSG_WAITALL), $bytes;
show "nothing yet", recv($server, $bytes, 1, MSG_DONTWAIT), errno;

setsockopt($server, SOL_SOCKET, SO_RCVTIMEO, pack "l!l!", 0, 20_000);
show "timeout", sysread($server, $bytes, 1), errno;
setsockopt($server, SOL_SOCKET, SO_RCVTIMEO, pack "l!l!", 0, 0);
{
    require Time::HiRes;
    local $SIG{ALRM} = sub { die "alarm\n" };
    for my $wait (sub { <$server> }, sub { accept(my $s, $listener) }) {
        eval { Time::HiRes::alarm(0.05); $wait->() };
        print $@;
    }
}

sub ready {
    my ($handle, $seconds) = @_;
    vec(my $bits = "", fileno $handle, 1) = 1;
    return scalar select($bits, undef, undef, $seconds);
}
show "select", ready($server, 0.01), syswrite($client, "x"), ready($server, 10), getc $server;

# More than the system holds, so that the writer is held back.
$_->blocking(0) for $client, $server;
show "would block", sysread($server, $bytes, 1), errno;
show "buffered read", read($server, $bytes, 1), errno;
my $message = join "", map { pack "N", $_ } 1 .. 3_000_000;
my ($sent, $received, $was_held) = (0, "", 0);
while (length $received < length $message) {
    while ($sent < length $message) {
        $sent += syswrite($client, $message, 1 << 20, $sent) // do { $was_held = $!{EAGAIN}; last };
    }
    ready($server, 10);
    1 while sysread $server, $received, 1 << 20, length $received;
}
show "large", $received eq $message, $was_held > 0;
$_->blocking(1) for $client, $server;

show "shutdown", shutdown($client, SHUT_WR), sysread($server, $bytes, 1);
print $server "still open\n";
print scalar <$client>;
{
    local $SIG{PIPE} = sub { print "SIGPIPE\n" };
    show "write", syswrite($client, "x"), errno;
    show "quietly", send($client, "x", MSG_NOSIGNAL), errno;
}

($client, $server) = pair();
setsockopt($client, SOL_SOCKET, SO_LINGER, pack "ii", 1, 0);
close $client;
show "reset", read($server, $bytes, 1), errno;
show "close", close $server;

my $eager = tcp();
$eager->blocking(0);
show "connecting", connect($eager, $address), errno;
vec(my $writable = "", fileno $eager, 1) = 1;
show "connected", scalar select(undef, $writable, undef, 10), unpack "i", getsockopt($eager, SOL_SOCKET, SO_ERROR);

close $listener;
show "closed", listen($listener, 1), errno;
show "refused", connect(tcp(), $address), errno;
open my $file, "<", $0 or die;
show "file", getsockname($file), errno;
