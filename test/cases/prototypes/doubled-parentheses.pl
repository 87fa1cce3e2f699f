# To a sub with a prototype, an inner list is one argument. A builtin looks inside it.
use strict;
no warnings;
sub one($)        { print "one: @_\n" }
sub optional($;$) { print "optional: @_\n" }
sub two($$)       { }
one((1, 2));
optional((1, 2));
optional qw(a b);
eval 'two((1, 2))';
print $@ =~ /^(.*?) at /, "\n";
print index(("abc", "c")), "\n";
