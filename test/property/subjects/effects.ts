// Programs in which operands, calls and blocks change the variables around them. Flags add ties,
// overloads, handlers and destructors, whose code runs in the middle of other operators.
//
// `top` means that no element is on perl's stack, so that a statement may free one. `inner` and
// `outer` mean that those subs may be called, which rules out recursion.
// `v` is a variable that is in scope.
import { type Grammar, where, words } from "../grammar.ts";
import type { Subject } from "../subject.ts";

const PRELUDE = String.raw`
  «state» use feature 'state';
  «first» use List::Util 'first';
  «weaken» use Scalar::Util 'weaken';
  sub out { print join(' ', map $_ // 'u', @_), "\n"; $_[-1] }
  sub bump { $_[0] .= '+'; 1 }
  sub assign { my $value = $_[1]; $_[0] = $value }
  sub copy { my ($value) = @_; $value }
  sub shifted { my $value = shift; $value }
  sub same :lvalue { $_[0] }
  sub all { @_ }
  sub want { print wantarray // 'void', "\n"; wantarray ? (7, 8) : 9 }
  sub call :prototype(&) { $_[0]->(3) }
  sub word { my $word = "ab"; $word }
  sub topic { $_ }
  sub capture { $1 }`;

const PROGRAM = String.raw`‹pragma›
  «x» my $x = ‹constant›;
  «y» my $y = 2;
  «u» my $u;
  «w» my $w = 0;
  «g» our $g = 5;
  «a» my @a = (3, 1, 2);
  «b» our @b = (8, 9);
  «h» my %h = (k => 4);
  «r» my $r = \my $z;
  «l» my $l = [5, 6];
  «o» my $o = { k => 7 };
  «c» my $c = sub { 6 };
  «d» my $d;
  «e» our $e;
  «k» my @k;
  $_ = 1;
  «t» tie my $t, 'Probe::Scalar', 3, sub { ‹hook› };
  «t» { my $read = $t }
  «th» tie my %th, 'Probe::Hash', sub { ‹hook› };
  «ta» tie my @ta, 'Probe::Array', sub { ‹hook› };
  «n» my $n = Probe::number(4, sub { ‹hook› });
  ‹handler›
  sub peek { $g }
  sub inner { ‹body +sub› }
  sub outer { ‹body +sub +inner› }
  ‹step +top +inner +outer›
  ‹step +top +inner +outer›
  ‹step +top +inner +outer›
  «x» print 'x=', $x // 'u', "\n";
  «y» print 'y=', $y // 'u', "\n";
  «u» print 'u=', $u // 'u', "\n";
  «w» print 'w=', $w // 'u', "\n";
  «g» print 'g=', $g // 'u', "\n";
  «r» print 'r=', $$r // 'u', "\n";
  «a» out('a', @a);
  «b» out('b', @b);
  «l» out('l', @$l);
  «h» out('h', %h{ sort keys %h });
  «o» out('o', $o->%{ sort keys %$o });
  print '_=', $_ // 'u', "\n";`;

/** The flags for the body of a sub, from which no jump may leave. */
const IN_SUB = "+sub -top -loop";

