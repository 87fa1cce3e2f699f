use strict;
use warnings;
use Hash::Util qw(lock_keys unlock_keys lock_hash unlock_hash lock_hash_recurse lock_value legal_keys hidden_keys hash_locked);
use Hash::Util::FieldHash qw(fieldhash id id_2obj);
sub try(&) { print eval { $_[0]->(); 1 } ? "fine\n" : $@ =~ s/ at \S+ line \d+.*/\n/sr }

my %point = (x => 1);
lock_keys %point, qw(x y);
try { $point{y} = 2 };
try { $point{z} = 3 };
try { my $value = $point{z} };
try { exists $point{z} };
try { delete $point{z} };
try { delete $point{y} };
try { $point{z}++ };
try { $point{z}{deep} = 1 };
print join(",", sort({ $a cmp $b } legal_keys %point), "|", hidden_keys(%point), hash_locked(%point)), "\n";
lock_value %point, "x";
try { $point{x} = 5 };
try { delete $point{x} };
try { %point = () };
unlock_hash %point;
try { $point{z} = $point{x} = 3 };
try { lock_keys %point, "x" };
my %nested = (inner => { a => 1 });
lock_hash_recurse %nested;
try { $nested{inner}{a} = 2 };
my @fixed = (1, 2);
Internals::SvREADONLY(@fixed, 1);
try { push @fixed, 3 };

fieldhash my %name;
{
    my $object = [];
    $name{$object} = "first";
    print join(",", $name{ id $object }, id_2obj(id $object) == $object, scalar keys %name), "\n";
}
print scalar(keys %name), "\n";
