import { expect, test } from "vitest";
import { charsOf, Text } from "../../runtime/core/index.ts";
import {
  checkPattern,
  matches,
  matchList,
  pattern,
  substituted,
} from "../../runtime/regex/index.ts";
import { matchOf, type Match } from "../../runtime/regex/match.ts";
import { kindOf, Pattern } from "../../runtime/regex/pattern.ts";
import { Random, randomPattern, randomSubject } from "./random.ts";
import { FirstSearches, isSimple } from "../../runtime/regex/first-searches.ts";

function describeMatch(match: Match | undefined) {
  return match && { start: match.start, end: match.end, captures: match.captures() };
}

test("a native RegExp finds what our engine finds", () => {
  const random = new Random(1);
  let compared = 0;
  for (let count = 0; count < 1500; count++) {
    const { source, flags } = randomPattern(random);
    const compiled = pattern(source, flags);
    for (let trial = 0; trial < 6; trial++) {
      const isText = count % 8 === 0;
      const chars = randomSubject(random, isText && trial % 2 === 0);
      const program = compiled.programOfKind(kindOf(isText ? new Text(chars) : chars));
      if (program.translation === undefined) continue;
      const minEnd = random.below(2);
      const machine = program.engine.machine();
      machine.load(chars, 0, minEnd);
      const spans = program.engine.search(machine, 0);
      const native = program.search(compiled, chars, 0, 0, minEnd, false);
      expect(describeMatch(native), `/${source}/${flags} on ${JSON.stringify(chars)}`).toEqual(
        describeMatch(spans && matchOf(compiled, program, chars, spans)),
      );
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(5000);
});

test("a pattern in frequent use finds what our engine finds", () => {
  const random = new Random(Number(process.env.PROPERTY_SEED ?? 2));
  const describeFully = (match: Match | undefined) =>
    JSON.stringify(match && { ...describeMatch(match), lastClosed: match.lastClosed });
  for (let count = 0; count < Number(process.env.PROPERTY_COUNT ?? 1500); count++) {
    const { source, flags } = randomPattern(random);
    const compiled = pattern(source, flags);
    for (let trial = 0; trial < 8; trial++) {
      const isText = count % 8 === 0;
      const chars = randomSubject(random, isText && trial % 2 === 0);
      const program = compiled.programOfKind(kindOf(isText ? new Text(chars) : chars));
      if (program.needsHost) continue;
      program.warmUp(count % 3 > 0, count % 3 > 1 ? 30 : 0);
      const from = isText ? 0 : random.below(Math.min(chars.length + 1, 3));
      const minEnd = from + random.below(2);
      const machine = program.engine.machine();
      machine.load(chars, from, minEnd);
      const spans = program.engine.search(machine, from);
      const found = program.search(compiled, chars, from, from, minEnd, true);
      expect(
        describeFully(found),
        `/${source}/${flags} on ${JSON.stringify(chars)} at ${from}`,
      ).toBe(describeFully(spans && matchOf(compiled, program, chars, spans)));
    }
  }
});

test("a pattern that is not compiled yet finds what our engine finds", () => {
  const random = new Random(4);
  let compared = 0;
  for (let count = 0; count < 2500; count++) {
    const { source, flags } = randomPattern(random);
    const fresh = new Pattern(source, flags);
    if (!isSimple(fresh.tree.root)) continue;
    const full = new Pattern(source, flags).programOfKind(kindOf(""));
    for (let trial = 0; trial < 8; trial++, compared++) {
      const chars = randomSubject(random, false);
      const from = random.below(Math.min(chars.length + 1, 3));
      const minEnd = from + random.below(2);
      const machine = full.engine.machine();
      machine.load(chars, from, minEnd);
      const spans = full.engine.search(machine, from);
      const found = new FirstSearches(fresh.tree).search(chars, from, minEnd);
      if (found !== null)
        expect(found, `/${source}/${flags} on ${JSON.stringify(chars)}`).toEqual(spans);
    }
  }
  expect(compared).toBeGreaterThan(2000);
});

test("a clue rules out no subject that matches", () => {
  const random = new Random(3);
  const pieces = String.raw`a b ab \. \| ^ $ . * ? + {0} {1,2} {,2} ( ) (?: (?! (?i) | [a] []a] [^]|] [\]] \x61 \x6 \0 \d \1 \b`;
  let ruledOut = 0;
  for (let count = 0; count < 6000; count++) {
    const source = random.times(6, () => random.pick(pieces.split(" ")));
    const flags = random.pick(["", "", "m"]);
    if (checkPattern(source, flags).error !== undefined) continue;
    const subject = random.times(5, () => random.pick(Array.from("aabbA.|]\n1")));
    const compiled = new Pattern(source, flags);
    if (!compiled.isRuledOut(subject)) continue;
    const match = compiled.programOfKind(kindOf(subject)).search(compiled, subject, 0, 0, 0, false);
    expect(match?.end, `/${source}/${flags} on ${JSON.stringify(subject)}`).toBeUndefined();
    ruledOut++;
  }
  expect(ruledOut).toBeGreaterThan(200);
});

test.each([
  String.raw`^(\S+) \S+ \[[^\]]+\] "(\w+)" (\d{3})$`,
  String.raw`\G"((?:[^"\\]|\\.)*)"`,
  String.raw`"(?:[^"\\]+|\\.)*"`,
  String.raw`^\s+|\s+$`,
  String.raw`(?i)\b(\w+)\K(?>\d+)(?<!x)`,
  String.raw`(?i)(['"])(.*?)\1`,
  String.raw`^(11+?)\1+$`,
])("the everyday pattern %s runs natively", (source) => {
  expect(pattern(source).programOfKind(kindOf("")).translation).toBeDefined();
});

test("a subject of megabytes overflows no stack", () => {
  const subject = `"${'ab\\"'.repeat(500_000)}"`;
  expect(matches(subject, pattern(String.raw`^"(?:[^"\\]|\\.)*"$`))).toBe(true);
  expect(matchList(subject, pattern(String.raw`^"(?:(a)|(b)|\\.)*"$`))).toEqual(["a", "b"]);
  expect(charsOf(substituted(subject, pattern("[^a]+"), "", true))).toHaveLength(500_000);
});

test("nested loops fail without exponential backtracking", () => {
  expect(matches(`${"word ".repeat(40)}!`, pattern(String.raw`^(\w+\s?)+$`))).toBe(false);
});
