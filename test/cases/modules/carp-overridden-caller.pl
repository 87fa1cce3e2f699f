# Carp reads the call stack through an overridden caller, with the arguments that it exposes.
use strict; use warnings;
use Carp;
sub inner { Carp::longmess("traced") }
sub middle { inner(qr/a+/i, "two words") }
sub outer { middle(3) }
no warnings 'once';
*CORE::GLOBAL::caller = sub {
    my @call = do { package DB; CORE::caller(($_[0] // 0) + 1) } or return;
    $call[1] = "elsewhere";
    wantarray ? @call : $call[0];
};
print outer(undef);
