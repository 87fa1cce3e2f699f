# A field hash that is also tied tells of each key that is freed, as hooks for the end of a scope need.
use strict;
use warnings;
use Hash::Util::FieldHash "fieldhash";

package Callbacks {
    sub TIEHASH { bless {} }
    sub FETCH   { $_[0]{ $_[1] } }
    sub STORE   { $_[0]{ $_[1] } = $_[2] }
    sub DELETE  { (delete $_[0]{ $_[1] })->() }
}
my %waiting;
BEGIN { fieldhash %waiting; tie %waiting, "Callbacks" }
{
    BEGIN { $^H |= 0x20000; $waiting{ \%^H } = sub { print "the block has been compiled\n" } }
    BEGIN { print "inside\n" }
}
BEGIN { print "outside\n" }
{
    my $object = [];
    $waiting{$object} = sub { print "freed\n" };
    print "held\n";
}
print "done\n";
