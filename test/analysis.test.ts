// What analysis proves of a program, before anything is lowered.
import { describe, expect, test } from "vitest";
import { effectsOf } from "../src/analyze/effects.ts";
import { analyze } from "../src/analyze/index.ts";
import { needsOf, needsOwnThread } from "../src/analyze/needs.ts";
import { Effect } from "../src/operations/effects.ts";
import { optimizationsFor } from "../src/operations/optimizations.ts";
import { parseScript } from "./parse/host.ts";

function analyzed(source, setting = "") {
  const program = parseScript(source);
  return { program, facts: analyze(program, () => undefined, optimizationsFor(setting)) };
}

function factsOfX(source, setting = "") {
  const { variables } = analyzed(source, setting).facts;
  return [...variables].find(([{ sigil, name }]) => sigil + name === "$x")[1];
}

/** The names of the effects of the last statement. */
function effects(source) {
  const { program, facts } = analyzed(source);
  const bits = effectsOf(program.body.statements.at(-1).expression, facts);
  return Object.keys(Effect).filter((name) => bits & Effect[name]);
}

describe("cells", () => {
  test.for(["$x + 1", "$x = 2", "$x++", "$x .= 'a'", "my @a = ($x)", "length $x", "$h{$x}"])(
    "%s needs none",
    (use) => expect(factsOfX(`my $x = 1; ${use};`).cellReason).toBeUndefined(),
  );

  test.for([
    "\\$x",
    "unknown($x)",
    "Class->method($x)",
    "$code->($c ? $x : 1)",
    "$_++ for $x",
    "map { $_++ } $x",
    "eval $text",
    "tie $x, 'Class'",
    "pos($x) = 1",
    "unknown($x = 2)",
    "sub lvalue :lvalue { $x }",
  ])("%s needs one", (use) => expect(factsOfX(`my $x = 1; ${use};`).cellReason).toBeDefined());

  test("the general translation gives every variable one", () =>
    expect(factsOfX("my $x = 1; $x + 1;", "off").cellReason).toBeDefined());
});

describe("counters", () => {
  test("one that starts small and steps is", () =>
    expect(factsOfX("my $x = 0; $x++ while $x < 9;").isCounter).toBe(true));

  test.for(["$x *= 2", "$x += $x", "$x = shift", "$x .= 1", "unknown($x)"])("%s is not", (use) =>
    expect(factsOfX(`my $x = 0; ${use};`).isCounter).toBe(false),
  );
});

describe("effects", () => {
  test("a literal and a plain variable have none", () => {
    expect(effects("1;")).toEqual([]);
    expect(effects("my $x = 1; $x;")).toEqual([]);
  });

  test.for(["unknown()", "$object->method", "$code->()", "eval $text", "require Some::Module"])(
    "%s may do anything",
    (code) => expect(effects(`${code};`)).toEqual(expect.arrayContaining(["calls", "writes"])),
  );

  test("a global may be tied", () => expect(effects("$global;")).toContain("ties"));

  test("an operator on an unknown value may be overloaded", () =>
    expect(effects("my $x = shift; $x + 1;")).toContain("hooks"));

  test("a match sets the captures", () => expect(effects("'a' =~ /a/;")).toContain("matches"));
});

describe("what a unit needs", () => {
  const needs = (source) => needsOf(parseScript(source));

  test.for([
    ["counting", "bless []"],
    ["counting", "tie my %h, 'A'"],
    ["counting", "open my $f, '<', 'a'"],
    ["counting", "eval $text"],
    ["counting", "require $file"],
    ["loops", "1 while 1"],
    ["signals", "$SIG{INT} = 'f'"],
    ["signals", "local @SIG{qw(INT TERM)}"],
    ["compiler", "s/a/$b/ee"],
    ["compiler", "&CORE::lc('A')"],
    ["loads", "do $file"],
    ["textBeforeData", "seek DATA, 0, 0;\n__END__\n"],
  ])("%s: %s", ([need, code]) => expect(needs(code)[need]).toBe(true));

  test.for([
    ["counting", "# bless, weaken\nmy $text = 'sub DESTROY { open }'; require 5.006"],
    ["loops", "{ print 'while' }"],
    ["signals", "$SIG{__WARN__} = sub { }"],
    ["compiler", "$VERSION = eval $VERSION; eval { 1 }"],
    ["textBeforeData", "print <DATA>;\n__DATA__\n"],
  ])("no %s: %s", ([need, code]) => expect(needs(code)[need]).toBe(false));

  test("a deep stack, where calls go round in a circle through two units", () => {
    const [there, back] = [needs("sub f { g() }"), needs("sub g { f() }")];
    expect([needsOwnThread([there]), needsOwnThread([there, back])]).toEqual([false, true]);
  });
});
