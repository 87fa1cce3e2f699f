# A variable is enough to keep a class from being empty.
package Declared;
our $count = 1;
$Named::VERSION = 1;

package Derived;
use base qw(Declared Named);
print "@Derived::ISA\n";
