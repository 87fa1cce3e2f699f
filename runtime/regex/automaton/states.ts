/**
 * Works out how a set of threads moves over one character. Threads are kept in the order in which
 * backtracking would try them, so the match that wins is the one that perl finds.
 *
 * All threads share one register for each end of a group. Where two want different values in it,
 * the earlier has its way, and a match by the other must be found again by other means.
 */
import { type CharSet, contains } from "../../unicode/charset.ts";
import type { Graph, Step } from "./steps.ts";

export interface Thread {
  step: Step;
  /** Tells the step apart in a state's key. */
  id: number;
  /** The registers that it has written, as bits; and those of them that no longer hold its value. */
  written: number;
  lost: number;
}

export interface State {
  threads: Thread[];
  /** Which of the graph's `behindSets` hold the character before, or `AT_START`. */
  behind: number;
}

/** A match that ends before the character. */
export interface Outcome {
  /** The registers that hold its offsets, and those that stand for its end. */
  written: number;
  atEnd: number;
  isLost: boolean;
}

export interface Move {
  state: State;
  /** The registers that get the offset of the character. */
  writes: number;
  outcome: Outcome | undefined;
}

export const AT_START = 1 << 8;
/** The code of the character after the last. */
export const NO_CHARACTER = -1;

const NEWLINE = 0x0a;

export function behindBits({ behindSets }: Graph, code: number): number {
  return behindSets.reduce((bits, set, index) => bits | (Number(contains(set, code)) << index), 0);
}

class Mover {
  readonly threads: Thread[] = [];
  writes = 0;
  outcome: Outcome | undefined = undefined;
  /** The registers whose old values the threads so far need. */
  private kept = 0;
  private readonly visited = new Set<Step>();

  constructor(
    private readonly behind: number,
    private readonly code: number,
    private readonly isLast: boolean,
  ) {}

  /** `marks` are the registers that `thread` has passed on its way to `step`. */
  follow(thread: Thread, step: Step, marks: number): void {
    // Backtracking would never come to what lies after a match.
    if (this.outcome !== undefined || this.visited.has(step)) return;
    this.visited.add(step);
    switch (step.type) {
      case "take":
        if (this.isIn(step.set)) this.advance(thread, step.next, step.id, marks);
        return;
      case "fork":
        this.follow(thread, step.first, marks);
        return this.follow(thread, step.second, marks);
      case "mark":
        return this.follow(thread, step.next, marks | (1 << step.register));
      case "accept": {
        const isLost = (thread.lost & ~marks) !== 0;
        this.outcome = { written: thread.written & ~marks, atEnd: marks, isLost };
        return;
      }
      default:
        if (this.holds(step)) this.follow(thread, step.next, marks);
    }
  }

  private advance({ written, lost }: Thread, step: Step, id: number, marks: number): void {
    const inherited = written & ~marks;
    const nowLost = (inherited & (lost | this.writes)) | (marks & this.kept);
    this.writes |= marks & ~this.kept;
    this.kept |= inherited & ~nowLost;
    this.threads.push({ step, id, written: written | marks, lost: nowLost });
  }

  private isIn(set: CharSet): boolean {
    return this.code !== NO_CHARACTER && contains(set, this.code);
  }

  private holds(step: Step & { type: "anchor" | "boundary" | "ahead" | "behind" }): boolean {
    if (step.type === "ahead") return this.isIn(step.set) !== step.negated;
    const isBehind = (this.behind & step.behind) !== 0;
    if (step.type === "behind") return isBehind !== step.negated;
    if (step.type === "boundary") return (isBehind !== this.isIn(step.word)) !== step.negated;
    const isAtEnd = this.code === NO_CHARACTER;
    switch (step.kind) {
      case "start":
        return this.behind === AT_START;
      case "lineStart":
        return this.behind === AT_START || (isBehind && !isAtEnd);
      case "end":
        return isAtEnd;
      case "finalNewline":
        return isAtEnd || (this.code === NEWLINE && this.isLast);
      case "lineEnd":
        return isAtEnd || this.code === NEWLINE;
      case "pos":
        // Only a `\G` that leads the pattern comes here, and the attempt starts at it.
        return true;
    }
  }
}

export function move(graph: Graph, from: State, code: number, isLast: boolean): Move {
  const mover = new Mover(from.behind, code, isLast);
  for (const thread of from.threads) mover.follow(thread, thread.step, 0);
  const { threads, writes, outcome } = mover;
  const behind = threads.length === 0 ? 0 : behindBits(graph, code);
  return { state: { threads, behind }, writes, outcome };
}

function leadsToMatch(step: Step, visited: Set<Step>): boolean {
  if (visited.has(step)) return false;
  visited.add(step);
  if (step.type === "fork")
    return leadsToMatch(step.first, visited) || leadsToMatch(step.second, visited);
  return step.type === "mark" ? leadsToMatch(step.next, visited) : step.type === "accept";
}

/** Whether the next move has an outcome whatever its character, so that this one's need not be noted. */
export function isSureToMatch({ threads }: State): boolean {
  const visited = new Set<Step>();
  return threads.some(({ step }) => leadsToMatch(step, visited));
}

export function keyOfState({ threads, behind }: State): string {
  return threads.reduce(
    (key, { id, written, lost }) => `${key} ${id},${written},${lost}`,
    `${behind}`,
  );
}
