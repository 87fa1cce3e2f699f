# `sub () { 42 }` gives a copy that can be changed, and `use constant` the value itself.
sub COPIED () { 42 }
use constant SHARED => 42;
sub bump { ++$_[0] }
print join(" ", bump(COPIED), (map { ++$_ } COPIED), COPIED), "\n";
print eval { bump(SHARED) } // "read-only", "\n";

# A sub that is defined under an alias of a glob takes the glob's first name.
*alias = *original;
eval 'sub alias { (caller 0)[3] }';
print alias(), "\n";
