use strict;
use warnings;
$SIG{__WARN__} = sub { print $_[0] =~ s/ at .*//r };
our ($thing, @thing) = ('scalar', 'array');
sub thing { 'sub' }
sub show { print join(' ', $thing // 'undef', "@thing", defined &thing ? thing() : 'none'), "\n" }

{ local *thing = \'other';        show() }
{ local *thing = ['list'];        show() }
{ local *thing = sub { 'inner' }; show() }
{ local *thing = *thing;          show() }
{ local *thing;                   show() }
show();

sub arguments { local *_ = \my $topic; print "@_\n" }
arguments(1, 2);

{
    local $Elsewhere::{passing} = sub { "here" };
    print Elsewhere->passing, "\n";
}
print exists $Elsewhere::{passing} ? "stayed\n" : "gone\n";
