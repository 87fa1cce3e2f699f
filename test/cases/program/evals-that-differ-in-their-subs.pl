# Evals that define subs come to share their code too. Each sub must keep its own name, literals and prototype.
use strict; use warnings;
$SIG{__WARN__} = sub { print $_[0] =~ s/\(eval \d+\)/EVAL/r };
my $count = 0;
sub old_280 { "first" }
sub typed_290 ($);
for my $n (1 .. 300) {
    eval "sub get_$n { \$count++; (caller 0)[3] . ' is ' . $n } sub set_$n (\$\$) { 'set $n' } 1" or print $@;
    eval "sub old_$n { $n } 1" or print $@;
    eval "sub typed_$n { $n } 1" or print $@;
    eval "package Other; use integer; sub half_$n { $n / 2 } 1" or print $@;
    eval "sub konst_$n () { $n } 1" or print $@;
    my $called = $n == 270 ? "late_270" : "time";
    eval "sub late_$n () { 'mine' } print $called . qq(\\n) if $n == 270; 1" or print $@;
}
for my $n (5, 150, 280, 300) {
    print join(", ", map main->can("${_}_$n")->(), qw(get set old typed konst)), " ", prototype("set_$n"), " ", Other->can("half_$n")->(), "\n";
}
print "$count calls\n";
