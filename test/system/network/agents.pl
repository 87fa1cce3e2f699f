# The user agents of LWP and Mojolicious, against the servers of servers.ts.
use strict;
use warnings;
use LWP::Protocol::https;
use LWP::UserAgent;
use Mojo::UserAgent;
my ($http, $https) = @ARGV;

my $lwp = LWP::UserAgent->new(parse_head => 0, keep_alive => 1, ssl_opts => { SSL_ca_file => "ca.pem" });
my $mojo = Mojo::UserAgent->new(ca => "ca.pem", max_redirects => 1, inactivity_timeout => 0, connect_timeout => 60);
for my $base ("http://localhost:$http", "https://localhost:$https") {
    print $lwp->get("$base/moved")->content, $mojo->get("$base/moved")->result->body;
    print $lwp->post("$base/orders", Content => "x" x 300_000)->content;
    print $mojo->post("$base/orders", "x" x 300_000)->result->body;
    print join(" ", length $lwp->get("$base/large")->content, length $mojo->get("$base/large")->result->body), "\n";
}
print $lwp->get("https://localhost:$https/")->header("Client-SSL-Cert-Subject"), "\n";
print LWP::UserAgent->new->get("https://localhost:$https/")->status_line =~ s/:$https//r, "\n";
print Mojo::UserAgent->new(connect_timeout => 60)->get("https://localhost:$https/")->error->{message};
