use strict;
use warnings;
my $named = sub { local *__ANON__ = $_[0]; (caller 0)[3] };
print join(" ", $named->("plain"), $named->("Some::name"), sub { (caller 0)[3] }->()), "\n";
