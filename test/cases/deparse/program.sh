$PERL -MO=Deparse,-p -e 'print $a + $b * $c, 1 if $x or not $y and $z; $x = $y || $z ? -$a ** 2 : length $b . $c' 2>&1
$PERL -MO=Deparse -wlne 'use strict; next unless /a/; print "not run"; END { print "nor this" }' 2>&1 </dev/null
cat >twice.pl <<'PERL'
use List::Util qw(sum);
sub total { sum @_ }
print total(1, 2), <DATA>;
__DATA__
 apples
PERL
for run in cold warm; do $PERL -MO=Deparse twice.pl 2>/dev/null >again.pl && $PERL again.pl; done
