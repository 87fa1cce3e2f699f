use strict;
use warnings;
my $subject = "a" x 1000 . "b" x 1000 . "c" x 1000;
local $SIG{ALRM} = sub { die "interrupted\n" };
alarm 1;
eval { $subject =~ /.*a.*b.*c.*[de]/ };
print $@;
