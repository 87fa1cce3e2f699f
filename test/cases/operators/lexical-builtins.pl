no warnings;
use builtin qw(reftype true ceil indexed);
package Other { print reftype([]), " ", ceil 1.5, " ", true, "\n" }
package Third;
print join(",", indexed "a", "b"), " ", eval "reftype {}", " ", (\&ceil)->(2.5), "\n";
