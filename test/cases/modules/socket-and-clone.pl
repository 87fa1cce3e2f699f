use strict;
use warnings;
use Clone qw(clone);
use Socket qw(:DEFAULT inet_ntop inet_pton);

print inet_ntoa(inet_aton($_)), "\n" for "192.0.2.1", "10.258", "0x7f.1";
for my $text ("::", "::1", "2001:db8:0:0:1:0:0:0", "1:0:2:3:4:5:6:7", "::ffff:192.0.2.1", "1::2::3") {
    my $packed = inet_pton(AF_INET6, $text);
    print defined $packed ? inet_ntop(AF_INET6, $packed) : "invalid", "\n";
}
my ($port, $address) = sockaddr_in(scalar sockaddr_in(8080, INADDR_LOOPBACK));
print "$port ", inet_ntoa($address), "\n";

my $original = bless { list => [1, \"two"], code => sub { "same" } }, "Thing";
$original->{self} = $original;
my $copy = clone($original);
print join(" ", ref $copy, $copy->{self} == $copy, $copy->{list} != $original->{list}, ${ $copy->{list}[1] }, $copy->{code}->()), "\n";
