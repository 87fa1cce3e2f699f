# After `goto &sub`, an argument that is `$1` is the caller's again.
use strict;
use warnings;
our $AUTOLOAD;
sub show { print "@_\n" }
sub AUTOLOAD { $AUTOLOAD =~ /(\w+)$/; goto &show }
"the caller" =~ /(c\w+)/;
missing($1, $&);
