# UDP, Unix sockets, pairs, and the classes of IO::Socket.
use strict;
use warnings;
use IO::Poll;
use IO::Select;
use IO::Socket;
use IO::Socket::IP;
sub errno { (sort grep { $!{$_} } keys %!)[0] }
sub show { print join(" ", map { $_ // "undef" } @_), "\n" }
my $bytes;

my $udp = IO::Socket::INET->new(Proto => "udp", LocalAddr => "127.0.0.1") or die $@;
my $asker = IO::Socket::INET->new(Proto => "udp", PeerAddr => "localhost:" . $udp->sockport) or die $@;
$asker->send($_) for "first datagram", "", "third";
for my $room (5, 100, 100) {
    $udp->recv($bytes, $room);
    show "udp [$bytes]", $udp->peerhost, $udp->peerport == $asker->sockport;
}
$udp->send("answer");
show sysread($asker, $bytes, 100), $bytes;
show "too long", $asker->send("x" x 70_000), errno;
close $udp;
$asker->send("anyone?");
show "nobody", $asker->recv($bytes, 10), errno;

my $listener = IO::Socket::UNIX->new(Local => "a.sock", Listen => 1) or die $!;
show "taken", scalar IO::Socket::UNIX->new(Local => "a.sock", Listen => 1), errno;
show "missing", scalar IO::Socket::UNIX->new(Peer => "b.sock"), errno;
my $client = IO::Socket::UNIX->new(Peer => "a.sock") or die $!;
my $server = $listener->accept;
show $server->hostpath, $client->peerpath;
print $client "over a path\n";
print scalar <$server>;
close $listener;
show "file stays", -S "a.sock", scalar IO::Socket::UNIX->new(Peer => "a.sock"), errno;
show glob "a.sock*";
unlink "a.sock";

for my $type (SOCK_STREAM, SOCK_DGRAM) {
    my ($left, $right) = IO::Socket->socketpair(AF_UNIX, $type, PF_UNSPEC) or die $!;
    syswrite $left, $_ for "ab", "cd";
    show "pair", sysread($right, $bytes, 10), $bytes, sockaddr_family(getsockname $left);
}

# A child can have a socket for its standard streams.
socketpair(my $ours, my $theirs, AF_UNIX, SOCK_STREAM, PF_UNSPEC) or die $!;
syswrite $ours, "shout\n";
shutdown $ours, SHUT_WR;
{
    open my $saved, ">&", \*STDOUT or die;
    open STDIN, "<&", $theirs or die;
    open STDOUT, ">&", $theirs or die;
    system "tr", "a-z", "A-Z";
    open STDOUT, ">&", $saved or die;
}
print scalar <$ours>;

$listener = IO::Socket::IP->new(LocalHost => "127.0.0.1", Listen => 5, Timeout => 0.02) or die $@;
show "no caller", scalar $listener->accept, errno;
$listener->timeout(20);
my @clients = map { IO::Socket::IP->new(PeerHost => "localhost", PeerPort => $listener->sockport, Timeout => 20) or die $@ } 1 .. 3;
my @servers = map { scalar $listener->accept } @clients;
pipe my $reader, my $writer or die;
my $select = IO::Select->new(@servers, $reader);
show "idle", scalar(() = $select->can_read(0.01));
print { $clients[1] } "second\n";
print map { scalar readline $_ } $select->can_read(10);
syswrite $writer, "pipe\n";
print map { scalar readline $_ } $select->can_read(10);

my $poll = IO::Poll->new;
$poll->mask($servers[0] => POLLIN | POLLOUT);
show "poll", $poll->poll(10), $poll->events($servers[0]);
$poll->mask($servers[0] => POLLIN);
close $clients[0];
show "end", $poll->poll(10), $poll->events($servers[0]), eof $servers[0];
show $servers[1]->peerhost, $servers[1]->socktype, $servers[1]->protocol, !!$servers[1]->connected;

my $port = $listener->sockport;
close $listener;
for my $class ("IO::Socket::INET", "IO::Socket::IP") {
    $class->new(PeerAddr => "127.0.0.1", PeerPort => $port, Timeout => 20) or show $class, $@;
}
