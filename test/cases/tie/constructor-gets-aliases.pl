# The arguments of `tie` reach the constructor as aliases.
use strict;
use warnings;

package Collector {
    sub TIEHANDLE { bless \$_[1] }
    sub PRINT { ${ $_[0] } .= $_[1] }
}
sub collect_in { tie *INDIRECT, "Collector", $_[0] }
my ($direct, $indirect) = ("", "");
tie *DIRECT, "Collector", $direct;
collect_in($indirect);
print DIRECT "one";
print INDIRECT "two";
print "$direct $indirect\n";
