# The destructor has no name in the source, and comes after the main code has started.
*{ "Late::DES" . "TROY" } = sub { print "destroyed\n" };
{ my $object = bless [], "Late" }
print "after\n";
