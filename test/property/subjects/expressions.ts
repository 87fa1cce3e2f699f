// Expressions about numbers, strings and context, and short runs of aliasing and destruction.
import { words } from "../grammar.ts";
import type { Subject } from "../subject.ts";

export const numbers: Subject = {
  prelude: "sub v { $_[0] }",
  depth: 4,
  grammar: {
    sample: ["‹number›", "‹number›", "‹number›", "use integer; ‹number›"],
    number: [
      "(‹number› ‹arithmetic› ‹number›)",
      "(‹number› ‹arithmetic› ‹number›)",
      "(‹number› ‹comparison› ‹number›)",
      "(v(0 + ‹number›) ‹bitwise› ‹number›)",
      "(‹number› ‹shift› ‹small›)",
      "(‹small› ** ‹small›)",
      "((‹word› * ‹word› + ‹word›) % ‹word›)",
      "((‹word› * ‹word› + ‹word›) & ‹mask›)",
      "(((‹word› << ‹small›) | (‹word› >> ‹small›)) & ‹mask›)",
      "(~‹word› & ‹word›)",
      "‹function›(‹number›)",
      "do { my $n = ‹number›; $n ‹arithmetic›= ‹number›; $n }",
      "do { my $n = ‹number›; $n‹step›; $n }",
      "sprintf('‹format›', ‹number›)",
    ],
    "number.leaf": ["‹literal›", "v(‹literal›)", "v('‹literal›')", "‹small›"],
    literal:
      words(`0 1 -1 2 7 -13 255 0.5 -2.5 0.1 1e-7 3.75 65536 2147483647 -2147483648 4294967296
      999999999999999 1e15 1000000000000000 9007199254740993 9223372036854775807 -9223372036854775808
      18446744073709551615 1e19 1e300`),
    word: words("0 3 (-5) 2.5 16777619 1103515245 2147483648 4294967295 4294967296 68719476735"),
    mask: words("0xff 0x7fffffff 0xffffffff"),
    small: words("0 1 2 3 5 10 31 32 63 64 (-1) (-3)"),
    arithmetic: words("+ - * / %"),
    comparison: words("< <= == != <=>"),
    bitwise: words("& | ^"),
    shift: words("<< >>"),
    step: words("++ --"),
    function: words("int abs - !"),
    format: words("%d %u %.2f %g %.3e %s"),
  },
};

export const strings: Subject = {
  prelude: "sub v { $_[0] }",
  depth: 4,
  grammar: {
    sample: ["‹string›", "use feature 'unicode_strings'; ‹string›"],
    string: [
      "(‹string› . ‹string›)",
      "(v(‹string›) x ‹offset›)",
      "(‹string› ‹comparison› ‹string›)",
      "‹function›(‹string›)",
      "scalar(reverse(‹string›, ‹string›))",
      "substr(‹string›, ‹offset›)",
      "substr(‹string›, ‹offset›, ‹offset›)",
      "‹search›(‹string›, ‹string›, ‹offset›)",
      "join(‹string›, ‹string›, ‹string›)",
      "sprintf('‹format›', ‹string›)",
      "(v(‹string›) =~ ‹tr›r)",
      "scalar(unpack('‹template›', ‹string›))",
      "pack('‹template›', ‹string›)",
      "do { my $s = ‹string›; ‹edit›; $s }",
    ],
    "string.leaf": ["‹literal›", "v(‹literal›)"],
    literal:
      words(String.raw`"" "a" "Az" "zz9" "abcabc" "0" "007" "a\n" "x\0y" "\xe9\xdf" "\x{100}b"
      "\x{1f600}a\x{1f600}" "\N{U+e9}" 12 1.5`),
    edit: [
      "$s .= ‹string›",
      "$s++",
      "chop $s",
      "chomp $s",
      "$s =~ ‹tr›",
      "substr($s, ‹offset›, ‹offset›) = ‹string›",
      "substr($s, ‹offset›, ‹offset›, ‹string›)",
      "for (substr $s, ‹offset›, ‹offset›) { $_ = ‹string›; $_ .= '!' }",
      "vec($s, 3, 4) = 9",
      "utf8::encode($s)",
    ],
    offset: words("0 1 1 2 3 -1 -2 9"),
    comparison: words("eq lt ge cmp"),
    function: words("lc uc ucfirst lcfirst length ord quotemeta"),
    search: words("index rindex"),
    format: words("%s %5s %-4s| %.2s %vd"),
    template: words("a2 A4 Z3 a* A*"),
    tr: words(String.raw`tr/a-c/A-C/ tr/a-z//cd tr/a-z/x/s tr/a/\x{100}/ tr/\x{100}-\x{20000}/?/`),
  },
};

