# Looking up names. Only this machine's own is asked for.
use strict;
use warnings;
use Socket qw(:DEFAULT :addrinfo inet_pton pack_ip_mreq_source);
sub show { print join("|", map { $_ // "undef" } @_), "\n" }

show getprotobyname "tcp";
show scalar getprotobynumber 17;
show scalar getservbyname("smtp", "tcp"), scalar getservbyport(443, "tcp"), getservbyname("no-such", "tcp");
show map inet_ntoa($_), inet_aton("localhost"), scalar gethostbyname("localhost"), scalar gethostbyname("127.1");

for my $question (
    ["localhost", "https", { family => AF_INET, socktype => SOCK_STREAM }],
    ["127.0.0.1", 80],
    ["::1", "", { protocol => 17 }],
    ["", 8080, { flags => AI_PASSIVE, family => AF_INET, socktype => SOCK_STREAM }],
    ["127.0.0.1", "", { flags => AI_V4MAPPED, family => AF_INET6, socktype => SOCK_DGRAM }],
    ["localhost", "", { flags => AI_NUMERICHOST }],
    ["127.0.0.1", "no-such"],
    ["127.0.0.1", 1, { family => AF_INET6 }],
    [],
) {
    my ($error, @found) = getaddrinfo(@$question);
    show $error + 0, "$error", map {
        my (undef, $host, $port) = getnameinfo($_->{addr}, NI_NUMERICHOST | NI_NUMERICSERV);
        "@$_{qw(family socktype protocol)} $host $port";
    } @found;
}
show getnameinfo(pack_sockaddr_in(25, INADDR_LOOPBACK), 0, NIx_NOHOST);
show unpack "H*", pack_ip_mreq_source(inet_aton("224.0.0.1"), inet_aton("10.0.0.1"));
eval { AF_CHAOS }, print $@ =~ s/ at .*//sr, "\n";
