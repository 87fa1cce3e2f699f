/** `*`, `+`, `?` and `{n,m}`. */
import { hasGroup, widthOf } from "../analysis.ts";
import { type Node, sequence, someNode } from "../tree.ts";
import { expandFolds } from "./fold.ts";
import type { Reader } from "./reader.ts";

const BRACES = /\{[ \t]*(?=,?[ \t]*\d)(\d*)[ \t]*(?:(,)[ \t]*(\d*)[ \t]*)?\}/y;
const LARGEST_COUNT = 65534;

export function atBraceQuantifier(reader: Reader): boolean {
  return reader.peek() === "{" && reader.lookingAt(BRACES) !== null;
}

function atQuantifier(reader: Reader): boolean {
  const char = reader.peek();
  return char === "*" || char === "+" || char === "?" || atBraceQuantifier(reader);
}

function readBounds(reader: Reader): [min: number, max: number] {
  if (reader.eat("*")) return [0, Infinity];
  if (reader.eat("+")) return [1, Infinity];
  if (reader.eat("?")) return [0, 1];
  const start = reader.position;
  const [text, low, comma, high] = reader.take(BRACES)!;
  const count = (digits: string, offset: number): number => {
    const end = start + offset + digits.length;
    if (/^0\d/.test(digits)) reader.fail("Invalid quantifier in {,}", end);
    if (Number(digits) > LARGEST_COUNT)
      reader.fail(`Quantifier in {,} bigger than ${LARGEST_COUNT}`, end);
    return Number(digits);
  };
  const min = count(low, text.indexOf(low));
  if (comma === undefined) return [min, min];
  return [min, high === "" ? Infinity : count(high, text.lastIndexOf(high))];
}

function warnOfEmptyRepeat(reader: Reader, body: Node, max: number, start: number): void {
  if (max <= 1 || widthOf(body).max > 0) return;
  if (max === Infinity && body.type === "keep") {
    reader.fail(`${reader.since(start)} is forbidden - matches null string many times`);
  }
  if (someNode(body, (node) => node.type === "code" || node.type === "verb")) return;
  if (max === Infinity) reader.warn(`${reader.since(start)} matches null string many times`);
  else if (!hasGroup(body)) reader.warnUnmarked("Quantifier unexpected on zero-length expression");
}

/** Applies the quantifier, if one follows, to the `atom` that began at `start`. */
export function parseQuantified(reader: Reader, atom: Node, start: number): Node {
  reader.skipIgnored();
  if (!atQuantifier(reader)) return atom;
  const [min, max] = readBounds(reader);
  const body = sequence(expandFolds([atom], reader.wide));
  if (min > max) reader.warn("Quantifier {n,m} with n > m can't match");
  else warnOfEmptyRepeat(reader, body, max, start);
  reader.skipIgnored();
  const lazy = reader.eat("?");
  const possessive = !lazy && reader.eat("+");
  if (lazy && min === max) reader.warn("Useless use of greediness modifier '?'");
  reader.skipIgnored();
  if (atQuantifier(reader)) reader.fail("Nested quantifiers", reader.position + 1);
  if (min > max) {
    // The body stays, since its groups can still be called.
    return sequence([{ type: "set", set: { ranges: [] } }, body]);
  }
  const repeat: Node = { type: "repeat", body, min, max, lazy };
  return possessive ? { type: "atomic", body: repeat } : repeat;
}
