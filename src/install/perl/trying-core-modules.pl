# Reports which of the named modules of Perl's own library need a part in C that pl2js does not have.
use strict;
use warnings;
use Pl2js::Report ();

sub lacks_c_part {
    my $file = $_[0] =~ s{::}{/}gr . '.pm';
    my ($path) = grep { -f } map { "$_/$file" } @INC or return 0;
    open my $source, '<', $path or return 0;
    return 0 unless grep { /XSLoader::load|\bbootstrap\b/ } <$source>;
    # The modules for threads look at %Config, and give up before they reach their C.
    return !eval { require $file; 1 } && $@ =~ /written in C|not built to support threads/;
}

Pl2js::Report::report([ grep { lacks_c_part($_) } @ARGV ]);
