# Evals of one shape come to share their code. Each must still see its own literals, and mean by them what perl does.
use strict; use warnings;
my ($x, @a, %h) = (3, 1 .. 400);
sub bump { $_[0]++ }
sub later { "function" }
my @shapes = (
    'my $y = N; $y * $x + 2.5',
    q{'item N' . lc "X N"},
    'sub { $_[0] + N }',
    '$h{"k N"} = [N, { n => N }]; $h{"k N"}[1]{n} . $a[N]',
    'bump(N)',
    'join ",", N .. N + 2, split " ", "N"',
    'my $text = "a N b"; # \'N\'' . "\n" . '$text =~ /a N b/ . q(N) . __LINE__',
    'no warnings; use strict; N ? "yes" : "no"',
    'N / (N % 50)',
    '$h{N} . "N"',
    'later(N) . later + N',
    '${\ N} . ("N" | 2) . (N | "2")',
);
for my $shape (@shapes) {
    my ($sum, @results) = 0;
    local $SIG{__WARN__} = sub { push @results, @_ };
    for my $n (0 .. 260) {
        { no warnings; *later = sub () { "constant" } if $n == 250 and $shape =~ /later/ }
        push @results, eval($shape =~ s/\bN\b/$n/gr) // $@;
    }
    @results = map { ref ? $_->(1000) : s/\(eval \d+\)/EVAL/r =~ s/(, near.*)?\n//r } @results;
    $sum = ($sum * 31 + unpack "%32C*", $_) % 1000003 for @results;
    print "$sum $results[-1]\n";
}
