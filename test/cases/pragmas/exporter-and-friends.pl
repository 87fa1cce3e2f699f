use strict;
use warnings;
sub attempt { eval "package Try" . ++(our $count) . "; $_[0]; 1" or print $@ =~ s/ at \(eval.*/\n/sr }
$SIG{__WARN__} = sub { };

BEGIN {
    package Tools;
    use parent "Exporter";
    our $VERSION     = 1.5;
    our @EXPORT      = qw(hammer);
    our @EXPORT_OK   = qw($nail @nails);
    our %EXPORT_TAGS = (cutting => [qw(saw axe)]);
    Exporter::export_ok_tags("cutting");
    our ($nail, @nails) = (1, 2, 3);
    sub hammer { "hammer" } sub saw { "saw" } sub axe { "axe" }
    $INC{"Tools.pm"} = $INC{"Wrapper.pm"} = 1;
    sub Wrapper::import { Tools->export_to_level(1, "Tools", "saw") }
}
attempt 'use Tools; print hammer, "\n"';
attempt 'use Tools qw(:cutting !axe $nail @nails); print saw, defined &axe ? "" : " only", " $nail @nails\n"';
attempt 'use Tools qw(/^a/); print axe, "\n"';
attempt 'use Wrapper; print saw, "\n"';
attempt 'use Tools 2';
eval 'use Tools "drill"' or print $@ =~ /(Can't continue after import errors)/, "\n";

attempt 'use constant { A => 1, B => [2] }; use constant LIST => 3, 4; use constant "NONE"; print A + B->[0], (LIST)[1], scalar(() = NONE), "\n"';
attempt "use constant '$_' => 1" for qw(__X BEGIN STDIN 1 a-b);
attempt 'use vars qw($free @free); $free = 1; @free = 2; print "$free@free\n"';
attempt 'use vars q($a[1])';
attempt 'use subs "later"; later 5; sub later { print "later @_\n" }';
attempt 'use base "Tools"; use parent -norequire, "Elsewhere"; print "@{[ our @ISA ]}\n"';
eval 'use base "Not::There"' or print $@ =~ /^(.*\n)/;
attempt 'use lib "/first", "/second"; use lib "/second"; print "@INC[0, 1]\n"';
attempt 'use Config; print "$Config{ivsize} $Config{version}\n"; eval { $Config{ivsize} = 4 }; print $@';
eval { require XSLoader; XSLoader::load("Not::There") } or print $@ =~ /^(Can't locate).*( loadable object)/, "\n";
