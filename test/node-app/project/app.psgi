use strict;
use warnings;

my $served = 0;
my $text = [ "Content-Type" => "text/plain" ];
my %routes = (
    "/count" => sub { [ 200, $text, [ ++$served ] ] },
    "/die"   => sub { die "secret\n" },
    "/exit"  => sub { exit 1 },
    "/hang"  => sub { 1 while 1 },
    "/wide"  => sub { [ 200, $text, ["\x{263a}"] ] },
    "/split" => sub { [ 200, [ Name => "a\r\nInjected: b" ], ["x"] ] },
    "/twice" => sub { [ 200, [ "Set-Cookie" => "a=1", "Set-Cookie" => "b=2" ], [] ] },
    "/file"  => sub { open my $file, "<", \"from a handle"; [ 200, $text, $file ] },
    "/echo"  => sub {
        $_[0]{"psgi.input"}->read(my $body, $_[0]{CONTENT_LENGTH});
        [ 200, $text, [$body] ];
    },
    "/stream" => sub {
        my $query = $_[0]{QUERY_STRING};
        sub {
            my $writer = $_[0]->([ 200, $text ]);
            $writer->write("first\n");
            die "midway\n" if $query eq "die";
            select undef, undef, undef, 0.01 until -e $query;
            $writer->write("second\n");
            $writer->close;
        };
    },
);

sub {
    my $env = shift;
    return $routes{ $env->{PATH_INFO} }->($env) if $routes{ $env->{PATH_INFO} };
    my @names = qw(REQUEST_METHOD SCRIPT_NAME PATH_INFO QUERY_STRING HTTP_X_NAME HTTP_PROXY);
    [ 404, $text, [ join "|", map { $_ // "" } @$env{@names} ] ];
};
