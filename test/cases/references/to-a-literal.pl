# A literal lives as long as its code.
use strict;
use warnings;
use Scalar::Util "weaken";
sub marker { \"text" }
print marker() == marker() ? "same" : "different", "\n";
weaken(my $weak = marker());
print "$$weak\n";
eval { ${ marker() } = 1 };
print $@ =~ /^(.*) at /, "\n";
