# IO::Socket::SSL with both ends in this process, which take turns at the handshake.
use strict;
use warnings;
use IO::Select;
use IO::Socket::SSL;
$SIG{PIPE} = "IGNORE";
sub show { print join(" ", map { $_ // "undef" } @_), "\n" }
sub identity { SSL_cert_file => "$_[0].pem", SSL_key_file => "$_[0].key" }
my $listener = IO::Socket::IP->new(LocalHost => "127.0.0.1", Listen => 5) or die $@;

# Gives the two ends, or the error of the one that is being tested.
sub meet {
    my ($client_args, $server_args, $tested) = @_;
    my $client = IO::Socket::IP->new(PeerHost => "127.0.0.1", PeerPort => $listener->sockport) or die $@;
    my $server = $listener->accept;
    IO::Socket::SSL->start_SSL($client, SSL_startHandshake => 0, SSL_ca_file => "ca.pem",
        SSL_hostname => "localhost", @$client_args) or die $SSL_ERROR;
    IO::Socket::SSL->start_SSL($server, SSL_startHandshake => 0, SSL_server => 1,
        identity("server"), @{ $server_args // [] }) or die $SSL_ERROR;
    $_->blocking(0) for $client, $server;
    my %left = (connect_SSL => $client, accept_SSL => $server);
    while (%left) {
        for my $step (sort keys %left) {
            if ($left{$step}->$step) { delete $left{$step}; next }
            next if $SSL_ERROR == SSL_WANT_READ;
            return "$SSL_ERROR" =~ s/ error:.*:/: /r if $step eq ($tested // "connect_SSL");
            close delete $left{$step};
        }
        IO::Select->new(values %left)->can_read(0.05) if %left;
    }
    $_->blocking(1) for $client, $server;
    return $client, $server;
}

sub outcome {
    my ($label, @how) = @_;
    my ($client) = meet(@how);
    show "$label:", ref $client ? $client->peer_certificate("cn") : $client;
}

my ($client, $server) = meet([ SSL_alpn_protocols => [qw(h2 x y)] ], [ SSL_alpn_protocols => [qw(y x)] ]);
show ref $client, $client->get_sslversion, $client->alpn_selected, $server->get_servername;
show map scalar $client->peer_certificate($_), qw(subject issuer);
show map s/[^ -~]/?/gr, $client->peer_certificate("subjectAltNames");
show map 0 + !!$client->verify_hostname($_, "http"), qw(a.shop.test a.b.shop.test shop.test .shop.test 127.0.0.1 127.0.0.2);
my ($pin, $key_pin) = map $client->get_fingerprint("sha256", undef, $_), 0, 1;
my $bytes;
print $client "one\ntwo\nrest";
print scalar <$server>;
show $server->peek($bytes, 2), $bytes, $server->pending;
show sysread($server, $bytes, 100), $bytes =~ tr/\n/ /r;
$server->blocking(0);
show sysread($server, $bytes, 1), 0 + !!$!{EAGAIN}, $SSL_ERROR;

$client->blocking(0);
my $message = join "", map { pack "N", $_ } 1 .. 500_000;
my ($sent, $received) = (0, "");
while (length $received < length $message) {
    $sent += syswrite($client, $message, 1 << 18, $sent) // 0 if $sent < length $message;
    1 while sysread $server, $received, 1 << 18, length $received;
}
show "large", $received eq $message;

# Back to plain text.
for (my %left = (a => $client, b => $server); %left;) {
    $left{$_}->stop_SSL and delete $left{$_} for sort keys %left;
}
$_->blocking(1) for $client, $server;
print $server "plain\n";
show ref $client, scalar(<$client>) =~ s/\n//r;

($client, $server) = meet([ SSL_version => "TLSv1_2" ]);
print $server "last\n";
close $server;
show $client->get_sslversion, map s/\n//r, <$client>;

outcome "unknown authority", [ SSL_ca_file => "stranger.pem" ];
outcome "no authority", [ SSL_ca_file => \undef ];
outcome "expired", [], [ identity "expired" ];
outcome "wrong name", [], [ identity "other" ];
outcome "by address", [ SSL_verifycn_name => "127.0.0.1" ];
outcome "wrong address", [ SSL_verifycn_name => "127.0.0.1" ], [ identity "other" ];
outcome "name given", [ SSL_verifycn_name => "other.test" ], [ identity "other" ];
outcome "any name", [ SSL_verifycn_scheme => "none" ], [ identity "other" ];
outcome "unverified", [ SSL_verify_mode => SSL_VERIFY_NONE ], [ identity "stranger" ];
outcome "pinned", [ SSL_ca_file => "stranger.pem", SSL_fingerprint => $_ ] for $pin, $key_pin;
outcome "wrong pin", [ SSL_fingerprint => $pin ], [ identity "stranger" ];
outcome "callback accepts", [ SSL_verify_callback => sub { 1 } ], [ identity "expired" ];
outcome "callback refuses", [ SSL_verify_callback => sub { 0 } ];
outcome "by name", [ SSL_hostname => "other.test" ],
    [ map { $_->[0] => { "" => "server.$_->[1]", "other.test" => "other.$_->[1]" } } [qw(SSL_cert_file pem)], [qw(SSL_key_file key)] ];
outcome "named for an address", [ SSL_hostname => "127.0.0.1" ],
    [ SSL_cert_file => { "127.0.0.1" => "server.pem" }, SSL_key_file => { "127.0.0.1" => "server.key" } ];

my @demands = (SSL_ca_file => "ca.pem", SSL_verify_mode => SSL_VERIFY_PEER | SSL_VERIFY_FAIL_IF_NO_PEER_CERT);
show "client:", (meet([ identity "client" ], \@demands))[1]->peer_certificate("cn");
outcome "no client certificate", [], \@demands, "accept_SSL";
outcome "strange client", [ identity "stranger" ], \@demands, "accept_SSL";

eval { IO::Socket::SSL->new(PeerAddr => "127.0.0.1:1", SSL_ca_file => "missing.pem") };
show $@ =~ s/ at .*//sr;
show "silent server", scalar IO::Socket::SSL->new(PeerAddr => "127.0.0.1", PeerPort => $listener->sockport, Timeout => 1), $SSL_ERROR;
