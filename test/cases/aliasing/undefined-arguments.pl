# Reading through an undefined argument is no error, and a list assignment passes over a literal undef.
use strict;
use warnings;
sub count { scalar keys %{ $_[0] } }
sub field { $_[0]{name} // "none" }
my (%hash, $unset);
print count($hash{missing}), " ", field($unset), "\n";

sub fill { my @places = 0 .. $#_; @_[@places] = map { $_ + 1 } @places }
fill(undef, my $second);
print "$second\n";
