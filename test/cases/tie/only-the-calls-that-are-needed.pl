# Resetting or testing a tied hash does not go through it, and an alias fetches its element once.
package Loud {
    require Tie::Hash;
    sub TIEHASH { bless { k => 1 } }
    for my $name (qw(FETCH STORE FIRSTKEY NEXTKEY SCALAR)) {
        *$name = sub { print "$name "; &{ Tie::StdHash->can($name) } };
    }
}
tie my %h, 'Loud';
keys %h;
print "reset\n";
print "not empty\n" if keys %h;
for my $alias ($h{k}) { print $alias + $alias, "\n"; $alias = 5; print "$alias\n" }
