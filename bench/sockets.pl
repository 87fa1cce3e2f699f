# Round trips and bulk transfer over loopback, with both ends in this process.
use strict;
use warnings;
use IO::Socket::INET;
use Time::HiRes "time";

my $listener = IO::Socket::INET->new(LocalAddr => "127.0.0.1", Listen => 1) or die $@;
my $client = IO::Socket::INET->new("127.0.0.1:" . $listener->sockport) or die $@;
my $server = $listener->accept;

sub measure {
    my ($label, $count, $size) = @_;
    my ($message, $start, $before) = ("x" x $size, time, (times)[0] + (times)[1]);
    for (1 .. $count) {
        syswrite $client, $message;
        read($server, my $received, $size);
        syswrite $server, ".";
        sysread $client, $received, 1;
    }
    my @spent = (time - $start, (times)[0] + (times)[1] - $before);
    printf "%s: %.0f us each, %.0f us of processor time\n", $label, map $_ / $count * 1e6, @spent;
}

measure "round trip", 3000, 100;
measure "32 KB", 1000, 32768;
