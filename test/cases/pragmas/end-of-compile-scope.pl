# A lexical import, as autodie and namespace::clean make them: gone once its block has been compiled.
BEGIN {
    package Lexical;
    $INC{"Lexical.pm"} = 1;
    sub import {
        my (undef, $word) = @_;
        my $package = caller;
        *{"${package}::word"} = sub { $word };
        $^H |= 0x20000;
        $^H{"Lexical/$word"} = bless [ $package, $word ];
    }
    sub DESTROY {
        my ($package, $word) = @{ $_[0] };
        delete ${"${package}::"}{word};
    }
}
{
    use Lexical "first";
    print word(), "\n";
}
BEGIN { $gone = !main->can("word") }
sub later {
    use Lexical "second";
    word();
}
print later(), $gone ? " gone" : " still there", "\n";
print eval { word() } // "undefined", "\n";
