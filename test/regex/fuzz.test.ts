import { expect, test } from "vitest";
import { Death, fromChars, str } from "../../runtime/core/index.ts";
import { checkPattern, dynamicPattern, matchAll } from "../../runtime/regex/index.ts";
import { parsePattern } from "../../runtime/regex/parse/pattern.ts";
import { isPlainlyValid } from "../../runtime/regex/parse/plainly-valid.ts";
import { Random, randomPattern, randomSubject } from "./random.ts";
import { Pattern } from "../../runtime/regex/pattern.ts";

const FRAGMENTS = [
  ..."()[]{}|\\^$*+?-:,#&<>'=! \u0100",
  ...String.raw`(? (?( (?[ ]) (?R) (?1) (?<n> (?&n) (?(1) (?(DEFINE) (?^x: (?# (* (*PRUNE) (*SKIP:a) (*ACCEPT) (*THEN) (*sr:
    \g{ \g-1 \k<n> \p{ \pL \P{Greek} \N{U+ \x{ \o{ \c \b{wb} \X \K \G [: :] {3,1} {99999} 110000}`.split(
    /\s+/,
  ),
];

function mutate(random: Random, source: string): string {
  const at = random.below(source.length + 1);
  return (
    source.slice(0, at) +
    random.times(2, () => random.pick(FRAGMENTS)) +
    source.slice(at + random.below(3))
  );
}

test("a mutated pattern is refused with a message, or runs", () => {
  const random = new Random(2);
  let refused = 0;
  for (let count = 0; count < 4000; count++) {
    const { source, flags } = randomPattern(random);
    const mutated = fromChars(mutate(random, mutate(random, source)));
    if (isPlainlyValid(str(mutated)))
      expect(parsePattern(str(mutated), { flags }).warnings).toEqual([]);
    const { error } = checkPattern(mutated, flags);
    if (error !== undefined) {
      expect(error).toMatch(/^[^\n]{10}/);
      refused++;
      continue;
    }
    try {
      matchAll(
        fromChars(randomSubject(random, count % 10 === 0)),
        dynamicPattern(flags).of([mutated]),
      );
    } catch (thrown) {
      if (!(thrown instanceof Death))
        throw new Error(`/${str(mutated)}/${flags}`, { cause: thrown });
      expect(str(thrown.value)).toMatch(/^(Infinite recursion|Eval-group not allowed)/);
    }
  }
  expect(refused).toBeGreaterThan(500);
  expect(refused).toBeLessThan(3500);
});

test("a pattern's clue never rules out a subject that it matches", () => {
  const pieces = String.raw`a b ab , [ [^ [^] [a] [,] ] ^ $ . ( (?: (?! ) | ? * {0} {0,1} \] \[ \s \0 \x61`;
  const random = new Random(3);
  let matched = 0;
  for (let count = 0; count < 10000; count++) {
    const source = Array.from({ length: 2 + random.below(5) }, () =>
      random.pick(pieces.split(" ")),
    ).join("");
    if (checkPattern(source, "").error !== undefined) continue;
    for (const subject of ["", "a", "x", "ba", "x,b", "]["]) {
      const compiled = new Pattern(source, "");
      const isRuledOut = compiled.isRuledOut(subject);
      if (!compiled.programFor(subject).search(compiled, subject, 0, 0, 0, false)) continue;
      expect(isRuledOut, `/${source}/ on "${subject}"`).toBe(false);
      matched++;
    }
  }
  expect(matched).toBeGreaterThan(2500);
});
