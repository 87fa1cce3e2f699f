import { expect, test } from "vitest";
import { CompileError } from "../../src/diagnostics/diagnostic.ts";
import { renderDiagnostic } from "../../src/diagnostics/render.ts";
import { parseScript } from "./host.ts";

function errorOf(source: string): CompileError {
  try {
    parseScript(source);
  } catch (error) {
    if (error instanceof CompileError) return error;
    throw error;
  }
  throw new Error("It compiled");
}

// Each message is the first line that perl prints.
test.each([
  ["print 1 +;", 'syntax error at - line 1, near "+;"'],
  ["my %h = (a => 1; 1;", 'syntax error at - line 1, near "1;"'],
  [
    "use strict; $total = 1;",
    'Global symbol "$total" requires explicit package name (did you forget to declare "my $total"?) at - line 1.',
  ],
  [
    "use strict; my $x = Word;",
    'Bareword "Word" not allowed while "strict subs" in use at - line 1.',
  ],
  ['print "abc;', "Can't find string terminator '\"' anywhere before EOF at - line 1."],
  ["sub f { 1", "Missing right curly or square bracket at - line 1, at end of line"],
  ["1 = 2;", 'Can\'t modify constant item in scalar assignment at - line 1, near "2;"'],
  ["sub f($) {} f(1, 2);", 'Too many arguments for main::f at - line 1, near "2)"'],
  ["my $x; local $x;", "Can't localize lexical variable $x at - line 1."],
  ["my @a; @a->[0];", "Can't use an array as a reference at - line 1."],
  ["my $!;", 'Can\'t use global $! in "my" at - line 1, near "my $!"'],
  ["print <<END;\ntext\n", 'Can\'t find string terminator "END" anywhere before EOF at - line 1.'],
  ["$_ = 1;\n=======\n", 'Version control conflict marker at - line 2, near "======="'],
  ["print 09;", "Illegal octal digit '9' at - line 1, at end of line"],
  ["push $list, 1;", 'Experimental push on scalar is now forbidden at - line 1, near "1;"'],
  ["tr/z-a//;", 'Invalid range "z-a" in transliteration operator at - line 1.'],
])("refuses %j", (source, message) => {
  expect(errorOf(source).message.split("\n")[0]).toBe(message);
});

test.each([
  ["my $x; my $x;", '"my" variable $x masks earlier declaration in same scope at - line 1.'],
  ["my $x; $x =+ 1;", "Reversed += operator at - line 1."],
  ["my $x; 1 if $x = 1;", "Found = in conditional, should be == at - line 1."],
  ["sub outer { my $x; sub inner { $x } }", 'Variable "$x" will not stay shared at - line 1.'],
  ["f(1); sub f($) {}", "main::f() called too early to check prototype at - line 1."],
  ["$typo = 1;", 'Name "main::typo" used only once: possible typo at - line 1.'],
  ["my @a; print length(@a);", 'length() used on @a (did you mean "scalar(@a)"?) at - line 1.'],
  [
    "my ($x, $y); print $x & 1 == $y;",
    "Possible precedence problem on bitwise & operator at - line 1.",
  ],
  ["my @a; print @a[0];", "Scalar value @a[0] better written as $a[0] at - line 1."],
])("warns of %j", (source, message) => {
  const warnings: string[] = [];
  parseScript(source, warnings);
  expect(warnings).toEqual([`${message}\n`]);
});

test("a diagnostic points at the source", () => {
  const { diagnostics, source } = errorOf("use strict;\nprint Total + 1, Word;\n");
  expect(renderDiagnostic(diagnostics.at(-1)!, source, "sum.pl").split("\n")).toEqual([
    'sum.pl:2:18: error: Bareword "Word" not allowed while "strict subs" in use',
    " 2 | print Total + 1, Word;",
    "   |                  ^^^^",
    "   = Quote it if it is a string, or add parentheses if it is a call.",
    "",
  ]);
});
