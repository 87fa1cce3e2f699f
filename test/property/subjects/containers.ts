// Operations on arrays and hashes, plain and tied, and on overloaded objects.
import { type Grammar, words } from "../grammar.ts";
import type { Subject } from "../subject.ts";

const OPERATIONS: Grammar = {
  step: ["push @out, ‹result›", "push @out, scalar(‹result›)", "‹result›"],
  result: [
    "push(@a, ‹values›)",
    "unshift(@a, ‹values›)",
    "pop(@a)",
    "shift(@a)",
    "splice(@a, ‹index›)",
    "splice(@a, ‹index›, ‹index›)",
    "splice(@a, ‹index›, ‹index›, ‹values›)",
    "(@a = (‹values›))",
    "(@a = reverse @a)",
    "($a[‹index›] = ‹value›)",
    "($a[‹index›] .= 'x')",
    "(@a[‹index›, ‹index›] = (‹values›))",
    "($#a = ‹size›)",
    "$a[‹index›]",
    "@a[‹index›, ‹index›]",
    "%a[‹size›, 1]",
    "exists($a[‹size›])",
    "delete($a[‹index›])",
    "keys(@a)",
    "each(@a)",
    "join('-', @a)",
    "($h{‹key›} = ‹value›)",
    "($h{‹key›} ||= ‹value›)",
    "$h{‹key›}++",
    "(@h{‹key›, ‹key›} = (‹values›))",
    "(%h = (‹key›, ‹value›))",
    "%h{‹key›, ‹key›}",
    "exists($h{‹key›})",
    "delete($h{‹key›})",
    "delete(@h{‹key›, ‹key›})",
    "delete(%h{‹key›})",
    "(0 + keys %h)",
    "do { local $h{‹key›} = ‹value›; join '', sort keys %h }",
    "do { delete local $h{‹key›} }",
  ],
  values: ["()", "‹value›", "‹value›, ‹value›", "5 .. 8"],
  value: words("0 9 'v' undef()"),
  index: words("0 1 2 5 -1 -2"),
  size: words("0 1 4"),
  key: words("'j' 'k' 1"),
};

const STEPS = `my @out; @a = (1, 2, 3); %h = (k => 4); ‹step›; ‹step›; ‹step›;
  (@out, '|', @a, '|', map { $_, $h{$_} } sort keys %h)`;

export const containers: Subject = {
  prelude: "",
  depth: 0,
  grammar: { ...OPERATIONS, sample: [`my (@a, %h); ${STEPS}`] },
};

export const ties: Subject = {
  prelude: "use Tie::Array; use Tie::Hash;",
  depth: 0,
  grammar: {
    ...OPERATIONS,
    sample: [`tie my @a, 'Tie::StdArray'; tie my %h, 'Tie::StdHash'; ${STEPS}`],
  },
};

export const overloading: Subject = {
  prelude: "our @log;",
  depth: 0,
  grammar: {
    sample: [
      `@log = (); my $x = ‹object›; my $y = ‹object›; my $shared = $x;
       my $result = ‹use›; (@log, ref $result ? 'object' : $result)`,
    ],
    object: ["Probe::overloading(\\@log, ‹fallback›, qw(‹operator› ‹operator› ‹operator›))"],
    fallback: words("undef() undef() 1 1 0"),
    operator: words("+ - += -= . .= x <=> cmp < == eq neg abs ! bool 0+ ++ int nomethod"),
    use: [
      "$x ‹binary› $y",
      "$x ‹binary› 3",
      "3 ‹binary› $x",
      "$x ‹assigning› 3",
      "‹unary›($x)",
      '"$x"',
      '"<$x>"',
      "$x ? 'yes' : 'no'",
    ],
    binary: words("+ - * . x <=> cmp < >= == eq lt"),
    assigning: words("+= -= .="),
    unary: words("- ! abs int sqrt length"),
  },
};
