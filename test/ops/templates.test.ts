// Mutated templates must give a result or a Perl error, never a JavaScript one.
import { expect, test } from "vitest";
import { catchDie, Death, Text } from "../../runtime/core/index.ts";
import { pack, sprintf, unpack } from "../../runtime/ops/index.ts";
import { Random, words } from "../property/random.ts";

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

function mutate(seeds: string[], random: Random) {
  const alphabet = [...seeds.join(""), " ", "#", "\n", "\0", "\xff", "99999999999999999999"];
  let text = random.pick(seeds);
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    const at = random.below(text.length + 1);
    const inserted = random.below(3) === 0 ? "" : random.pick(alphabet);
    text = text.slice(0, at) + inserted + text.slice(at + random.below(2));
  }
  return text;
}

function internalErrors(seeds: string[], run: (template: string, random: Random) => unknown) {
  const random = new Random(1);
  const errors = [];
  for (let round = 0; round < 5000; round++) {
    const template = mutate(seeds, random);
    try {
      run(template, random);
    } catch (error) {
      if (!(error instanceof Death)) errors.push(`${template}: ${error}`);
    }
  }
  return errors;
}

function someValues(random: Random) {
  return Array.from({ length: random.below(6) }, () => random.pick(VALUES));
}

test("pack survives mutated templates", () => {
  expect(
    internalErrors(PACK_TEMPLATES, (text, random) => pack([text, ...someValues(random)])),
  ).toEqual([]);
});

test("unpack survives mutated templates", () => {
  const data = [
    "",
    "\0\0\0\x02abcdefgh\x81\x01",
    "\x03\0\0\0\0\0\0\0\xff",
    new Text("\0\0\0\x01Ā\u{1f600}"),
  ];
  expect(internalErrors(PACK_TEMPLATES, (text, random) => unpack(text, random.pick(data)))).toEqual(
    [],
  );
});

test("sprintf survives mutated formats", () => {
  expect(internalErrors(FORMATS, (text, random) => sprintf([text, ...someValues(random)]))).toEqual(
    [],
  );
});

test("a template nested too deeply is refused", () => {
  const template = `${"(".repeat(50_000)}a${")".repeat(50_000)}`;
  expect(catchDie(() => pack([template]))?.value).toMatch(/^Too deeply nested/);
});
