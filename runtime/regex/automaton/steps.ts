/** A pattern as a graph of steps, each of which looks at no more than one character to either side. */
import { type CharSet, charRange, sameChars } from "../../unicode/charset.ts";
import { hasGroup, singleChar, widthOf } from "../analysis.ts";
import type { AnchorKind, Look, Node, Repeat } from "../tree.ts";

/** `behind` is a bit that stands for a set of `Graph.behindSets`. */
export type Step =
  | { type: "take"; id: number; set: CharSet; next: Step }
  | { type: "fork"; first: Step; second: Step }
  | { type: "mark"; register: number; next: Step }
  | { type: "anchor"; kind: AnchorKind; behind: number; next: Step }
  | { type: "boundary"; word: CharSet; behind: number; negated: boolean; next: Step }
  | { type: "ahead"; set: CharSet; negated: boolean; next: Step }
  | { type: "behind"; behind: number; negated: boolean; next: Step }
  | { type: "accept" };

export interface Graph {
  first: Step;
  /** Every set that a character is tested against. */
  sets: CharSet[];
  /** The sets that the character before a place is tested against. */
  behindSets: CharSet[];
}

const MOST_STEPS = 600;
const MOST_BEHIND_SETS = 4;
/** Each group has two registers, and a set of registers is the bits of a small integer. */
const MOST_GROUPS = 15;

const UNSUITABLE = /* @__PURE__ */ Symbol("unsuitable");

function need(condition: boolean): void {
  if (!condition) throw UNSUITABLE;
}

class GraphBuilder {
  readonly sets: CharSet[] = [charRange(0x0a)];
  readonly behindSets: CharSet[] = [];
  private count = 0;
  private loopDepth = 0;

  constructor(private readonly marksGroups: boolean) {}

  /** The steps that match `node` and then go on to `next`. */
  build(node: Node, next: Step): Step {
    need(++this.count < MOST_STEPS);
    switch (node.type) {
      case "char":
      case "set":
        return { type: "take", id: this.count, set: this.tested(singleChar(node)!), next };
      case "sequence":
        return node.items.reduceRight((rest, item) => this.build(item, rest), next);
      case "alternation":
        return node.branches
          .map((branch) => this.build(branch, next))
          .reduceRight((second, first) => ({ type: "fork", first, second }));
      case "group": {
        if (!this.marksGroups) return this.build(node.body, next);
        need(node.index <= MOST_GROUPS);
        const register = (node.index - 1) * 2;
        const body = this.build(node.body, { type: "mark", register: register + 1, next });
        return { type: "mark", register, next: body };
      }
      case "repeat":
        return this.repeat(node, next);
      case "anchor": {
        const behind = node.kind === "lineStart" ? this.behindBit(this.sets[0]) : 0;
        return { type: "anchor", kind: node.kind, behind, next };
      }
      case "boundary": {
        const { word, negated } = node;
        return { type: "boundary", word, behind: this.behindBit(word), negated, next };
      }
      case "look":
        return this.look(node, next);
      default:
        throw UNSUITABLE;
    }
  }

  private repeat({ body, min, max, lazy }: Repeat, next: Step): Step {
    // Perl has rules of its own for an empty pass, and for a group that a later pass leaves out.
    need(max <= 1 || widthOf(body).min > 0);
    need(min <= max && (min > 0 || this.loopDepth === 0 || !hasGroup(body)));
    if (max > 1) this.loopDepth++;
    const choice = (again: Step): Step & { type: "fork" } =>
      lazy
        ? { type: "fork", first: next, second: again }
        : { type: "fork", first: again, second: next };
    let rest = next;
    if (max === Infinity) {
      const loop = (rest = choice(next));
      loop[lazy ? "second" : "first"] = this.build(body, loop);
    } else {
      for (let pass = min; pass < max; pass++) rest = choice(this.build(body, rest));
    }
    for (let pass = 0; pass < min; pass++) rest = this.build(body, rest);
    if (max > 1) this.loopDepth--;
    return rest;
  }

  private look({ behind, negated, body }: Look, next: Step): Step {
    const set = singleChar(body);
    if (set === undefined) throw UNSUITABLE;
    return behind
      ? { type: "behind", behind: this.behindBit(set), negated, next }
      : { type: "ahead", set: this.tested(set), negated, next };
  }

  private tested(set: CharSet): CharSet {
    if (!this.sets.includes(set)) this.sets.push(set);
    return set;
  }

  private behindBit(set: CharSet): number {
    let index = this.behindSets.findIndex((known) => sameChars(known, set));
    if (index < 0) index = this.behindSets.push(this.tested(set)) - 1;
    need(index < MOST_BEHIND_SETS);
    return 1 << index;
  }
}

/** Undefined if the pattern is too large, or needs more than such steps. */
export function graphOf(root: Node, marksGroups: boolean): Graph | undefined {
  const builder = new GraphBuilder(marksGroups);
  try {
    const first = builder.build(root, { type: "accept" });
    return { first, sets: builder.sets, behindSets: builder.behindSets };
  } catch (error) {
    if (error === UNSUITABLE) return undefined;
    throw error;
  }
}
