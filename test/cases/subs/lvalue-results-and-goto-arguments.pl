# An lvalue sub's result is the variable itself, and `goto &sub` passes on a localized @_.
use strict; use warnings;
my ($slot, $text) = (undef, 'abc');
sub slot :lvalue { $slot }
sub same :lvalue { $_[0] }
sub position :lvalue { index $text, 'b' }
slot->{key} = 1;
print ref $slot, "\n";
same(slot) = 7;
print "$slot\n";
eval { position = 3 } or print $@ =~ s/ at .*//sr, "\n";
sub show { print "@_\n" }
sub { local @_ = ('replaced'); goto &show }->('original');
formline '@|||| ', 'ab';
print "[$^A]\n";
