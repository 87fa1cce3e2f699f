package Bridge;
use strict;
use warnings;

our @destroyed;

sub echo     { return wantarray ? @_ : $_[0] }
sub describe { return join " ", map { !defined ? "undef" : ref || length() . ":" . uc } @_ }
sub next_of  { return $_[0] + 1 }
sub apply    { my $code = shift; return $code->(@_) }
sub counter  { my $count = shift; return sub { $count++ } }
sub attempt  { eval { $_[0]->() }; return "$@" }
sub fail     { die $_[0] }
sub outer    { fail("deep") }
sub say_it   { print "perl $_[0]\n" }
sub destroyed { return \@destroyed }

sub new     { return bless { name => $_[1] }, $_[0] }
sub name    { return $_[0]{name} }
sub DESTROY { push @destroyed, $_[0]{name} }

END { print "end\n" }

1;
