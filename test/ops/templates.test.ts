// Mutated templates must give a result or a Perl error, never a JavaScript one.
import fc from "fast-check";
import { expect, test } from "vitest";
import { catchDie, Death, Text } from "../../runtime/core/index.ts";
import { pack, sprintf, unpack } from "../../runtime/ops/index.ts";
import { words } from "../property/grammar.ts";

const PACK_TEMPLATES = words(
  `A3Z*n/a* (vC)2@9x!4 U0W*C0U %32b*X[N]. (s<l>)*w2 u6H*h3 C/(a2)P4p D.!2@!1f`,
);
const FORMATS = words(`%-10s|%05d %2$*1$.*f %#*v02x %+.3e%%%c %#.0a%hhd %lld%n%p %.17g%#o`);
const VALUES = [
  undefined,
  0,
  3,
  -1,
  1.5,
  300,
  NaN,
  2n ** 63n,
  "",
  "ab\0\xff",
  new Text("\u{1f600}é"),
];

/** One of the templates, with up to three characters inserted, replaced or deleted. */
function mutations(seeds: string[]) {
  const alphabet = [...seeds.join(""), " ", "#", "\n", "\0", "\xff", "99999999999999999999"];
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(1),
    fc.oneof(fc.constant(""), fc.constantFrom(...alphabet)),
  );
  return fc
    .tuple(fc.constantFrom(...seeds), fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([seed, edits]) =>
      edits.reduce((text, [place, removed, inserted]) => {
        const at = place % (text.length + 1);
        return text.slice(0, at) + inserted + text.slice(at + removed);
      }, seed),
    );
}

function expectOnlyPerlErrors<T>(
  seeds: string[],
  operands: fc.Arbitrary<T>,
  run: (template: string, operand: T) => unknown,
) {
  const property = fc.property(mutations(seeds), operands, (template, operand) => {
    try {
      run(template, operand);
    } catch (error) {
      if (!(error instanceof Death)) throw error;
    }
  });
  expect(() => fc.assert(property, { seed: 1, numRuns: 5000 })).not.toThrow();
}

const someValues = fc.array(fc.constantFrom(...VALUES), { maxLength: 5 });

test("pack survives mutated templates", () => {
  expectOnlyPerlErrors(PACK_TEMPLATES, someValues, (text, values) => pack([text, ...values]));
});

test("unpack survives mutated templates", () => {
  const data = fc.constantFrom<string | Text>(
    "",
    "\0\0\0\x02abcdefgh\x81\x01",
    "\x03\0\0\0\0\0\0\0\xff",
    new Text("\0\0\0\x01Ā\u{1f600}"),
  );
  expectOnlyPerlErrors(PACK_TEMPLATES, data, unpack);
});

test("sprintf survives mutated formats", () => {
  expectOnlyPerlErrors(FORMATS, someValues, (text, values) => sprintf([text, ...values]));
});

test("a template nested too deeply is refused", () => {
  const template = `${"(".repeat(50_000)}a${")".repeat(50_000)}`;
  expect(catchDie(() => pack([template]))?.value).toMatch(/^Too deeply nested/);
});