const STATEMENTS: Grammar = {
  step: ["‹statement›", "‹statement›", "eval { ‹statement› 1 } or print qq(died $@);"],
  statement: [
    "‹statement› ‹statement›",
    "if (‹test›) { ‹statement› } else { ‹statement› }",
    "if (my $v = ‹value -v›) { ‹statement +v› } elsif (‹test -v›) { ‹statement +v› }",
    "{ my $v = ‹value -v›; ‹statement +v› out($v); }",
    "{ my ($v, @rest) = (‹list -v›); ‹statement +v› out($v, @rest); }",
    "for my $v (‹items›) { ‹statement +v +loop -top -grow› out($v); }",
    "for my $v (1 .. 2) { ‹statement +v +loop› }",
    "for (‹items›) { ‹statement +loop -top -grow› }",
    "for (1 .. 2) { ‹statement +loop› }",
    "for $g (‹items›) { ‹statement +loop -top -grow› out(peek()); }",
    "for (my $i = 0; $i < 2; $i++) { ‹statement +loop› ‹place› = $i; }",
    "{ my $i = 2; while ($i--) { ‹statement +loop› } }",
    "{ local ‹local› = ‹value›; ‹statement› }",
    "{ local ‹local›; ‹statement› }",
    "{ local @b = (‹list›); ‹statement -top› out(@b); }",
    "?top { local *g = \\‹variable›; ‹statement -top› }",
    `{ my $code = sub { ‹body ${IN_SUB}› }; ‹statement› out($code->(‹arguments›)); }`,
    `?top $c = sub { ‹body ${IN_SUB} -outer› };`,
    `?top { my $v = ‹value -v›; $c = sub { ‹body ${IN_SUB} +v -outer› }; ‹statement +v› }`,
    `?top { no warnings; local *copy = sub { ‹body ${IN_SUB} -inner -outer -copy› }; ‹statement -top› }`,
    "{ my @codes; for my $v (‹items›) { push @codes, sub { $v .= 'c' } } out(map $_->(), @codes); }",
    "eval { ‹statement› die qq(stop\\n) if ‹test›; ‹statement› 1 } or out('caught');",
    "if ('m7' =~ /(\\d)/) { ‹statement› out($1); }",
    ...where("destructors", [
      "{ my $held = ‹object›; ‹statement› out('end'); }",
      "{ my $held = ‹object›; my $next = ‹object›; ‹statement› }",
      "{ local $e = ‹object›; ‹statement› }",
      "for my $held (‹fresh›, ‹fresh›) { ‹statement +loop› }",
      "if (‹fresh›) { ‹statement› out('in'); }",
      "{ my $weak = ‹object›; weaken $weak if $weak; ‹statement› out(defined $weak); }",
      `sub { my $held = shift; ‹statement ${IN_SUB} -sub› out('in') }->(‹fresh›);`,
      "?top { my $held = ‹object›; $c = sub { $held && 1 }; ‹statement› }",
    ]),
  ],
  "statement.leaf": [
    "",
    "out(‹value›);",
    "out(‹list›);",
    "‹place› = ‹value›;",
    "‹place› = ‹value›;",
    "‹place› ‹assigning› ‹value›;",
    "‹place›‹increment›;",
    "(‹place›, ‹place›) = (‹list›);",
    "‹place› = ‹value› if ‹test›;",
    "$_ .= 'e' for ‹items›;",
    "‹call›;",
    "undef ‹place›;",
    "‹place› =~ s/(\\d)/<$1>/;",
    "?grow push @a, ‹value›;",
    "?sub return ‹value› if ‹test›;",
    "?sub return (‹list›) if ‹test›;",
    "?loop next if ‹test›;",
    "?loop last if ‹test›;",
    ...where("top", [
      "@a = (‹list›);",
      "%h = (k => ‹value›);",
      "$l = [‹list›];",
      "$r = \\‹variable›;",
      "out(shift @a);",
      "delete $h{k};",
      "undef $o;",
    ]),
    // A read that skips FETCH gives the value from before this.
    "?ties tied($t)->{value} = ‹constant›; out($t . ‹value›);",
    ...where("hooks", ["$w = 1;", "out($w + 1);", "$w++;"]),
    ...where("handlers", ["warn qq(note\\n);", "warn '!', ‹value›;", "eval { die '!', ‹value› };"]),
    ...where("destructors", [
      "‹holder› = ‹object›;",
      "‹holder› = ‹object›;",
      "undef ‹holder›;",
      "‹fresh›->name;",
      "out(‹fresh›->name, ‹value›);",
      "push @k, ‹object›;",
      "?top shift @k;",
      "?top @k = ();",
    ]),
  ],
  body: [
    "‹value›",
    "‹statement› ‹value›",
    "‹statement› (‹list›)",
    "my $v = shift; ‹statement +v› ‹value +v›",
    "my ($v) = @_; ‹statement +v› return ‹value +v›",
    "state $v = 1; ‹statement +v› $v++",
    "local $g = ‹value›; ‹statement› peek()",
    "?inner ‹statement› &inner",
    "?inner ‹statement› goto &inner",
  ],
};

