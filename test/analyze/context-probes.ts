// Perl with `p()` in one operand position. The sub `p` records `wantarray` and dies, so the operator
// around it never runs.
import { spawnSync } from "node:child_process";
import { BUILTINS } from "../../src/operations/builtins.ts";
import { OPERATORS } from "../../src/operations/operators.ts";

export const PRELUDE = `sub one($) {} sub two($$) {} sub rest($@) {} sub topical(_) {} sub either(+) {} sub handle(*) {}
sub place(\\$) {} sub places(\\[$@]) {} sub block(&@) { $_[0]->() } sub plain {}
use feature ':all';
`;

/** In each, every `X` in turn is the probe. The others are `$t`, which is true; `$f` is false. */
const CONSTRUCTS = String.raw`
X
X; 1
X; sub later {}
X; use strict
X; ;
X; LABEL:
X; package Other;
X; BEGIN {}
X; my sub later {}
X, X, X
(X)
(X, X); 1
$x = (X, X)
$x = (X, (X, X), X)
$x = (X, ())
@x = (X, X)
return X
return X, X
return (X); 1
$x = do { return X }; 1
@x = map { return X } 1; 1
X && X
X || 1
$f || X
X // 1
$u // X
X and X
$f or X
X xor X
$x = X && X
@x = X && X
X && X; 1
if (X && X) {}
if ($f || X) {}
X ? X : 0
$f ? 0 : X
$x = X ? X : 0
@x = X ? X : 0
X ? X : 0; 1
$x = $t ? (X, X) : 0
!X
not X
not(X, X)
- X
~X
~.X
X++
--X
X <= X <= X
X .. X
@x = X .. X
$x = X ... 1
$x = X .. X
(X) x X
(X, X) x 2
$x = (X) x 2
$x = (X, X) x 2
@x = (X, X) x X
@x = X x 2
(X) x 2; 1
(X, X) x 2; 1
X = 1
$x = X
my $x = X
my ($x) = X
my @x = X
my %x = X
our $x = X
local $x = X
local ($x) = X
local @x = X
state $x = X; 1
state @x = X; 1
($x) = X
() = X
(X) = 1
($x, X) = 1
@x[0] = X
@x{0} = X
$x[0] = X
$#x = X
*x = X
@$t = X
($t ? $x : $y) = X
($t ? @x : @y) = X
($t ? X : $y) = 1
substr($t, 0) = X
keys(%x) = X
\$x = X
\@x = X
\(@x) = X
\($x) = X
X ||= 1
$f ||= X
$t &&= X
$u //= X
($x) += X
(X) += 1
(X) x= 2
\X
\(X)
\(X, X)
$x = \X
$x = \(X, X)
\X; 1
[X, X]
+{ X, X }
$x[X]
$x[X, X]
$x{+X}
$x{+X, X}
@x[X, X]
@x{+X, X}
%x[X]
%x{+X}
$x = @x[X, X]
(X, X)[X, X]
$x = (X, X)[X]
X->[0]
X->{a}
X->@*
X->$#*
X->@[0]
X->()
X->plain
X->$t
main->plain(X, X)
main->SIGIL{\X}
new { +X } 1
$t->(X)
&{+X}()
&{+X}
SIGIL{+X}
@{+X}
%{+X}
*{+X}
*x{+X}
$#{+X}
@{; X; X }
local $x{+X}
local @x{+X}
delete $x{+X}
delete @x{+X}
delete local $x{+X}
exists $x[X]
exists &{+X}
defined &{+X}
"@{[ X ]}"
"SIGIL{\ X }"
"$x[X]"
"@x[X]"
plain(X, X)
plain X
one(X)
one X
one((X, X))
&one(X)
two(X, X)
rest(X, X)
topical(X)
either(X)
handle(X)
place(X)
places(X)
main->one(X)
block {} X
print X, X
print { +X } 1
print STDOUT X
printf X, X
say X
system { +X } "true"
exec { +X } "true"
select(X, X, X, X)
scalar(X, X)
chomp(X, X)
map { X; X } X
map X, X
map +(X, X), 1
$x = map { +X } X
map { +X } X; 1
map { if ($t) { X } } 1
grep { X; X } X
grep X, X
grep +(X, X), 1
grep { +X } X; 1
@x = sort { X; X } 1, 2
@x = sort { return X } 1, 2
@x = sort { return X, X } 1, 2
sort(+X, X)
$x = sort(X)
split X, X, X
split /a/, X
X =~ X
X !~ /a/
X =~ /a/g
X =~ s/a/b/
X =~ s/a/b/r
X =~ tr/a/b/
$t =~ s/1/X; X/er
$t =~ s/1/X, X/er
$t =~ s/1/X/eer
$t =~ s/1/return X/er
$t =~ /(?{ X; X })/
$t =~ /(??{ X })/
$t =~ /(?{ return X })/
$t =~ /(?{ X, X })/
$t =~ /SIGIL{\X}/
-e X
-f -r X
readline X
glob X
require(X)
do(X)
eval X
evalbytes X
goto(X)
next(X)
do { X; X }
$x = do { X; X }
$x = do { X, X }
@x = do { X; X }
do { X }; 1
$x = do { if ($t) { X, X } }
$x = do { { X, X } }
$x = do { for (1) { X } }
@x = do { for (1) { X } }
$x = do { while ($t) { X } }
@x = do { while ($t) { X } }
eval { X; X }
eval { X }; 1
$x = eval { X }
$x = eval { X, X }
@x = eval { X }
eval { return X }
eval { return X }; 1
$x = eval { return X }
$x = eval { return X, X }
$x = eval { return (X) x 2; 1 }
@x = eval { return X; 1 }
if (eval { return X }) {}
if (X) { X; X }
if ($t) { X } 1
if ($f) {} elsif (X) { X }
if ($f) {} else { X }
unless (X) {}
unless ($f) { X }
X if X
X unless $f
X if $t; 1
{; X; X }
{; X } 1
{; X } continue { X }
package Other { ::X }
while (X) { X }
while ($t) {} continue { X }
until (X) {}
X while X
do { X } while X
do { X } until $t
for (X; X; X) { X }
for (X, X) { X }
for my $x (X) { X } 1
for my ($x, $y) (X) { X }
for (1) {} continue { X }
X for X
try { X; X } catch ($e) {}
try { X } catch ($e) {} 1
try { die } catch ($e) { X }
try { return X } catch ($e) {} 1
try { X } catch ($e) {} finally { X }
$x = do { try { X, X } catch ($e) {} }
@x = do { try { die } catch ($e) { X } }
defer { X }
defer { X } 1
defer { X; 1 } 1
$x = do { defer { X } 1 }
@x = do { defer { X } }
X while $t; 1
$x = do { X while $t }
@x = do { X while $t }
$x = do { do { X } while $t }
@x = do { do { X } while $t }
do { X } while $t; 1
{; X } continue { X } 1
$x = do { {; X } continue { X } }
@x = do { {; X } continue { X } }
try { die } catch ($e) { X } 1
try { X } catch ($e) {} finally { X } 1
$x = do { try { X } catch ($e) {} finally { X } }
$x = do { try { X } catch ($e) {} 1 }
@x = do { try { X } catch ($e) {} }
$x = eval { try { X } catch ($e) {} 1 }
given (1) { X } 1
$x = do { given (1) { X } }
for (1) { default { X } 1 } 1
$x = do { for (1) { when (1) { X } } }
$x = do { (X) x 2 }
@x = do { (X) x 2 }
if ((X, X) x 2) {}
given (X) { X }
given (1) { when (X) { X } }
given (1) { when (1) { X } 1 }
given (1) { when (1) { X, X } 1 }
given (1) { when (1) { X } } 1
given (1) { default { X } }
given (1) { X when 1; 1 }
$x = do { given (1) { when (1) { X } 1 } }
$x = do { given (1) { when (1) { X, X } 1 } }
@x = do { given (1) { when (1) { X } 1 } }
@x = do { given (1) { if ($t) { when (1) { X } } 1 } }
for (1) { when (1) { X } }
for (1) { when (1) { X } 1 } 1
sub ($x = X) {}->()
BEGIN { X }
UNITCHECK { X }
use strict X
`;

