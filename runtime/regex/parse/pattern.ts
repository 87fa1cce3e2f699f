/** The pattern parser's entry, and the grammar of alternatives and sequences. */
import { ALL_CHARS } from "../../unicode/charset.ts";
import { type Node, type Tree, alternation, sequence } from "../tree.ts";
import { literalNode, parseClass } from "./class.ts";
import { notNewline, parseEscape } from "./escape.ts";
import { expandFolds } from "./fold.ts";
import { parseGroup } from "./group.ts";
import { parseQuantified } from "./quantifier.ts";
import { type ParseOptions, type PatternWarning, Reader } from "./reader.ts";

/** Characters that mean themselves, each followed by one that shows it has no quantifier. */
const PLAIN_RUN = /[\w!"%&',/:;<=>@`~-]+(?=[\w!"%&',/:;<=>@`~\\|)[.$-]|$)/y;

export interface ParsedPattern extends Tree {
  warnings: PatternWarning[];
  codeBlocks: { start: number; end: number }[];
  /** Whether perl shows a `/d` pattern as `/u`. */
  showsUnicode: boolean;
  /** Whether perl would hold the pattern as a flagged string. */
  isText: boolean;
  endsInComment: boolean;
  /** Whether it names a property that a sub might define. */
  hasUserProperty: boolean;
  usesLocale: boolean;
}

/** Parses `source` for the kind of subject in `options`. Throws a PatternError. */
export function parsePattern(source: string, options: ParseOptions): ParsedPattern {
  let reader = new Reader(source, options, options.isText === true);
  let root = parseWhole(reader);
  // Something late in a pattern can change the rules for all that came before it.
  const changesRules = reader.needsUnicode && reader.usesDefaultRules && !options.isText;
  if (changesRules) {
    reader = new Reader(source, options, true);
    root = parseWhole(reader);
  }
  const { groupCount, groups, names, warnings, codeBlocks, endsInComment, hasUserProperty } =
    reader;
  const isText = options.isText === true || reader.needsText;
  return {
    root,
    groupCount,
    groups,
    names,
    warnings,
    codeBlocks,
    endsInComment,
    hasUserProperty,
    usesLocale: reader.usesLocale,
    matchesBeyondUnicode: reader.matchesBeyondUnicode,
    isText,
    showsUnicode: isText || changesRules,
  };
}

function parseWhole(reader: Reader): Node {
  const root = alternation(parseBranches(reader, false));
  if (reader.eat(")")) reader.fail("Unmatched )");
  for (const check of reader.deferred) check();
  return root;
}

/** With `resetsGroups`, as in `(?|...)`, each alternative numbers its groups from the same start. */
export function parseBranches(reader: Reader, resetsGroups: boolean): Node[] {
  const groupsBefore = reader.lastGroup;
  let groupsAfter = groupsBefore;
  const branches: Node[] = [];
  do {
    if (resetsGroups) reader.lastGroup = groupsBefore;
    branches.push(parseBranch(reader));
    groupsAfter = Math.max(groupsAfter, reader.lastGroup);
  } while (reader.eat("|"));
  reader.lastGroup = groupsAfter;
  return branches;
}

export function parseBranch(reader: Reader): Node {
  const items: Node[] = [];
  let followsLiteral = false;
  for (reader.skipIgnored(); !"|)".includes(reader.peek()); reader.skipIgnored()) {
    const plain = reader.modifiers.ignoreCase ? null : reader.take(PLAIN_RUN);
    if (plain !== null) {
      for (let at = 0; at < plain[0].length; at++)
        items.push({ type: "char", code: plain[0].charCodeAt(at), fold: undefined });
      followsLiteral = true;
      continue;
    }
    const start = reader.position;
    const atom = parseAtom(reader, followsLiteral);
    if (atom === undefined) continue;
    const item = parseQuantified(reader, atom, start);
    followsLiteral = item.type === "char" || item.type === "set" || reader.source[start] === "$";
    if (item.type !== "sequence") items.push(item);
    else for (const inner of item.items) items.push(inner);
  }
  return sequence(expandFolds(items, reader.wide));
}

function parseAtom(reader: Reader, followsLiteral: boolean): Node | undefined {
  const { multiline, dotAll } = reader.modifiers;
  const char = reader.next();
  switch (char) {
    case "(":
      return reader.nested(() => parseGroup(reader));
    case "[":
      return parseClass(reader);
    case "\\":
      return parseEscape(reader);
    case ".":
      return dotAll ? { type: "set", set: reader.narrowed(ALL_CHARS) } : notNewline(reader);
    case "^":
      return { type: "anchor", kind: multiline ? "lineStart" : "start" };
    case "$":
      return { type: "anchor", kind: multiline ? "lineEnd" : "finalNewline" };
    case "*":
    case "+":
    case "?":
      return reader.fail("Quantifier follows nothing");
    case "{":
      if (followsLiteral) {
        reader.complain(
          `Unescaped left brace in regex is ${reader.strict ? "illegal here" : "passed through"}`,
        );
      }
      break;
    case "}":
    case "]":
      if (followsLiteral && reader.strict) reader.warn(`Unescaped literal '${char}'`);
  }
  return literalNode(reader, [char.codePointAt(0)!]);
}
