// Lets the parser read on where perl would stop, at a `use` or BEGIN that dies. Whatever the module
// would have exported is then guessed at, so that its absence brings no errors of its own.
import type { Action, Answer, Channel, Outcome, Question } from "../compile/protocol.ts";
import { HINT } from "../parse/hints.ts";
import type { SubInfo } from "../parse/host.ts";

export type EarlyAction = Extract<Action, { kind: "use" | "begin" }>;

/** Runs a `use` or BEGIN. Gives false if it died. */
export type StepRunner = (step: () => void, action: EarlyAction) => boolean;

export class LenientChannel implements Channel {
  /** The modules whose `use` has died. */
  readonly unloaded: string[] = [];
  private isGuessing = false;
  /** What those were asked for, with the sigils of variables. */
  private readonly requested = new Set<string>();
  private readonly guesses = new Map<string, SubInfo | null>();

  constructor(
    private readonly program: Channel,
    private readonly source: string,
    private readonly runStep: StepRunner,
    /** For a second reading of a file whose errors are known. */
    private readonly acceptsAnything: boolean,
  ) {}

  ask(question: Question): Answer {
    const answer = this.program.ask(question);
    if (answer || !(this.isGuessing || this.acceptsAnything)) return answer;
    const name = question[1].slice(question[1].lastIndexOf(":") + 1);
    // Variables that are exported unasked have names like `%Config` and `$AUTOLOAD`.
    if (question[0] === "imported")
      return this.acceptsAnything || this.requested.has(question[2] + name) || /^[A-Z]/.test(name);
    if (question[0] !== "sub" || question[1].startsWith("CORE::")) return answer;
    if (!this.guesses.has(name)) this.guesses.set(name, this.guessSub(name));
    return this.guesses.get(name)!;
  }

  /** A word is taken for a sub if it is used as only a declared one can be: `has name => ...`. */
  private guessSub(name: string): SubInfo | null {
    if (!/^\w+$/.test(name)) return null;
    const word = `(?<![\\w$@%&*:>]|\\bsub )${name}`;
    const isUsed = (pattern: string): boolean => new RegExp(pattern, "m").test(this.source);
    const sub = { imported: false, lvalue: false, method: false, constant: false };
    if (/^[a-z_]/.test(name) && isUsed(`${word}\\s*\\{(?!\\s*[\\w'"-]+\\s*=>)`))
      return { ...sub, prototype: "&;@" };
    const isCall = /^[a-z_]/.test(name)
      ? name !== "new"
      : isUsed(`(?:^|[;{])\\s*${name}\\s+[\\w$@%'"]|${word}\\[`);
    return isCall ? { ...sub, prototype: undefined } : null;
  }

  perform(action: Action): Outcome {
    if (action.kind !== "use" && action.kind !== "begin") return this.program.perform(action);
    const { hints, hintHash, warnings } = action.place;
    let outcome = { hints, hintHash, warnings, filtered: false };
    const step = (): void => void (outcome = this.program.perform(action) as typeof outcome);
    if (!this.runStep(step, action)) {
      this.isGuessing = true;
      if (action.kind === "use" && action.module !== undefined) this.unloaded.push(action.module);
      if (action.kind === "use" && Array.isArray(action.list))
        for (const item of action.list) this.requested.add(String(item));
    }
    // Any bare word may be one of the module's constants.
    if (this.isGuessing || this.acceptsAnything) outcome.hints &= ~HINT.strictSubs;
    return outcome;
  }
}
