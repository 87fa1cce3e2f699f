# An operator meets numbers and strings many times, and then anything else.
use strict; use warnings;
package Money {
    use overload "+" => sub { "sum" }, "<" => sub { "" }, "eq" => sub { 1 }, "." => sub { "joined" },
        "*" => sub { "product" }, bool => sub { 0 }, '""' => sub { "money" };
}
$SIG{__WARN__} = sub { print "warning: $_[0]" };
sub apply {
    my ($left, $right) = @_;
    join " ", $left + $right, $left * $right, $left < $right ? "less" : "not", $left eq $right ? "same" : "other",
        $left . $right, $left ? "true" : "false";
}
apply($_, 2) for 1 .. 1000;
print apply(@$_), "\n"
    for [999999999999999, 1], [0, -1], ["0", "0.0"], ["3 apples", 1], [undef, 1], [bless([], "Money"), 1],
    [4611686018427387904, 2], [-0.5, 0];
