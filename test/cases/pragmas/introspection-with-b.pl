use strict;
use warnings;
use B qw(svref_2object perlstring cstring SVp_IOK SVp_NOK SVp_POK);
use attributes ();

print join(" ", map { perlstring $_ } "a\$b\@\"\\", "\n\t\0\x7f\xe9", "\x{263a}\xe9\n"), " ", cstring('$"'), "\n";
for my $value (1, 1.5, "1", []) {
    my $object = svref_2object(\$value);
    print join(",", ref $object, map { $object->FLAGS & $_ ? 1 : 0 } SVp_IOK, SVp_NOK, SVp_POK), "\n";
}
sub Other::named : lvalue method { $_ }
for my $code (\&Other::named, sub { }) {
    my $sub = svref_2object($code);
    print join(",", ref $sub, $sub->GV->STASH->NAME, $sub->GV->NAME, $sub->object_2svref == $code), "\n";
}
print join(",", attributes::get(\&Other::named)), "\n";
print join(" ", map { prototype("CORE::$_") // "none" } qw(push open print time lc)), "\n";
my $push = \&CORE::push;
$push->(\my @list, 1, 2);
print &CORE::lc("ABC"), " @list\n";
eval { &CORE::lc(1, 2) } or print $@ =~ s/ at .*//r;
