# A jump to another branch of the same `if` draws no warning.
use strict;
use warnings;
$SIG{__WARN__} = sub { print "warning: $_[0]" };
for my $kind (1, 2) {
    if ($kind == 1) {
        my $note = "first";
        goto SHARED;
    }
    else {
        my $note = "second";
      SHARED: print "shared $kind\n";
    }
}
