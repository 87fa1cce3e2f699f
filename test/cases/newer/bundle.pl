use strict;
use warnings;
$SIG{__WARN__} = sub { print "warning: $_[0]" =~ s/ at .*//sr, "\n" };

print join('|', map { $_ ? 'true' : 'false' } 1 ^^ 0, 1 ^^ 2, 1 ^^ 1 && 0, 0 || 1 ^^ 1), "\n";
{
    use feature 'signatures';
    sub defaults ($x //= 'undefined', $y ||= 'false') { "$x $y" }
    print defaults(@$_), "\n" for [], [ undef, undef ], [ 0, 0 ], [ 1, 1 ];
}
eval <<'PERL' or die $@;
    use v5.40;
    try { die "caught\n" } catch ($error) { print $error }
    for my ($index, $word) (indexed 'a', 'b') { say "$index $word" }
    say join ' ', trim(' x '), ceil(1.5), reftype([]), true, 0 + is_tainted(1);
    say eval 'floor 2.5';
    no warnings 'experimental::builtin';
    say join ' ', builtin::inf, builtin::nan, builtin::stringify(1.50), builtin::load_module('Text::Abbrev'), exists &Text::Abbrev::abbrev;
    1;
PERL
eval q{ use builtin ':5.40'; print blessed(qr/x/), "\n" } or die $@;
print eval 'use v5.38; open FILE, "<", $0; 1' ? "bareword handle\n" : "no bareword handles\n";

package Exports {
    no warnings;
    sub import { builtin::export_lexically(greet => sub { "hello $_[0]" }, '@names' => [ 'a', 'b' ]) }
}
{
    BEGIN { Exports->import }
    print greet($names[1]), "\n";
}
print defined &greet || eval '@names; 1' ? "leaked\n" : "lexical\n";
