// Matching in a long string that keeps changing, such as a buffer that is filled at one end and eaten
// at the other. Reading all of it would copy it (see ops/growth.ts), so a part is searched if that can tell.
import { FIRST_WINDOW, type Growth, widestWindow } from "../ops/growth.ts";
import { ALL_CHARS } from "../unicode/charset.ts";
import { singleChar, widthOf } from "./analysis.ts";
import { Match } from "./match.ts";
import type { Pattern } from "./pattern.ts";
import { Program } from "./program.ts";
import { alternation, type Node, sequence, someNode } from "./tree.ts";

/** Perl's longest lookbehind, in code units, and one character more for a `^` or `\b` in it. */
const LONGEST_LOOKBEHIND = 512;

/** About how many times slower a probe is than the pattern itself. */
const PROBE_SLOWNESS = 8;

const END: Node = { type: "anchor", kind: "end" };

class MatchInWindow extends Match {
  constructor(
    private readonly inner: Match,
    subject: string,
    private readonly distance: number,
  ) {
    super(inner.pattern, inner.program, subject, 0, inner.end + distance, null, undefined);
  }

  override get start(): number {
    return this.inner.start + this.distance;
  }

  override group(index: number): string | undefined {
    return this.inner.group(index);
  }

  override offset(index: number, atEnd: boolean): number {
    const offset = this.inner.offset(index, atEnd);
    return offset < 0 ? offset : offset + this.distance;
  }

  override get lastClosed(): number {
    return this.inner.lastClosed;
  }
}

/** Matches the rest of the subject if that is at most `count` characters. */
function restUpTo(count: number, body: Node = { type: "set", set: ALL_CHARS }): Node {
  return sequence([{ type: "repeat", body, min: 0, max: count, lazy: false }, END]);
}

/**
 * A pattern that tries the same ways in the same order, but succeeds at the end of the subject as soon
 * as one of them depends on what might follow that end. Undefined if there is none.
 */
function stoppingAtEnd(node: Node): Node | undefined {
  const convertAll = (nodes: Node[]): Node[] | undefined => {
    const converted = nodes.map(stoppingAtEnd);
    return converted.includes(undefined) ? undefined : (converted as Node[]);
  };
  switch (node.type) {
    case "char":
    case "set":
    case "boundary":
      return alternation([END, node]);
    case "anchor":
      // These two hold or fail whatever follows, and show the host where not to search.
      if (node.kind === "start" || node.kind === "pos") return node;
      // The others look at one character, and `$` at whether a second follows.
      return alternation([restUpTo(1), node]);
    case "look": {
      const reach = widthOf(node.body).max + 1;
      const isNested = someNode(node.body, (inner) => inner.type === "look");
      if (reach > FIRST_WINDOW || isNested || !stoppingAtEnd(node.body)) return undefined;
      return alternation([restUpTo(reach), node]);
    }
    case "keep":
      return sequence([]);
    case "sequence": {
      const items = convertAll(node.items);
      return items && { ...node, items };
    }
    case "alternation": {
      const branches = convertAll(node.branches);
      return branches && { ...node, branches };
    }
    case "repeat":
      if (singleChar(node.body) !== undefined)
        return node.min === 0 ? node : alternation([restUpTo(node.min - 1, node.body), node]);
      break;
    case "group":
    case "atomic":
      break;
    default:
      return undefined;
  }
  const body = stoppingAtEnd(node.body);
  return body && { ...node, body };
}

interface Plan {
  /** Tells whether a window that stops short of the subject's end is enough. */
  probe: Program | undefined;
  /** How much a match may see of what precedes it. */
  margin: number;
}

/** Null for a pattern whose reach cannot be told. */
const plans = /* @__PURE__ */ new WeakMap<Program, Plan | null>();

function planFor(program: Program): Plan | null {
  const { tree, kind } = program;
  const looksBehind = (node: Node): boolean => node.type === "look" && node.behind;
  const seesFarBack = (node: Node): boolean =>
    node.type === "break" ||
    node.type === "call" ||
    (node.type === "look" && someNode(node.body, looksBehind));
  if (program.needsHost || (program.usesPos && !program.sticky)) return null;
  if (someNode(tree.root, seesFarBack)) return null;
  const root = stoppingAtEnd(tree.root);
  return {
    probe: root && new Program({ ...tree, root }, kind),
    margin: someNode(tree.root, looksBehind) ? LONGEST_LOOKBEHIND : 2,
  };
}

/** `Program.search` in a string that is held in pieces. Null if all of it must be read. */
export function searchInPieces(
  pattern: Pattern,
  program: Program,
  pieces: Growth,
  from: number,
  pos: number,
  minEnd: number,
): Match | undefined | null {
  if (!plans.has(program)) plans.set(program, planFor(program));
  const plan = plans.get(program)!;
  if (plan === null) return null;
  const { whole, length } = pieces;
  let first = program.usesPos ? pos : from;
  if (!program.anchored && length - program.reachFromEnd > first) {
    first = length - program.reachFromEnd;
    if (program.wide && endsInHalfOfPair(pieces.slice(first - 1, first))) first++;
  }
  const start = Math.max(first - plan.margin, 0);
  const searchWith = (searcher: Program, window: string): Match | undefined =>
    searcher.search(
      pattern,
      window,
      first - start,
      first - start,
      Math.max(minEnd - start, 0),
      true,
    );
  for (let size = FIRST_WINDOW; size <= widestWindow(pieces) / PROBE_SLOWNESS; size *= 4) {
    const end = Math.min(first + size, length);
    let window = pieces.slice(start, end);
    if (end < length) {
      if (plan.probe === undefined) continue;
      if (endsInHalfOfPair(window)) window = window.slice(0, -1);
      const probed = searchWith(plan.probe, window);
      if (probed === undefined) return undefined;
      if (probed.end === window.length) continue;
    }
    const match = searchWith(program, window);
    return match && new MatchInWindow(match, whole, start);
  }
  return null;
}

function endsInHalfOfPair(window: string): boolean {
  return (window.charCodeAt(window.length - 1) & 0xfc00) === 0xd800;
}
