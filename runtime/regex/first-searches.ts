// Compiling a pattern costs as much as thousands of steps of matching, and many patterns never take that
// many. So a simple one is first matched straight from its tree, until it has used up a budget of steps.
import { contains } from "../unicode/charset.ts";
import type { AnchorKind, Node, Repeat, Tree } from "./tree.ts";

const BUDGET = 1500;
/** What a search costs here, in steps, beyond those that it takes. */
const COST_OF_SEARCH = 20;

const FAILED = -1;
const NEWLINE = 0x0a;

/** What is left to match: the items of a sequence from `index` on, or the closing of a group. */
interface Rest {
  items: readonly Node[];
  index: number;
  group: number;
  groupStart: number;
  next: Rest | undefined;
}

const NO_ITEMS: readonly Node[] = [];

/** Whether a pattern has no loop but over single characters, and so never enters a group twice. */
export function isSimple(node: Node): boolean {
  switch (node.type) {
    case "char":
    case "set":
    case "boundary":
      return true;
    case "anchor":
      return node.kind !== "pos";
    case "sequence":
      return node.items.every(isSimple);
    case "alternation":
      return node.branches.every(isSimple);
    case "group":
      return isSimple(node.body);
    case "repeat":
      return isCharacter(node.body) || (node.min === 0 && node.max === 1 && isSimple(node.body));
    default:
      return false;
  }
}

function isCharacter(node: Node): boolean {
  return node.type === "char" || node.type === "set";
}

function accepts(node: Node, subject: string, at: number): boolean {
  if (at < 0 || at >= subject.length) return false;
  const code = subject.charCodeAt(at);
  return node.type === "char"
    ? node.code === code
    : node.type === "set" && contains(node.set, code);
}

function holds(anchor: AnchorKind, subject: string, at: number): boolean {
  const { length } = subject;
  if (anchor === "start") return at === 0;
  if (anchor === "lineStart")
    return at === 0 || (at < length && subject.charCodeAt(at - 1) === NEWLINE);
  if (at === length) return true;
  if (anchor === "end" || subject.charCodeAt(at) !== NEWLINE) return false;
  return anchor === "lineEnd" || at === length - 1;
}

/** For subjects with nothing above 255. */
export class FirstSearches {
  private stepsLeft = BUDGET;
  private subject = "";
  private minEnd = 0;
  private spans: number[] = [];

  constructor(private readonly tree: Tree) {}

  /** The spans of the first match, as `Machine.spans` gives them. Null once the budget is spent. */
  search(subject: string, from: number, minEnd: number): number[] | undefined | null {
    const { root, groupCount } = this.tree;
    if (this.stepsLeft <= 0) return null;
    const first = root.type === "sequence" ? root.items.at(0) : root;
    const lastStart = first?.type === "anchor" && first.kind === "start" ? 0 : subject.length;
    const spans: number[] = [];
    for (let count = groupCount * 2 + 2; count > 0; count--) spans.push(-1);
    spans.push(0);
    this.spans = spans;
    this.subject = subject;
    this.minEnd = minEnd;
    this.stepsLeft -= COST_OF_SEARCH;
    let end = FAILED;
    for (let start = from; start <= lastStart && end === FAILED && this.stepsLeft > 0; start++)
      end = spans[1] = this.match(root, undefined, (spans[0] = start));
    if (this.stepsLeft <= 0) return null;
    return end === FAILED ? undefined : spans;
  }

  /** Where the match of `node`, and then of the rest, ends. */
  private match(node: Node, rest: Rest | undefined, at: number): number {
    if (--this.stepsLeft <= 0) return FAILED;
    switch (node.type) {
      case "sequence":
        return this.matchItems(node.items, 0, rest, at);
      case "alternation":
        for (const branch of node.branches) {
          const end = this.match(branch, rest, at);
          if (end !== FAILED) return end;
        }
        return FAILED;
      case "group":
        return this.match(
          node.body,
          { items: NO_ITEMS, index: 0, group: node.index, groupStart: at, next: rest },
          at,
        );
      case "repeat":
        return isCharacter(node.body)
          ? this.matchRun(node, rest, at)
          : this.matchOptional(node, rest, at);
      default:
        at = this.step(node, at);
        return at === FAILED ? FAILED : this.matchRest(rest, at);
    }
  }

  /** Passes a node that can match in one way only. */
  private step(node: Node, at: number): number {
    const { subject } = this;
    if (node.type === "anchor") return holds(node.kind, subject, at) ? at : FAILED;
    if (node.type !== "boundary") return accepts(node, subject, at) ? at + 1 : FAILED;
    const word: Node = { type: "set", set: node.word };
    const isBoundary = accepts(word, subject, at - 1) !== accepts(word, subject, at);
    return isBoundary === node.negated ? FAILED : at;
  }

  private matchItems(
    items: readonly Node[],
    index: number,
    next: Rest | undefined,
    at: number,
  ): number {
    for (; index < items.length; index++) {
      const item = items[index];
      if (!isCharacter(item) && item.type !== "anchor" && item.type !== "boundary")
        return this.match(item, { items, index: index + 1, group: 0, groupStart: 0, next }, at);
      this.stepsLeft--;
      if ((at = this.step(item, at)) === FAILED) return FAILED;
    }
    return this.matchRest(next, at);
  }

  private matchRest(rest: Rest | undefined, at: number): number {
    if (rest === undefined) return at >= this.minEnd ? at : FAILED;
    if (rest.group === 0) return this.matchItems(rest.items, rest.index, rest.next, at);
    const end = this.matchRest(rest.next, at);
    if (end === FAILED) return FAILED;
    // Groups are filled in on the way back from a success, so the one that closed last comes first.
    const { spans } = this;
    spans[spans.length - 1] ||= rest.group;
    if (spans[rest.group * 2] < 0) {
      spans[rest.group * 2] = rest.groupStart;
      spans[rest.group * 2 + 1] = at;
    }
    return end;
  }

  private matchOptional({ body, lazy }: Repeat, rest: Rest | undefined, at: number): number {
    const end = lazy ? this.matchRest(rest, at) : this.match(body, rest, at);
    if (end !== FAILED) return end;
    return lazy ? this.match(body, rest, at) : this.matchRest(rest, at);
  }

  private matchRun({ body, min, max, lazy }: Repeat, rest: Rest | undefined, at: number): number {
    let longest = 0;
    while (longest < max && --this.stepsLeft > 0 && accepts(body, this.subject, at + longest))
      longest++;
    for (let tried = 0; tried <= longest - min && --this.stepsLeft > 0; tried++) {
      const end = this.matchRest(rest, at + (lazy ? min + tried : longest - tried));
      if (end !== FAILED) return end;
    }
    return FAILED;
  }
}
