use strict;
use warnings;

sub DESTROY { print "destroyed\n" }
sub TIEHANDLE { $_[0] }

# What Symbol::gensym does.
sub anonymous_glob {
    no strict "refs";
    my $reference = \*{"Scratch::GEN"};
    delete $Scratch::{GEN};
    return $reference;
}

{
    my $object = bless anonymous_glob();
    tie *$object, $object;
    *$object->{field} = 1;
    print "in scope\n";
}
print "after\n";
