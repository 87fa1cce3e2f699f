// Whole small programs. They mix the types that a variable holds with loops, jumps and closures,
// which is what the compiler's inferences must survive.
import { words } from "../grammar.ts";
import type { Subject } from "../subject.ts";

export const programs: Subject = {
  prelude: `
    use feature qw(state signatures);
    our ($g, @out);
    sub out { push @out, map { $_ // 'u' } @_; $_[-1] }
    sub twice ($n, $by = 2) { $n * $by }
    sub pair { my ($first, @rest) = @_; return ($first, scalar @rest) }
    sub peek { $g }
    sub call :prototype(&) { $_[0]->(3) }`,
  depth: 5,
  grammar: {
    sample: [
      `@out = (); local $g = 1; my $i = ‹constant›; my $j = ‹constant›; my $s = ‹constant›; my $u;
       my @a = (3, 1, 2); my %h = (k => 4); my $r = [5, 6]; my $o = { k => 7 };
       sub { ‹statement›; ‹statement›; ‹statement› }->();
       (@out, '|', $i, $j, $s, $u, $g, '|', @a, '|', @$r, '|', map { $_, $h{$_} } sort keys %h)`,
      `@out = (); local $g = 1; my $i = ‹constant›; my $j = 2; my $s = ‹constant›; my $u;
       my @a = (3, 1, 2); my %h = (k => 4); my $r = [5, 6]; my $o = { k => 7 };
       ‹statement›; ‹statement›; ‹statement›;
       (@out, '|', $i, $j, $s, $u, $g, '|', @a, '|', @$r, '|', $o->{k})`,
    ],
    statement: [
      "‹statement›; ‹statement›",
      "if (‹test›) { ‹statement› } elsif (‹test›) { ‹statement› } else { ‹statement› }",
      "unless (‹test›) { ‹statement› }",
      "for my $j (‹bounded› .. ‹bounded›) { ‹statement›; ‹jump›; out($j) }",
      "for (my $n = 0; $n < 3; $n++) { $i = $n; ‹jump›; ‹statement› }",
      "for my $s (‹list›) { ‹jump›; out($s) }",
      "for (reverse 1 .. 2) { ‹variable› += $_; ‹statement› }",
      "{ my $n = 3; while ($n--) { ‹jump›; ‹statement› } continue { out($n) } }",
      "{ my $n = 0; do { ‹statement› } until ++$n >= 2 }",
      "{ ‹statement›; ‹jump›; ‹statement› }",
      "{ my $i = ‹value›; ‹statement›; out($i) }",
      "{ my ($j, $s) = (‹list›); ‹statement›; out($j, $s) }",
      "{ local $g = ‹value›; ‹statement›; out(peek()) }",
      "{ my $c = sub { ‹statement›; ‹value› }; out($c->()); ‹statement›; out(scalar $c->()) }",
      "eval { ‹statement›; die qq(d\\n) if ‹test›; ‹statement›; 1 } or out('caught')",
      "out(sub { for (1, 2) { return ‹value› if ‹test›; ‹statement› } 'end' }->())",
      "{ my @c = map { my $k = $_; sub { state $n = ‹constant›; $k . $n++ } } 1, 2; out(map $_->(), @c, @c) }",
    ],
    "statement.leaf": [
      "‹variable› = ‹value›",
      "‹variable› = ‹value›",
      "‹variable› ‹operator›= ‹value›",
      "‹variable›‹step›",
      "(‹variable›, ‹variable›) = (‹list›)",
      "out(‹value›)",
      "out(‹list›)",
      "out(‹value›) if ‹test›",
      "push @a, ‹value›",
      "unshift @$r, ‹value›",
      "@a = (‹list›)",
      "$r = [‹list›]",
      "undef ‹variable›",
      "(‹variable› = ‹value›) =~ s/\\d/<$&>/",
    ],
    jump: ["next if ‹test›", "last if ‹test›", "‹test› and next", "out('j')"],
    test: [
      "‹value›",
      "‹value› ‹comparison› ‹value›",
      "defined ‹variable›",
      "!‹value›",
      "exists $h{‹constant›}",
    ],
    value: [
      "(‹value› ‹operator› ‹value›)",
      "(‹value› ‹comparison› ‹value›)",
      "(‹test› ? ‹value› : ‹value›)",
      "(‹value› % 3)",
      "(‹value› / 2)",
      "‹function›(‹value›)",
      "twice(‹value›)",
      "scalar(pair(‹list›))",
      "join('', ‹list›)",
      "do { my $t = ‹value›; $t . $t }",
      "scalar(call { $_[0] + ‹value› })",
    ],
    "value.leaf": [
      "‹variable›",
      "‹variable›",
      "‹constant›",
      '"$i-$s"',
      "(0 + @$r)",
      "(1 * $#$r)",
      "scalar(keys %$o)",
    ],
    list: [
      "‹value›, ‹list›",
      "map({ $_ . 1 } ‹list›)",
      "grep({ $_ } ‹list›)",
      "sort(‹value›, @a)",
      "pair(‹list›)",
    ],
    "list.leaf": ["‹value›", "‹value›, ‹value›", "@{[ @a[0, 1] ]}", "1 .. 2"],
    bounded: ["0", "1", "3", "length(‹value›) % 4"],
    variable: words("$i $i $j $j $s $s $u $g $a[0] $a[2] $h{k} $h{n} $r->[1] $o->{k}"),
    constant: words("0 1 2 7 (-1) 2.5 65535 '' '0' '3' 'ab' undef()"),
    operator: words("+ + - * . || && //"),
    comparison: words("< >= == != eq lt"),
    step: words("++ --"),
    function: words("int abs length - uc"),
  },
};
