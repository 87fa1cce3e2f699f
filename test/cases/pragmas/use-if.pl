# `use if` loads and imports only when its condition holds, on behalf of the code that says it.
use if 1, "List::Util" => qw(max);
use if 0, "No::Such::Module";
use if 1, constant => ANSWER => 42;
use strict;
no if 1, strict => "vars";
$undeclared = max(1, ANSWER);
print "$undeclared\n";
{
    package Spy;
    BEGIN { $INC{"Spy.pm"} = 1 }
    sub import { print join("|", scalar caller, @_), "\n" }
}
package Client;
use if "yes", Spy => 1, 2;
eval "use if 1;";
print $@ =~ /^(Too few arguments to 'use if')/, "\n";
