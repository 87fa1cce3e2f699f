# A handler in %SIG is called by Carp, in a call of Carp's sub.
use strict;
use warnings;
use Carp qw(carp cluck confess croak);
$SIG{__WARN__} = $SIG{__DIE__} = sub { print join("|", (caller 0)[0], (caller 1)[0, 2, 3]), "\n" };
sub complain {
    carp "one";
    cluck "two";
    eval { croak "three" };
    eval { confess "four" };
    print $@ =~ /^four at \S+ line (\d+)/, "\n";
}
complain();
