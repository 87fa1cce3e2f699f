/**
 * Anchored patterns that never backtrack, such as `\G\s+`, `^(\w+)=` and `^-?\d+$`. A loop over
 * tables runs them in less time than it takes to call a RegExp, and there is nothing to compile.
 */
import { type CharSet, latin1Table, NO_CHARS, overlaps, union } from "../unicode/charset.ts";
import { flatten, singleChar } from "./analysis.ts";
import type { AnchorKind, Node } from "./tree.ts";

const MOST_STEPS = 12;
const UNBOUNDED = 2 ** 30 - 1;
const NEWLINE = 0x0a;

/** Past this many characters in a run, a RegExp is the quicker. */
const LONGEST_RUN = 48;

export const NO_MATCH = -1;
export const TOO_LONG = -2;

interface Step {
  readonly members: Uint8Array;
  readonly min: number;
  readonly max: number;
}

export class StraightPattern {
  constructor(
    private readonly steps: readonly Step[],
    private readonly ending: AnchorKind | undefined,
  ) {}

  /** Where the match from `start` ends, in a subject with nothing above 255. */
  run(subject: string, start: number): number {
    const { steps, ending } = this;
    const { length } = subject;
    let at = start;
    for (let index = 0; index < steps.length; index++) {
      const { members, min, max } = steps[index];
      const from = at;
      const limit = Math.min(length, from + Math.min(max, LONGEST_RUN));
      while (at < limit && members[subject.charCodeAt(at)] === 1) at++;
      if (at - from === LONGEST_RUN) return TOO_LONG;
      if (at - from < min) return NO_MATCH;
    }
    if (ending === undefined || at === length) return at;
    return ending === "finalNewline" && at === length - 1 && subject.charCodeAt(at) === NEWLINE
      ? at
      : NO_MATCH;
  }
}

/** Undefined unless `root` is an anchor and then runs, none of which can take what follows it. */
export function straightPattern(root: Node): StraightPattern | undefined {
  const [first, ...items] = flatten(root);
  if (items.length > MOST_STEPS || first?.type !== "anchor") return undefined;
  if (first.kind !== "start" && first.kind !== "pos") return undefined;
  const last = items.at(-1);
  const ending =
    last?.type === "anchor" && (last.kind === "end" || last.kind === "finalNewline")
      ? last.kind
      : undefined;
  if (ending !== undefined) items.pop();
  const steps: Step[] = [];
  // Giving a character back could help only if what comes next can start with it. That a run may
  // take a final newline does no harm: it then ends at the very end, where `$` matches too.
  let following: CharSet = NO_CHARS;
  for (const item of items.reverse()) {
    const { body, min, max, lazy } =
      item.type === "repeat" ? item : { body: item, min: 1, max: 1, lazy: false };
    const set = singleChar(body);
    if (set === undefined || lazy || (min < max && overlaps(set, following))) return undefined;
    steps.unshift({ members: latin1Table(set), min, max: Math.min(max, UNBOUNDED) });
    following = min === 0 ? union(set, following) : set;
  }
  return new StraightPattern(steps, ending);
}
