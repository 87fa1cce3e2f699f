# IO::Poll tells which handles are ready.
use strict; use warnings;
use IO::Poll;
pipe my $reader, my $writer or die;
my $poll = IO::Poll->new;
$poll->mask($reader => POLLIN);
print $poll->poll(0), "\n";
syswrite $writer, "x";
$poll->mask($writer => POLLOUT);
print join(" ", $poll->poll(5), $poll->events($reader), $poll->events($writer)), "\n";
