# The Perl half of pl2js/psgi: it makes a PSGI environment of a request, and takes the response apart.
package PL2JS::PSGI;
use strict;
use warnings;
use IO::File ();
use Scalar::Util ();

package PL2JS::PSGI::Application {
    # A .psgi file imports into the package that loads it.
    sub evaluate { return do $_[0] }
}

package PL2JS::PSGI::Writer {
    sub write {
        my ($self, $bytes) = @_;
        die "Can't write to a response that has been closed\n" unless $self->{send};
        $self->{send}->(write => PL2JS::PSGI::bytes($bytes)) if defined $bytes && length $bytes;
        return;
    }

    sub close {
        my $send = delete $_[0]{send};
        $send->("end") if $send;
        return;
    }
}

sub bytes {
    my $string = "$_[0]";
    utf8::downgrade($string, 1) or die "The body of a response must be bytes, but has a wide character\n";
    return $string;
}

# Gives the sub that serves a request. $send takes the parts of a response that comes in parts.
sub load {
    my ($class, $file, $send) = @_;
    my $app = do {
        local ($0, @ARGV) = ($file);
        PL2JS::PSGI::Application::evaluate($file);
    };
    die "Can't load $file: $@" if !defined $app && $@;
    die "$file does not end with a PSGI application\n"
        unless ref $app eq "CODE" || Scalar::Util::blessed($app);
    return sub { serve($app, $send, @_) };
}

# Gives the status, the body and the headers, or nothing if it has sent them.
sub serve {
    my ($app, $send, $content, %env) = @_;
    open $env{"psgi.input"}, "<", \$content or die "Can't read the request's body: $!";
    $env{"psgi.version"} = [1, 1];
    $env{"psgi.errors"}  = \*STDERR;
    $env{$_} = !!1 for qw(psgi.multiprocess psgi.streaming psgix.input.buffered);
    $env{$_} = !!0 for qw(psgi.multithread psgi.run_once psgi.nonblocking);

    my $response = $app->(\%env);
    if (ref $response ne "CODE") {
        my ($status, @headers) = head_of($response, 3);
        my $body = $response->[2];
        return ($status, whole($body), @headers) if ref $body eq "ARRAY";
        respond($send, $response);
        return;
    }
    my ($has_responded, $writer);
    $response->(sub {
        die "The application has responded twice\n" if $has_responded++;
        return $writer = respond($send, $_[0]);
    });
    die "The application did not respond\n" unless $has_responded;
    $writer->close if $writer;
    return;
}

sub whole {
    return bytes(join "", grep defined, @{ $_[0] });
}

sub head_of {
    my ($response, $length) = @_;
    die "A PSGI response must be an array of a status, headers and a body\n"
        unless ref $response eq "ARRAY" && @$response >= $length && ref $response->[1] eq "ARRAY";
    return map { defined ? "$_" : "" } $response->[0], @{ $response->[1] };
}

sub respond {
    my ($send, $response) = @_;
    my ($status, @headers) = head_of($response, 2);
    my $body = $response->[2];
    if (ref $body eq "ARRAY") {
        $send->(whole => $status, whole($body), @headers);
        return;
    }
    die "The body of a response must be an array or a handle\n" if defined $body && !ref $body;
    $send->(start => $status, @headers);
    my $writer = bless { send => $send }, "PL2JS::PSGI::Writer";
    return $writer unless defined $body;
    my $is_sent = eval {
        local $/ = \65536;
        while (defined(my $block = $body->getline)) { $writer->write($block) }
        1;
    };
    my $error = $@;
    $body->close;
    die $error unless $is_sent;
    $writer->close;
    return;
}

1;