const EXPRESSIONS: Grammar = {
  test: [
    "‹value›",
    "!‹value›",
    "‹value› ‹comparison› ‹value›",
    "defined ‹place›",
    "exists $h{n}",
    "‹place› =~ /(\\d)/",
  ],
  value: [
    "(‹value› ‹operator› ‹value›)",
    "(‹value› ‹operator› ‹value›)",
    "(‹place› ‹operator› ‹change›)",
    "(‹value› ‹comparison› ‹value›)",
    "(‹test› ? ‹value› : ‹value›)",
    "‹change›",
    "scalar(‹call›)",
    "‹function›(‹value›)",
    "join('-', ‹list›)",
    "sprintf('%s/%s', ‹value›, ‹value›)",
    "scalar(() = (‹list›))",
    "scalar((‹list›)[‹index›])",
    "scalar(do { ‹statement -top -loop -sub› ‹value› })",
    "scalar(eval { ‹value› })",
    `scalar(call { ‹body ${IN_SUB}› })`,
    "scalar(first { ‹test -sub› } ‹items›)",
    "?destructors (Probe::guard() ? 1 : 0)",
    "?destructors (‹holder› ? 1 : 0)",
  ],
  "value.leaf": [
    "‹constant›",
    "‹place›",
    "‹place›",
    "‹place›",
    '"<‹variable›|‹variable›>"',
    "scalar(@a)",
    "peek()",
    "topic()",
    "capture()",
    "scalar(want())",
  ],
  change: [
    "(‹place› = ‹value›)",
    "(‹place› ‹assigning› ‹value›)",
    "(‹place›‹increment›)",
    "(‹increment›‹place›)",
    "bump(‹place›)",
    "assign(‹place›, ‹value›)",
  ],
  call: [
    "shifted(‹arguments›)",
    "?copy copy(‹arguments›)",
    "all(‹arguments›)",
    "want()",
    "?outer $c->(‹arguments›)",
    `sub { ‹body ${IN_SUB}› }->(‹arguments›)`,
    ...where("inner", ["inner(‹arguments›)", "inner(‹arguments›)", "(\\&inner)->(‹arguments›)"]),
    ...where("outer", ["outer(‹arguments›)", "__PACKAGE__->can('outer')->(‹arguments›)"]),
  ],
  arguments: ["‹place›", "‹place›, ‹value›", "‹list›", "‹items›", ""],
  list: [
    "‹value›, ‹list›",
    "‹list›, ‹change›",
    "‹call›",
    "map({; ‹value -sub› } ‹items›)",
    "grep({; ‹test -sub› } ‹items›)",
    "reverse(‹list›)",
    "(‹test› ? (‹list›) : ‹value›)",
    "@{[ ‹list› ]}",
  ],
  "list.leaf": ["‹value›", "‹value›, ‹value›", "‹items›"],
  /** Lists that `for`, `map` and calls alias. */
  items: [
    "‹place›",
    "‹place›, ‹place›",
    "@a",
    "@b",
    "@$l",
    "@a[0, 1]",
    "@h{'k', 'n'}",
    "‹place›, shifted(‹value›)",
    "?sub @_",
  ],
  place: [
    "‹variable›",
    "‹variable›",
    "‹variable›",
    "‹element›",
    "‹element›",
    "?ties ‹tied›",
    "?ties ‹tied›",
    "?overloads $n",
    "?overloads $n",
    "?sub $_[0]",
  ],
  variable: [...words("$x $x $y $u $g $_"), "?v $v", "?v $v", "?v $v"],
  element: [...words("$a[0] $a[1] $a[4] $b[0] $h{k} $h{n} $$r $l->[1] $o->{k}"), "same($y)"],
  tied: words("$t $t $th{k} $th{n} $ta[0]"),
  local: [...words("$g $g $_ $h{k} $h{n} $a[1] $o->{k}"), "?ties $th{k}"],
  /** A literal that is not a number warns only once in perl, so under warnings a sub gives it. */
  constant: [
    ...words("1 0 2 7 '3' undef()"),
    "?quiet 'ab'",
    "?quiet ''",
    "?handlers scalar(word())",
  ],
  index: words("0 1 -1"),
  operator: words("+ + - . . || && //"),
  assigning: words("+= -= .= ||= &&= //="),
  comparison: words("< == eq lt <=>"),
  increment: words("++ --"),
  function: words("length defined int uc -"),
};

/**
 * Code that runs inside an operator. It may look at anything, but changes only `$w`, which is never
 * that operator's operand: perl may hold a pointer into an operand's string.
 */
const HOOKS: Grammar = {
  hook: ["", "‹look›", "‹look› ‹look›", "$w = '07';", "$w += 0.5; ‹look›"],
  look: [
    "print 'sees ', Probe::text(‹seen›), qq(\\n);",
    "print 'sees ', Probe::text($_), qq(\\n);",
    "'h9' =~ /(\\d)/;",
  ],
  seen: words("$g $y $b[0]"),
  pragma: ["?quiet ", "?handlers use warnings qw(uninitialized numeric misc);"],
  handler: [
    "",
    "?handlers $SIG{__WARN__} = sub { print qq(warned $_[0]); ‹hook› };",
    "?handlers $SIG{__DIE__} = sub { print qq(dying $_[0]); ‹hook› };",
  ],
  fresh: ["Probe::guard()", "Probe::guard(sub { ‹hook› })", "Probe::guard()->self"],
  object: [
    "‹fresh›",
    "‹fresh›",
    "‹holder›",
    "shifted(‹fresh›)",
    "[ ‹fresh› ]",
    "(‹test› ? ‹fresh› : 0)",
  ],
  holder: words("$d $d $e $k[0] $k[1]"),
};

function withFlags(...flags: string[]): Subject {
  return {
    prelude: PRELUDE,
    grammar: { program: [PROGRAM], ...STATEMENTS, ...EXPRESSIONS, ...HOOKS },
    depth: 5,
    flags: ["grow", "copy", ...flags],
  };
}

export const order = withFlags("quiet");
export const magic = withFlags("quiet", "hooks", "ties");
export const overloads = withFlags("quiet", "hooks", "overloads");
export const handlers = withFlags("hooks", "handlers");
export const destructors = withFlags("quiet", "hooks", "destructors");
