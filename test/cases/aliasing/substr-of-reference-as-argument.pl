use strict;
use warnings;

sub fill { $_[0] = "tail" }

my $buffer = \(my $text = "head-old");
fill(substr($$buffer, 5));
print "$text\n";
