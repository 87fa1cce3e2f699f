import { expect, test } from "vitest";
import { NESTING_LIMIT, SIZE_LIMIT } from "../src/parse/index.ts";
import { parseScript } from "./parse/host.ts";
import { run } from "./support/run.ts";

const LONG = 8000;
const each = (part: (n: number) => string, separator = "") =>
  Array.from({ length: LONG }, (_, n) => part(n)).join(separator);
const nested = (open: string, inner: string, close: string, depth: number) =>
  open.repeat(depth) + inner + close.repeat(depth);

const PROGRAMS: Record<string, [source: string, output: string | number]> = {
  elsif: [`my $x = 7777; if (0) {} ${each((n) => `elsif ($x == ${n}) { print ${n} }`)}`, 7777],
  "?:": [`my $x = 7777; print ${each((n) => `$x == ${n} ? ${n} :`)} 0`, 7777],
  ".": [`my $x = "ab"; print length(${each(() => "$x", " . ")})`, 2 * LONG],
  "+": [`my $x = 3; print ${each(() => "$x", " + ")}`, 3 * LONG],
  "||": [`$_ = "7777x"; print $1 if ${each((n) => `$_ eq ${n}`, " || ")} || /(.)$/`, "x"],
  and: [`my $n; ${each(() => "++$n", " and ")}; print $n`, LONG],
  "->": [`my $n; sub step { $n++; shift } main${each(() => "->step")}; print $n`, LONG],
  table: [`my %h = (${each((n) => `k${n} => { n => [${n}] },`)}); print $h{k7777}{n}[0]`, 7777],
  blocks: [nested("if (1) {", "print 1", "}", NESTING_LIMIT - 10), 1],
  brackets: [`print ref ${nested("[", "", "]", NESTING_LIMIT - 10)}`, "ARRAY"],
};

for (const [name, [source, output]] of Object.entries(PROGRAMS)) {
  test.concurrent(`a very long or deep ${name} compiles`, async ({ expect }) => {
    expect(await run([], { input: source })).toEqual({
      status: 0,
      stdout: `${output}`,
      stderr: "",
    });
  });
}

test.each([
  ["(", "+1)"],
  ["{;", "}"],
  ["-", ""],
  ["$x = ", ""],
  ["sub {", "}"],
  ["@{", "}"],
])("nesting %s past the limit is refused", (open, close) => {
  expect(() => parseScript(nested(open, "$x", close, 100_000))).toThrow(
    `Code is nested more than ${NESTING_LIMIT} levels deep at - line 1.`,
  );
});

test("the size limit counts code, and not what follows __DATA__", () => {
  const padding = " ".repeat(SIZE_LIMIT);
  expect(() => parseScript(`${padding} print 1;`)).toThrow("Code is larger than 32 MB");
  expect(parseScript(`print 1;\n__DATA__\n${padding}`).data?.offset).toBe(18);
});