/** An operand of each kind that `Builtin.operands` has: the probe, and a harmless other. */
const OPERANDS: Record<string, [probe: string, other: string]> = {
  A: ["@{+p()}", "@x"],
  H: ["%{+p()}", "%x"],
  C: ["%{+p()}", "%x"],
  R: ["p()", "$x"],
};

function builtinProbes(name: string, operands: string): string[] {
  if (name === "delete" || name === "exists") return [`${name}($x{+p()})`];
  const letters = [...operands.replace(";", "").replace("@", "@@")];
  return letters.map((_, probed) => {
    const args = letters.map(
      (letter, index) => (OPERANDS[letter] ?? ["p()", "$t"])[index === probed ? 0 : 1],
    );
    return `${name}(${args.join(", ")})`;
  });
}

function eachPosition(construct: string): string[] {
  const pieces = construct.replaceAll("SIGIL", "$").split(/\bX\b/);
  return pieces.slice(1).map((_, probed) =>
    pieces.reduce((code, piece, index) => {
      const other = code.endsWith("::") ? "t" : "$t";
      return code + (index - 1 === probed ? "p()" : other) + piece;
    }),
  );
}

export function probes(): string[] {
  const operators = Object.keys(OPERATORS).flatMap((operator) => {
    const assigns = !/^(?:[a-wyz]|[<>=!]=|[<>]$|~~)/.test(operator);
    return [`X ${operator} X`, ...(assigns ? [`X ${operator}= X`] : [])];
  });
  const constructs = [...operators, ...CONSTRUCTS.trim().split("\n")];
  const builtins = Object.entries(BUILTINS).flatMap(([name, { operands }]) =>
    builtinProbes(name, operands),
  );
  return [...new Set([...constructs.flatMap(eachPosition), ...builtins])];
}

const RECORDER = String.raw`
no warnings;
sub p :lvalue { $::seen //= wantarray ? "list" : defined wantarray ? "scalar" : "void"; die "stop\n" }
while (my $probe = <STDIN>) {
    chomp $probe;
    my @answers = map {
        local ($::seen, $t, $f, $u, $x, @x, %x) = (undef, 1, 0);
        my $code = eval "sub { $probe\n}";
        my $fault = $@;
        my $call = $_;
        local $_;
        eval { $call == 0 ? $code->() : $call == 1 ? (my $one = $code->()) : (my @all = $code->()); 1 };
        $::seen // "unseen: " . ($fault || $@) =~ tr/\n/ /r;
    } 0 .. 2;
    print STDOUT "@answers\t$probe\n";
}`;

/** For each probe, a line: its context when the sub around it is called in void, scalar and list context. */
export function askPerl(): string {
  const input = `${probes().join("\n")}\n`;
  return spawnSync("perl", ["-e", PRELUDE + RECORDER], { input, encoding: "utf8" }).stdout;
}
