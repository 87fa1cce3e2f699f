# Perl's own clients, against the servers of servers.ts.
use strict;
use warnings;
use HTTP::Tiny;
use IO::Socket::SSL;
use Net::SMTP;
my ($http, $https, $smtp) = @ARGV;

my $agent = HTTP::Tiny->new(verify_SSL => 1, no_proxy => "localhost", SSL_options => { SSL_ca_file => "ca.pem" });
for my $base ("http://localhost:$http", "https://localhost:$https") {
    print $agent->get("$base/moved")->{content};
    print $agent->post("$base/orders", { content => "x" x 300_000 })->{content};
    print length $agent->get("$base/large")->{content}, "\n";
}
my $wary = HTTP::Tiny->new(verify_SSL => 1, no_proxy => "localhost")->get("https://localhost:$https/");
print "$wary->{status} $wary->{content}";
IO::Socket::SSL->new("localhost:$https") or print "$SSL_ERROR\n";

my $mail = Net::SMTP->new("localhost", Port => $smtp, Hello => "shop.test") or die $@;
$mail->starttls(SSL_ca_file => "ca.pem") or die $SSL_ERROR;
$mail->mail('a@shop.test') and $mail->to('b@shop.test') and $mail->data("Subject: hi\n\n.dot\n") or die;
print $mail->message;
$mail->quit;
