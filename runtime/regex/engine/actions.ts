/** The machine's less common steps: assertions, backreferences and verbs. */
import { type CharSet, contains } from "../../unicode/charset.ts";
import { isLineBreak } from "../../unicode/line-break.ts";
import { graphemeEnd, isBoundary } from "../../unicode/segments.ts";
import { foldUnder } from "../parse/fold.ts";
import type { AnchorKind, BreakKind, FoldRule, Verb } from "../tree.ts";
import { type Action, FAILED, type Instruction, groupRegister } from "./instructions.ts";
import type { Machine } from "./machine.ts";

export function assertion(holds: (machine: Machine, at: number) => boolean): Action {
  return (machine, at) => (holds(machine, at) ? at : FAILED);
}

export function anchor(kind: AnchorKind): Action {
  switch (kind) {
    case "start":
      return (_machine, at) => (at === 0 ? at : FAILED);
    case "pos":
      return ({ pos }, at) => (at === pos ? at : FAILED);
    case "end":
      return ({ subject }, at) => (at === subject.length ? at : FAILED);
    case "finalNewline":
      return assertion(
        ({ subject }, at) =>
          at === subject.length || (at === subject.length - 1 && subject[at] === "\n"),
      );
    case "lineStart":
      return assertion(
        ({ subject }, at) => at === 0 || (at < subject.length && subject[at - 1] === "\n"),
      );
    case "lineEnd":
      return assertion(({ subject }, at) => at === subject.length || subject[at] === "\n");
  }
}

export function wordBoundary(word: CharSet, negated: boolean): Action {
  return assertion((machine, at) => {
    const { subject } = machine;
    const before = at > 0 && contains(word, subject.codePointAt(machine.previous(at))!);
    const after = at < subject.length && contains(word, subject.codePointAt(at)!);
    return (before === after) === negated;
  });
}

const GRANULARITIES = { gcb: "grapheme", wb: "word", sb: "sentence" } as const;

export function textBoundary(kind: BreakKind, negated: boolean): Action {
  if (kind === "lb") return assertion(({ subject }, at) => isLineBreak(subject, at) !== negated);
  return assertion(({ subject }, at) => isBoundary(subject, at, GRANULARITIES[kind]) !== negated);
}

export const grapheme: Action = ({ subject }, at) =>
  at < subject.length ? graphemeEnd(subject, at) : FAILED;

/** The register of the first of `groups` that is set. */
export function firstSet(
  { registers, groupCount }: Machine,
  groups: readonly number[],
): number | undefined {
  for (const group of groups) {
    if (group <= groupCount && registers[groupRegister(group) + 1] >= 0)
      return groupRegister(group);
  }
  return undefined;
}

export function backreference(groups: readonly number[], fold: FoldRule | undefined): Action {
  return (machine, at) => {
    const register = firstSet(machine, groups);
    if (register === undefined) return FAILED;
    const { subject, registers } = machine;
    const captured = subject.slice(registers[register], registers[register + 1]);
    if (fold === undefined) return subject.startsWith(captured, at) ? at + captured.length : FAILED;
    const wanted = Array.from(captured, (char) => foldUnder(fold, char.codePointAt(0)!)).join("");
    for (let matched = 0; matched < wanted.length; at = machine.following(at)) {
      if (at >= subject.length) return FAILED;
      const folded = foldUnder(fold, subject.codePointAt(at)!);
      if (!wanted.startsWith(folded, matched)) return FAILED;
      matched += folded.length;
    }
    return at;
  };
}

/** What a verb does when passed and when backtracked into. `branchMark` serves `(*THEN)`. */
export function verbActions(
  { verb, name }: Verb,
  branchMark: number | undefined,
): Partial<Instruction> {
  const action: Action = (machine, at) => {
    if (name !== undefined && verb !== "SKIP") machine.passMark(name, at, verb === "MARK");
    if (verb === "COMMIT") machine.nextStart = Infinity;
    return verb === "FAIL" ? FAILED : at;
  };
  if (verb === "FAIL" || verb === "MARK" || verb === "ACCEPT") return { action };
  const retry: Action = (machine, at) => {
    if (verb === "SKIP") {
      const skipTo = name === undefined ? at : machine.findMark(name);
      if (skipTo === undefined) return FAILED;
      machine.nextStart = Math.max(machine.nextStart, skipTo);
      machine.failedMark = name ?? machine.failedMark;
    }
    machine.unwind(verb === "THEN" && branchMark !== undefined ? machine.registers[branchMark] : 0);
    return FAILED;
  };
  return { action, retry };
}
