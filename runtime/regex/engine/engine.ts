/** Searches a subject with the backtracking machine, skipping the starts that cannot match. */
import {
  distanceToPos,
  isAccept,
  requiredLiterals,
  startTable,
  startsWithAnchor,
  startsWithDotStar,
  widthOf,
} from "../analysis.ts";
import { leadingRun, mayEndWith, reachFromEnd, requiredEnding } from "../shortcuts.ts";
import { type Tree, someNode } from "../tree.ts";
import { type Bytecode, compile } from "./compile.ts";
import { FAILED } from "./instructions.ts";
import { type CodeHost, Machine } from "./machine.ts";
import { latin1Table } from "../../unicode/charset.ts";
import { endOfRun } from "../automaton/characters.ts";

export class Engine {
  private readonly code: Bytecode;
  private readonly anchor: "start" | "pos" | undefined;
  private readonly onlyLineStarts: boolean;
  private readonly distanceToPos: number;
  private readonly hasCode: boolean;
  private readonly minWidth: number;
  private readonly reachFromEnd: number;
  private readonly firstChars: Uint8Array | undefined;
  /** The members of its `leadingRun`. */
  private readonly runChars: Uint8Array | undefined;
  /** The text that each match starts with, and the longest that it holds further on. */
  private readonly prefix: string;
  private readonly required: string;
  private readonly ending: string;

  constructor(tree: Tree, wide: boolean) {
    const { root } = tree;
    this.code = compile(tree, wide);
    this.anchor = (["start", "pos"] as const).find((kind) => startsWithAnchor(root, kind));
    this.onlyLineStarts = startsWithDotStar(root, wide);
    this.distanceToPos = distanceToPos(root);
    this.minWidth = someNode(root, isAccept) ? 0 : widthOf(root).min;
    this.hasCode = someNode(root, (node) => node.type === "code");
    this.ending = requiredEnding(root);
    this.reachFromEnd =
      wide || someNode(root, isAccept) ? Infinity : reachFromEnd(root, widthOf(root).max);
    this.firstChars = startTable(root);
    const run = leadingRun(root);
    this.runChars = run && latin1Table(run.set);
    const literals = requiredLiterals(root);
    this.prefix = literals[0]?.leads ? literals.shift()!.text : "";
    this.required = literals.reduce(
      (longest, { text }) => (text.length > longest.length ? text : longest),
      "",
    );
  }

  machine(host?: CodeHost): Machine {
    return new Machine(this.code, host);
  }

  /** The spans of the first match from `from` on, in the subject that `machine` has loaded. */
  search(machine: Machine, from: number): number[] | undefined {
    const { subject } = machine;
    const { anchor, prefix, firstChars } = this;
    if (!mayEndWith(subject, this.ending)) return undefined;
    let start = this.firstStart(machine, from);
    let lastStart = subject.length - this.minWidth;
    // Perl tries one start more than can match, which shows in how often code blocks run.
    if (this.hasCode && start <= lastStart && this.minWidth > 0) lastStart++;
    if (anchor !== undefined) lastStart = Math.min(lastStart, anchor === "start" ? 0 : start);
    start = Math.max(start, subject.length - this.reachFromEnd);
    // A lexer tries a \G pattern at every token, so must not scan ahead each time.
    if (anchor !== "pos" && start <= lastStart && !subject.includes(this.required, start))
      return undefined;
    while (start <= lastStart) {
      if (prefix !== "" && anchor === undefined) {
        start = subject.indexOf(prefix, start);
        if (start < 0) break;
      }
      const unit = firstChars === undefined ? Infinity : subject.charCodeAt(start);
      const end = unit < 0x100 && firstChars![unit] === 0 ? FAILED : machine.attempt(start);
      if (end !== FAILED) return machine.spans(end);
      if (this.onlyLineStarts && machine.minEnd <= start && subject[start] !== "\n") {
        start = subject.indexOf("\n", start);
        if (start < 0) break;
      } else {
        const afterRun = this.runChars === undefined ? 0 : endOfRun(subject, start, this.runChars);
        start = Math.max(machine.following(start), machine.nextStart, afterRun);
      }
    }
    return undefined;
  }

  /** A pattern that consumes something before its `\G` starts that far before `pos`. */
  private firstStart(machine: Machine, from: number): number {
    if (this.anchor !== "pos" && this.distanceToPos === 0) return from;
    let start = machine.pos;
    for (let count = 0; count < this.distanceToPos && start > 0; count++)
      start = machine.previous(start);
    return start;
  }
}
