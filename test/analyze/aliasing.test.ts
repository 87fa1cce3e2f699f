// Perl is the check on each verdict: a sub that "can" has changed one of ARGUMENTS, and one that
// "cannot" has changed none. That test is skipped where there is no perl.
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { Aliasing } from "../../src/analyze/aliasing.ts";
import { findContexts } from "../../src/analyze/context.ts";
import { parentsIn } from "../../src/parse/walk.ts";
import { parseScript } from "../parse/host.ts";

const PRELUDE = `use strict; our ($x, @x, $code);
sub bump { $_[0]++ } sub second { $_[1]++ } sub reads { "@_" } sub first(&@) {}`;

/** The answer, the body of a sub, and the place that decides. */
const CASES = String.raw`
can | $_[0] = 5 | $_[0] = 5
can | ($x, $_[1]) = (7, 8) | ($x, $_[1]) = (7, 8)
can | @_[0, 1] = (7, 8) | @_[0, 1] = (7, 8)
can | $_[0] =~ s/a/b/ | $_[0] =~ s/a/b/
can | $_[0] =~ tr/a/b/ | $_[0] =~ tr/a/b/
can | scalar($_[0] =~ /a/g) | $_[0] =~ /a/g
can | chomp @_ | chomp @_
can | undef $_[0] | undef $_[0]
can | substr($_[0], 0, 1) = "z" | substr($_[0], 0, 1) = "z"
can | substr $_[0], 0, 1, "z" | substr $_[0], 0, 1, "z"
can | open $_[0], "<", \"" | open $_[0], "<", \""
can | s/a/b/ for @_ | s/a/b/
can | for my $item (reverse @_) { $item .= "z" } | $item .= "z"
can | map { $_++ } @_ | $_++
can | $_++ for grep { 1 } @_ | $_++
can | $_++ for shift | $_++
can | $_++ for sort @_ | $_++
can | $_++ for splice @_, 0, 1 | $_++
can | $_++ for do { $_[0] } | $_++
can | ($x ? $x : $_[0]) = 5 | ($x ? $x : $_[0]) = 5
can | $_[0]{name} | $_[0]{name}
can | push @{ $_[0] }, 1 | push @{ $_[0] }, 1
can | bump(@_) | bump(@_)
can | bump($_[0]) | bump($_[0])
can | &bump | &bump
can | goto &bump | goto &bump
can | eval { $_[0]++ } | $_[0]++
unknown | second($_[0], $x) | second($_[0], $x)
unknown | reads(@_) | reads(@_)
unknown | elsewhere(@_) | elsewhere(@_)
unknown | &$code | &$code
unknown | goto $code | goto $code
unknown | shift->method | shift->method
unknown | $x = \$_[0] | \$_[0]
unknown | $x = \@_ | \@_
unknown | eval $x | eval $x
unknown | do $x | do $x
unknown | reads() for @_ | reads()
unknown | first { $_[0]++ } 1 | first { $_[0]++ } 1
unknown | @_ = (1); $_[0]++ | @_ = (1)
unknown | no strict; *x = *_ | *_
unknown | our @other; BEGIN { *other = *_ } $other[0] = 1 | @other
cannot | 1 |
cannot | my ($one, $two) = @_; $one++ | my ($one, $two) = @_
cannot | my $one = shift; $one =~ s/a/b/; bump($one) | my $one = shift
cannot | $_[0] + $_[1] | $_[0]
cannot | $_[0] =~ s/a/b/r | $_[0]
cannot | $_[0] =~ tr/a// | $_[0]
cannot | $x += $_ for @_ | $x += $_ for @_
cannot | for (@_) { $_++ for @x } | for (@_) { $_++ for @x }
cannot | $_++ for map { $_ } @_ | map { $_ } @_
cannot | @_ = (1, 2); push @_, 3 | @_ = (1, 2)
cannot | bump(scalar @_) | scalar @_
cannot | @x = @{ $_[0] } | $_[0]
cannot | @x = sort { $a cmp $b } @_ | sort { $a cmp $b } @_
cannot | sub { $_[0]++ }->($x) |
`
  .trim()
  .split("\n")
  .map((line) => line.split(/ \|(?: |$)/));

test.for(CASES)("%s: %s", ([answer, body, place]) => {
  const source = `${PRELUDE} sub subject { ${body} }`;
  const program = parseScript(source);
  const aliasing = new Aliasing(parentsIn(program), findContexts(program, "void"));
  const verdict = aliasing.ofSub(program.body.statements.at(-1) as never);
  expect(verdict.answer).toBe(answer);
  expect(verdict.place ? source.slice(verdict.place.start, verdict.place.end) : "").toBe(place);
});

const ARGUMENTS = String.raw`[undef, undef], ["a\n", "b\n"], [[], {}]`;
const hasPerl = spawnSync("perl", ["-e", "1"]).status === 0;

test.skipIf(!hasPerl)("perl bears out each can and cannot", () => {
  const decided = CASES.filter(([answer]) => answer !== "unknown");
  const program = `${PRELUDE}
    sub state_of { join ",", map { ($_ // "undef") . (pos // "") } @_ }
    for my $sub (${decided.map(([, body]) => `sub { ${body} }`).join(",\n")}) {
      my $changes = grep {
        my ($one, $two) = @$_;
        my $before = state_of($one, $two);
        local ($x, @x);
        eval { $sub->($one, $two) };
        $before ne state_of($one, $two);
      } ${ARGUMENTS};
      print $changes ? "can\\n" : "cannot\\n";
    }`;
  const answers = spawnSync("perl", { input: program, encoding: "utf8" }).stdout.split("\n");
  expect(decided.map(([, body], index) => [answers[index], body])).toEqual(
    decided.map(([answer, body]) => [answer, body]),
  );
});

test.for([
  ["$_++ for values %x", "can"],
  ["$_++ for sort keys %x", "cannot"],
  ["$_++ for 1 .. 3", "cannot"],
  ["$_++ for keys %x, @x", "can"],
])("%s: %s change the originals", ([source, answer]) => {
  const program = parseScript(source);
  const aliasing = new Aliasing(parentsIn(program), findContexts(program, "void"));
  expect(aliasing.ofIteration(program.body.statements[0] as never).answer).toBe(answer);
});

test("a very long chain of calls is unknown", () => {
  const subs = Array.from({ length: 3000 }, (_, n) => `sub f${n} { f${n + 1}(@_) }`);
  const program = parseScript(subs.join("\n"));
  const aliasing = new Aliasing(parentsIn(program), findContexts(program, "void"));
  expect(aliasing.ofSub(program.body.statements[0] as never).answer).toBe("unknown");
});
