use strict;
use warnings;
package Top   { use mro "c3"; sub who { "Top" } sub last_one { $_[0]->maybe::next::method // "none" } sub lost { $_[0]->next::method } }
package Left  { use mro "c3"; our @ISA = "Top"; sub who { "Left " . $_[0]->next::method } }
package Right { use mro "c3"; our @ISA = "Top"; sub who { my $self = shift; "Right " . sub { eval { $self->next::can->($self) } }->() } }
package Both  { use mro "c3"; our @ISA = qw(Left Right); sub who { "Both " . shift->next::method } }

print Both->who, " ", Both->last_one, "\n";
eval { Both->lost } or print $@ =~ s/ at .*//r;
print "@{ mro::get_linear_isa('Both') } / @{ mro::get_linear_isa('Both', 'dfs') }\n";
print join(",", mro::get_mro("Both"), mro::get_mro("main"), sort @{ mro::get_isarev("Top") }), "\n";
my $generation = mro::get_pkg_gen("Top");
eval 'sub Top::added { }';
print mro::get_pkg_gen("Top") > $generation ? "changed\n" : "same\n";
@Wrong::ISA = qw(Top Left);
eval { mro::get_linear_isa("Wrong", "c3") } or print $@ =~ s/ at .*//r;
eval { push @Loop::ISA, "Loop"; 1 } or print $@ =~ s/ at .*//r;
print join(",", map { 0 + !!$_ } Both->isa("Top"), Both->DOES("Right"), UNIVERSAL::isa([], "ARRAY"), Both->can("none"), UNIVERSAL::can(undef, "can")), "\n";
