# A small Plack application. It needs Plack: `pl2js install Plack`.
use v5.36;
use Plack::Request;

sub ($env) {
    my $request  = Plack::Request->new($env);
    my $response = $request->new_response(200, [ "Content-Type" => "text/plain" ]);
    if (my $upload = $request->upload("file")) {
        $response->body($upload->basename . " has " . $upload->size . " bytes\n");
    }
    else {
        my $name = $request->parameters->{name} // "world";
        $response->body("Hello, $name, from " . $request->script_name . $request->path_info . "\n");
    }
    return $response->finalize;
};
