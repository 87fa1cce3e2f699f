/** Rewrites what `/i` applies to as plain sets and alternations. */
import {
  type CharSet,
  NO_CHARS,
  charRange,
  contains,
  intersection,
  union,
} from "../../unicode/charset.ts";
import { foldIndex, foldKey } from "../../unicode/folding.ts";
import { asciiClass } from "../../unicode/posix.ts";
import { type Char, type FoldRule, type Node, alternation, sequence } from "../tree.ts";

const LONGEST_FOLD = 3;
/** Overlapping folds, as in "sssss", multiply the alternatives, so a chain is cut at this length. */
const LONGEST_CHAIN = 10;
const LONG_S = "\u017f";

/** The string that a character is compared by under `rule`. */
export function foldUnder(rule: FoldRule, code: number): string {
  const char = String.fromCodePoint(code);
  if (code < 0x80) return char.toLowerCase();
  if (rule === "ascii") return char;
  const key = foldKey(char);
  if (rule === "unicode" || !/[\0-\x7f]/.test(key)) return key;
  // Under /aa nothing folds to ASCII, but the sharp s and the st ligatures keep their partners.
  if (key === "ss") return LONG_S + LONG_S;
  return key === "st" ? "\ufb06" : char;
}

/** The characters that fold to `key`. */
function charsFoldingTo(key: string, rule: FoldRule, wide: boolean): CharSet {
  const chars = Array.from(key);
  let set = chars.length === 1 ? charRange(key.codePointAt(0)!) : NO_CHARS;
  for (const code of foldIndex(wide).get(chars.map(foldKey).join("")) ?? []) {
    if (foldUnder(rule, code) === key) set = union(set, charRange(code));
  }
  return set;
}

export function setNode(set: CharSet): Node {
  const [first, end] = set.ranges;
  const isSingle = set.source === undefined && set.ranges.length === 2 && end === first + 1;
  return isSingle ? { type: "char", code: first } : { type: "set", set };
}

const CASE_DISTANCE = 0x20;

function withAsciiCases(set: CharSet): CharSet {
  const shifted = (letters: string, distance: number): CharSet => ({
    ranges: intersection(set, asciiClass(letters)).ranges.map((edge) => edge + distance),
  });
  return union(union(set, shifted("upper", CASE_DISTANCE)), shifted("lower", -CASE_DISTANCE));
}

/** By character. Nodes are never changed once the parser is done with them. */
const asciiFolded: Node[] = [];

function foldedAsAscii({ code }: Char): Node {
  if (code >= 0x80) return { type: "char", code };
  return (asciiFolded[code] ??= setNode(withAsciiCases(charRange(code))));
}

/** Nodes that match whatever folds to the same string as `run` does. */
function expandRun(run: readonly Char[], rule: FoldRule, wide: boolean): Node[] {
  if (rule === "ascii") return run.map(foldedAsAscii);
  const folded = run.flatMap((char) => Array.from(foldUnder(rule, char.code)));
  // steps[i][n] holds the characters that stand for n + 1 folded ones from i on.
  const steps = folded.map((_, start) => {
    const longest = Math.min(LONGEST_FOLD, folded.length - start);
    return Array.from({ length: longest }, (_, extra) =>
      charsFoldingTo(folded.slice(start, start + extra + 1).join(""), rule, wide),
    );
  });
  const spell = (start: number, end: number): Node[] => {
    if (start === end) return [];
    const ways = steps[start].flatMap((set, extra) =>
      set.ranges.length > 0 && start + extra < end
        ? [[setNode(set), ...spell(start + extra + 1, end)]]
        : [],
    );
    return ways.length === 1 ? ways[0] : [alternation(ways.map(sequence))];
  };
  const nodes: Node[] = [];
  let chainStart = 0;
  let reach = 0;
  steps.forEach((sets, index) => {
    reach = Math.max(reach, index + sets.findLastIndex((set) => set.ranges.length > 0));
    if (reach > index && index - chainStart < LONGEST_CHAIN) return;
    nodes.push(...spell(chainStart, index + 1));
    chainStart = index + 1;
  });
  return nodes;
}

/** Replaces each run of case-insensitive characters among `items`. */
export function expandFolds(items: Node[], wide: boolean): Node[] {
  if (!items.some((item) => item.type === "char" && item.fold !== undefined)) return items;
  const expanded: Node[] = [];
  for (let index = 0; index < items.length;) {
    const item = items[index];
    if (item.type !== "char" || item.fold === undefined) {
      expanded.push(item);
      index++;
      continue;
    }
    const run: Char[] = [];
    for (
      let next: Node = item;
      next?.type === "char" && next.fold === item.fold;
      next = items[++index]
    ) {
      run.push(next);
    }
    for (const node of expandRun(run, item.fold, wide)) expanded.push(node);
  }
  return expanded;
}

/** `set` together with every character that differs from a member only in case. */
export function closeOverCase(set: CharSet, rule: FoldRule, wide: boolean): CharSet {
  if (rule === "ascii") return withAsciiCases(set);
  const index = foldIndex(wide || (set.ranges.at(-1) ?? 0) > 0x100);
  let closed = set;
  for (const codes of index.values()) {
    for (const code of codes) {
      if (contains(set, code)) continue;
      const joins = (other: number): boolean =>
        contains(set, other) && foldUnder(rule, other) === foldUnder(rule, code);
      if (codes.some(joins)) closed = union(closed, charRange(code));
    }
  }
  return closed;
}
