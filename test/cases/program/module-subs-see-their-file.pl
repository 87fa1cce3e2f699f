# A module's sub means the same whenever it is first called: after its helpers have left the package,
# while its file is still being compiled, or from within itself.
use strict;
use warnings;

open my $out, '>', 'Late.pm' or die $!;
print $out <<'MODULE';
package Late;
use strict;
use feature 'state';
my $calls;
my @names = ('a', 'b');
sub early { ++$calls }
BEGIN { early() }
sub uses_helper { helper(@names) }
sub helper { "helped @_" }
UNITCHECK { delete $Late::{helper} }
sub counts { state $n = 10; $n++ . "/" . early() }
sub factorial { my ($n) = @_; $n ? $n * factorial($n - 1) : 1 }
sub evaluates { my $own = @names; eval '"$own @names"' }
sub where { join ' ', (caller 0)[3], __LINE__, $Late::mentioned // 'unset' }
{ my $kept = 'kept'; sub from_block { $kept } }
1;
MODULE
close $out;
require './Late.pm';

print exists $Late::{mentioned} ? "symbol exists\n" : "no symbol\n";
print "$_\n" for Late::uses_helper(), Late::counts(), Late::counts(), Late::factorial(5);
my $reference = \&Late::where;
print "$_\n" for Late::evaluates(), $reference->(), Late::from_block(), $reference == \&Late::where;
