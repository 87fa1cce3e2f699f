use strict;
use warnings;
use Data::Dumper;
use Storable qw(freeze thaw dclone);

sub add { $_[0] + $_[1] }
$Data::Dumper::Deparse = $Data::Dumper::Sortkeys = 1;
print Dumper { add => \&add, list => [ sub { print 42 } ] };

{
    no warnings 'once';
    $Storable::Deparse = $Storable::Eval = 1;
}
print thaw(freeze([ \&add ]))->[0](2, 3), "\n";
print dclone([ eval 'sub { "made by eval" }' ])->[0](), "\n";
