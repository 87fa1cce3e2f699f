use strict;

BEGIN {
    $INC{"loud.pm"} = 1;
    sub loud::import   { $^H{loud} = $_[1] // 1 }
    sub loud::unimport { delete $^H{loud} }
}
sub level { my $hints = (caller 0)[10]; $hints->{loud} // "off" }

print level(), "\n";
{
    use loud "very";
    print level(), " ", eval "level()", " ", eval 'my $seen; BEGIN { $::seen = $^H{loud} } $::seen', "\n";
    {
        no loud;
        print level(), "\n";
    }
    sub inside { level() }
}
print level(), " ", inside(), " ", scalar(keys %^H), "\n";
