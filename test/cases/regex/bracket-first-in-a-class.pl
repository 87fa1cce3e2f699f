use strict;
use feature "say";

for ("x", "]", ",", "[") {
    say join " ", $_, map { $_ ? "yes" : "no" } scalar(/[^],[;]/), scalar(/[^]\s,[a-c]/), scalar(/[],[;]/);
}
