// A parse depends on the unit's text, and on what the running program tells the parser. A transcript
// holds the latter: if the program says all the same things again, the parse would be the same.
import type { Action, Answer, Channel, Outcome, Question } from "../compile/protocol.ts";

/** The questions that led up to an action. Those at the end of a unit lead up to none. */
export interface Exchange {
  answers: [Question, Answer][];
  action?: Action;
  outcome?: Outcome;
}

export function isSame(first: unknown, second: unknown): boolean {
  if (first === second) return true;
  if (!isRecord(first) || !isRecord(second)) return false;
  if (hasFieldsOf(first, second) && hasFieldsOf(second, first)) return true;
  return JSON.stringify(first) === JSON.stringify(second);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function hasFieldsOf(record: Record<string, unknown>, model: Record<string, unknown>): boolean {
  for (const name in model) if (record[name] !== model[name]) return false;
  return true;
}

export function keyOf(question: Question): string {
  return question.length === 2 ? `${question[0]},${question[1]}` : JSON.stringify(question);
}

/** Whether Perl code may run, after which any answer could differ from what it was. */
function runsCode(action: Action): boolean {
  if (action.kind === "sub" || action.kind === "declare")
    return action.options.attributes !== undefined;
  return action.kind !== "package";
}

/**
 * Holds the running program to a transcript. Gives the transcript itself if all went as recorded.
 * Otherwise it stops at the first difference, and gives the exchanges whose actions have been done.
 */
export function replay(transcript: Exchange[], program: Channel, from: number): Exchange[] {
  for (let index = from; index < transcript.length; index++) {
    const { answers, action, outcome: recorded } = transcript[index];
    for (let at = 0; at < answers.length; at++)
      if (!isSame(program.ask(answers[at][0]), answers[at][1])) return transcript.slice(0, index);
    if (action === undefined) break;
    const outcome = program.perform(action);
    if (!isSame(outcome, recorded))
      return [...transcript.slice(0, index), { answers, action, outcome }];
  }
  return transcript;
}

export function startsWith(transcript: Exchange[], start: Exchange[]): boolean {
  return start.every((exchange, index) => isSame(exchange, transcript[index]));
}

/** Serves the parser from the exchanges that are over, then from the program, recording as it goes. */
export class Recorder implements Channel {
  readonly transcript: Exchange[];
  private readonly program: Channel;
  private readonly pastCount: number;
  private position = 0;
  /** The latest answer to each question. Only a change is recorded. */
  private readonly answers = new Map<string, Answer>();

  constructor(past: readonly Exchange[], program: Channel) {
    this.transcript = [...past];
    this.pastCount = past.length;
    this.program = program;
    this.enterExchange();
  }

  private enterExchange(): void {
    if (this.position === this.pastCount) this.answers.clear();
    const exchange = (this.transcript[this.position] ??= { answers: [] });
    for (const [question, answer] of exchange.answers) this.answers.set(keyOf(question), answer);
  }

  /** Whether the next action is one that died when it was recorded. */
  get isAtDeath(): boolean {
    return this.position < this.pastCount && this.transcript[this.position].outcome === undefined;
  }

  ask(question: Question): Answer {
    const key = keyOf(question);
    if (this.position < this.pastCount) return this.answers.get(key)!;
    const answer = this.program.ask(question);
    if (!isSame(answer, this.answers.get(key))) {
      this.answers.set(key, answer);
      this.transcript[this.position].answers.push([question, answer]);
    }
    return answer;
  }

  perform(action: Action): Outcome {
    const exchange = this.transcript[this.position];
    if (this.position >= this.pastCount) {
      exchange.action = action;
      exchange.outcome = this.program.perform(action);
      if (runsCode(action)) this.answers.clear();
    }
    this.position++;
    this.enterExchange();
    return exchange.outcome!;
  }
}
