# A comparison's overload may give any value, whose truth is asked only where it is tested.
use strict;
use warnings;

package Term {
    use overload
        '>'  => sub { Term->new("($_[0]{text} > $_[1])") },
        'eq' => sub { Term->new("($_[0]{text} eq $_[1])") },
        '!'  => sub { Term->new("!$_[0]{text}") },
        'bool' => sub { print "tested $_[0]{text}\n"; 0 };
    sub new { bless { text => $_[1] }, $_[0] }
}
my $x = Term->new("x");
my $kept = $x > 2;
sub returned { $x eq "a" }
print "$kept->{text} ", returned()->{text}, " ", (!$x)->{text}, "\n";
print "not reached\n" if $x > 3;
print "either\n" if $x > 4 || 1;
my $value = $x > 5 || $x > 6 || "fallback";
print "$value\n";

# As a statement, such an operator is there for what its overload does to the other operand.
package Source {
    use overload map { $_ => sub { $_[1] = $_[0][0]; $_[0] } } qw(< > << >>);
}
my $source = bless ["text"], "Source";
my ($left, $right, @list) = (undef, undef, "old");
{
    no warnings "void";
    $left << $source;
    $source > $right if $left;
    $source >> $list[0];
}
print "$left $right @list\n";
