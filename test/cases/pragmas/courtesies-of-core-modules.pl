use strict;
use warnings;
use Data::Dumper;
use Storable qw(freeze thaw);
use Sub::Util qw(set_subname subname);

$SIG{__WARN__} = sub { print "warning: ", $_[0] =~ s/ at .*//sr, "\n" };

# These register warning categories of their own.
use constant;
use vars;
eval 'use constant STDIN => 1; 1' or die $@;
eval 'no warnings "constant"; no warnings "vars"; use constant ENV => 1; 1' or die $@;

{
    package Parent;
    sub method { }

    package Child;
    local $SIG{__DIE__} = sub { print "the hook saw $_[0]" };
    require base;
    base->import("Parent");
    print "@Child::ISA ", main::subname(main::set_subname(named => sub { })), "\n";
}

my @sparse;
$#sparse = 2;
$sparse[1] = undef;
my $copy = thaw freeze \@sparse;
print join(" ", map { exists $copy->[$_] ? 1 : 0 } 0 .. $#$copy), "\n";

sub Box::plain { $_[0] = [ @{ $_[0] } ] }
local ($Data::Dumper::Freezer, $Data::Dumper::Useperl, $Data::Dumper::Indent) = ("plain", 1, 0);
print Dumper(bless [1], "Box"), "\n";

use constant NOTHING => ();
use constant MISSING => $! = 2;
print scalar(NOTHING) // "undef", " ", scalar(() = NOTHING), " ", MISSING, " ", MISSING + 0, "\n";
