use strict;

BEGIN {
    *CORE::GLOBAL::time     = sub () { 42 };
    *CORE::GLOBAL::hex      = sub (_) { "hex($_[0])" };
    *CORE::GLOBAL::glob     = sub { "glob($_[0])" };
    *CORE::GLOBAL::readline = sub (;*) { "readline" };
    *CORE::GLOBAL::readpipe = sub (_) { "readpipe($_[0])" };
    *CORE::GLOBAL::require  = sub { "require($_[0])" };
    *CORE::GLOBAL::die      = sub { CORE::die("wrapped: @_\n") };
    *CORE::GLOBAL::exit     = sub (;$) { print "exit(@_)\n" };
}

package Elsewhere;

$_ = "ff";
print join(" ", time + 1, hex, CORE::hex, <*.c>, <STDIN>, `ls $_`, require Not::There), "\n";
eval { die "plain" };
print $@;
exit 3;

BEGIN { delete $CORE::GLOBAL::{hex} }
print hex(10), "\n";
