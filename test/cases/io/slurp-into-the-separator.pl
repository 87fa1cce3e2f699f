# The `local` takes effect before the read.
use strict;
use warnings;
open my $in, "<", \"one\ntwo\n" or die;
print do { local $/ = <$in> };
print $/ eq "\n" ? "restored\n" : "lost\n";