export const context: Subject = {
  prelude: `
    our (@a, %h, @seen);
    sub want { push @seen, wantarray // 'void'; wantarray ? (7, 8) : 9 }
    sub none { return }
    sub reset_all { @a = (3, 1, 2); %h = (k => 5); @seen = () }`,
  depth: 3,
  grammar: {
    sample: [
      "reset_all(); my @r = ‹any›; (@r, '|', @seen)",
      "reset_all(); my $r = ‹any›; ($r, '|', @seen)",
      "reset_all(); ‹any›; @seen",
    ],
    any: [
      "(‹any›, ‹any›)",
      "scalar(‹any›)",
      "(‹any› ? ‹any› : ‹any›)",
      "(‹any› ‹logical› ‹any›)",
      "(‹any›)[‹index›]",
      "(‹any›, ‹any›)[‹index›, ‹index›]",
      "do { 1; ‹any› }",
      "eval { ‹any› }",
      "sub { ‹any› }->()",
      "sub { return ‹any› }->()",
      "sub { @_ }->(‹any›)",
      "sub { if (‹any›) { ‹any› } else { ‹any› } }->()",
      "(() = ‹any›)",
      "(my ($x, $y) = ‹any›)",
      "(my @copy = ‹any›)",
      "@{[ ‹any› ]}",
      "map({; ‹any› } 1, 2)",
      "grep({ $_ } ‹any›)",
      "reverse(‹any›, 4)",
      "join('-', ‹any›)",
      "((‹any›, 6) x 2)",
      "!(‹any›)",
    ],
    "any.leaf": words(`0 1 'x' undef () want() want() none() @a $#a @a[0,1] %h keys(%h) @h{'k','z'}
      %a[1] "@a"`),
    logical: words("&& || //"),
    index: words("0 1 -1 5"),
  },
};

export const aliasing: Subject = {
  prelude: `
    sub bump { $_ .= '+' for @_ }
    sub first { $_[0] = 'f' }
    sub swap { @_[0, 1] = @_[1, 0] }
    sub same :lvalue { $_[0] }
    sub copy { my ($value) = @_; $value .= 'c' }`,
  depth: 3,
  grammar: {
    sample: [
      `my ($x, $y) = (1, 2); my @a = (3, 4, 5); my %h = (k => 6); my $r = \\my $z;
       ‹step›; ‹step›; ‹step›;
       ($x, $y, $$r, '|', @a, '|', map { $_, $h{$_} } sort keys %h)`,
    ],
    step: [
      "‹place› = ‹place›",
      "‹place› .= ‹place›",
      "(‹place›, ‹place›) = (‹place›, ‹place›)",
      "(‹place› = ‹place›) .= 'a'",
      "$r = \\‹place›",
      "bump(‹places›)",
      "first(‹places›)",
      "copy(‹place›)",
      "swap(‹place›, ‹place›)",
      "same(‹place›) = 's'",
      "$_ .= 'l' for ‹places›",
      "for my $v (‹places›) { $r = \\$v; ‹place› .= 'v' }",
      "map { $_ .= 'm' } ‹places›",
      "$_ .= 'g' for grep { defined } ‹places›",
      "@a = (‹places›, @a)",
      "($x, @a) = (‹places›)",
      "push @a, ‹place›",
      "shift @a",
      "splice @a, 1, 1, ‹place›, 0",
      "delete $h{k}",
      "{ local $h{k} = ‹place›; ‹place› .= 'b' }",
      "sub { ‹place› .= 'c' }->()",
    ],
    place: [...words("$x $y $a[0] $a[1] $a[4] $h{k} $h{n} $$r"), "($y ? $x : $a[2])"],
    places: ["‹place›", "‹place›, ‹place›", "@a", "@a[0, 2]", "@h{'k', 'n'}"],
  },
};

// Each statement drops one object at most, as perl does not define the order among several.
export const destruction: Subject = {
  prelude: `
    use Scalar::Util 'weaken';
    our (@log, $serial, $g);
    «make» sub DESTROY { push @log, "-$_[0][0]" }
    sub make { bless [ ++$serial ] }
    sub pass { my $object = shift; $object }
    sub ignore { push @log, 'in'; return }
    sub mark { push @log, '.' }`,
  depth: 4,
  grammar: {
    sample: [
      `(@log, $serial) = (); my ($x, $y, @a, %h, $r, $c);
       ‹steps›; ‹steps›; undef $g; mark(); my @result = @log`,
    ],
    steps: ["‹step›; mark(); ‹step›; mark(); ‹step›; mark()"],
    step: [
      "‹place› = ‹object›",
      "‹place› = ‹object›",
      "‹place› = ‹object›",
      "{ my $t = ‹object›; ‹step›; mark() }",
      "if (my $t = ‹object›) { mark() }",
      "for my $t (make()) { ‹step›; mark() }",
      "for (1, 2) { my $t = make(); next if $_ == 1; mark() }",
      "eval { my $t = ‹object›; mark(); die }",
      "sub { my $t = shift; ‹step›; mark() }->(make())",
      "{ local $g = ‹object›; mark() }",
      "{ my $t = ‹object›; $c = sub { $t } }",
      "{ my $w = ‹object›; weaken $w; push @log, defined $w }",
    ],
    "step.leaf": [
      "‹place› = make()",
      "undef ‹place›",
      "‹place› = 0",
      "ignore(‹object›)",
      "push @a, ‹object›",
      "pop @a",
      "delete $h{k}",
      "undef $r",
      "undef $c",
    ],
    object: ["make()", "make()", "pass(make())", "‹place›", "pass(‹place›)", "[ make() ]"],
    place: words("$x $y $a[0] $h{k} $r->{k} $g"),
  },
};
