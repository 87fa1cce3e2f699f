// What the running program told the parser of one unit. With that and the text, the unit's tree can be
// made again at any time, and nothing runs twice. B::Deparse gets its trees so.
import type { SourceToCompile } from "../../runtime/core/compiler-hook.ts";
import type { Unit } from "../../runtime/index.ts";
import type { Answer, Outcome, Question } from "./protocol.ts";

export class ParseRecord {
  /** Each with the number of actions that came before it. Warnings are left out of both lists. */
  answers: [actions: number, question: Question, answer: Answer][] = [];
  /** Null for an action that gave nothing, died, or is still running. */
  outcomes: Outcome[] = [];
  /** For a string eval that runs the code of a similar one: finds that one's offsets in this one. */
  ownOffset: ((offset: number) => number) | undefined = undefined;

  constructor(
    readonly request: SourceToCompile,
    readonly unit: Unit,
  ) {}
}

/** That of the main program, for `-MO=Deparse`. */
export const mainRecord: { record: ParseRecord | undefined } = { record: undefined };
