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

# Gives the sub that serves a request. That gives the whole response as one string, which is the cheapest
# thing to pass between threads, or else nothing, having passed the parts to $send.
sub load {
    my ($class, $file, $send) = @_;
    my $app = do {
        local ($0, @ARGV) = ($file);
        PL2JS::PSGI::Application::evaluate($file);
    };
    die "Can't load $file: $@" if !defined $app && $@;
    die "$file does not end with a PSGI application\n"
        unless ref $app eq "CODE" || Scalar::Util::blessed($app);
    return sub {
        my ($content, $script_name, $path, $variables) = @_;
        open my $input, "<", \$content or die "Can't read the request's body: $!";
        my $response = $app->({
            "psgi.input"           => $input,
            "psgi.errors"          => \*STDERR,
            "psgi.version"         => [1, 1],
            "psgi.multiprocess"    => !!1,
            "psgi.streaming"       => !!1,
            "psgix.input.buffered" => !!1,
            "psgi.multithread"     => !!0,
            "psgi.run_once"        => !!0,
            "psgi.nonblocking"     => !!0,
            SCRIPT_NAME            => $script_name,
            PATH_INFO              => $path,
            split /\0/, $variables, -1
        });
        return delay($send, $response) if ref $response eq "CODE";
        my $head = head_of($response, 3);
        return "$head\n" . whole($response->[2]) if ref $response->[2] eq "ARRAY";
        respond($send, $response);
        return;
    };
}

sub delay {
    my ($send, $response) = @_;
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
    no warnings "uninitialized";
    return bytes(join "", @{ $_[0] });
}

# The status and the headers, with a NUL between each two.
sub head_of {
    my ($response, $length) = @_;
    die "A PSGI response must be an array of a status, headers and a body\n"
        unless ref $response eq "ARRAY" && @$response >= $length && ref $response->[1] eq "ARRAY";
    no warnings "uninitialized";
    my $head = join "\0", $response->[0], @{ $response->[1] };
    die "A response's headers must not hold a NUL or a newline\n"
        if $head =~ tr/\0\n// != @{ $response->[1] };
    utf8::downgrade($head, 1) or die "A response's headers must be bytes, but have a wide character\n";
    return $head;
}

sub respond {
    my ($send, $response) = @_;
    my $head = head_of($response, 2);
    my $body = $response->[2];
    if (ref $body eq "ARRAY") {
        $send->(whole => "$head\n" . whole($body));
        return;
    }
    die "The body of a response must be an array or a handle\n" if defined $body && !ref $body;
    $send->(start => $head);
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
