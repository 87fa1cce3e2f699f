// What compiled code calls subs through. `call` takes up to four scalars, and makes no list of them;
// `apply` takes a list, or its only value. In list context each gives a new array or the only value.
import type { PerlArray } from "./array.ts";
import { subFor, subIn } from "./call.ts";
import type { Code } from "./code.ts";
import { Frame } from "./frame.ts";
import { type Glob, GlobValue } from "./glob.ts";
import { scopeStack } from "./lifetime.ts";
import { FIRST_LENT_BIT, lend } from "./loans.ts";
import { Method, resolveMethod } from "./methods.ts";
import { type Outcome, run, runFrame } from "./running.ts";
import { valueOf } from "./scalar.ts";
import { NO_ANSWER } from "./shortcuts.ts";
import { state } from "./state.ts";
import { LIST, SCALAR, type Slot, type Want } from "./values.ts";

/** Added to a context, asks an lvalue sub for its variables themselves. */
const WANTS_ALIASES = 4;
export const ALIAS = SCALAR | WANTS_ALIASES;
export const ALIASES = LIST | WANTS_ALIASES;

const INVOCANT_IS_LENT = 1 << FIRST_LENT_BIT;

export interface SiteOptions {
  /** The places of the arguments that are literals, and so read-only. */
  literals?: readonly number[];
}

function literalBits({ literals = [] }: SiteOptions = {}): number {
  return literals.reduce((bits, place) => bits | (1 << place), 0);
}

function few(count: number, ...slots: Slot[]): Slot[] {
  return slots.slice(0, count);
}

function givesAliases(code: Code, want: number): boolean {
  return (want & WANTS_ALIASES) !== 0 && code.isLvalue;
}

function runLvalue(code: Code, want: number, items: Slot[]): Outcome {
  const frame = new Frame(code, items, (want & 3) as Want, 0);
  frame.lent = want >> FIRST_LENT_BIT;
  frame.extras = { wantsCells: true };
  return runFrame(frame, code);
}

function runFew(
  code: Code,
  want: number,
  literals: number,
  count: number,
  first: Slot,
  second: Slot,
  third: Slot,
  fourth: Slot,
): Outcome {
  if (code.shortcut !== undefined) {
    const answer = code.shortcut.answer(count, first, second);
    if (answer !== NO_ANSWER) return answer;
  }
  if (givesAliases(code, want))
    return runLvalue(code, want, few(count, first, second, third, fourth));
  return run(code, want, literals, undefined, count, first, second, third, fourth);
}

function runList(code: Code, want: number, literals: number, items: Slot | Slot[]): Outcome {
  if (!Array.isArray(items))
    return runFew(code, want, literals, 1, items, undefined, undefined, undefined);
  if (givesAliases(code, want)) return runLvalue(code, want, items);
  const { length } = items;
  return run(code, want, literals, items, length, undefined, undefined, undefined, undefined);
}

/** `name(...)` */
export class SubSite {
  private readonly literals: number;
  private readonly glob: Glob;

  constructor(glob: Glob, options?: SiteOptions) {
    this.literals = literalBits(options);
    this.glob = glob;
  }

  call(want: number, first?: Slot, second?: Slot, third?: Slot, fourth?: Slot): Outcome {
    const count = arguments.length - 1;
    return runFew(subIn(this.glob), want, this.literals, count, first, second, third, fourth);
  }

  apply(want: number, items: Slot | Slot[]): Outcome {
    return runList(subIn(this.glob), want, this.literals, items);
  }

  /** `name(@array)`. A native sub that only copies its arguments cannot tell values from aliases. */
  applyToArray(want: number, array: PerlArray): Outcome {
    const { code } = this.glob;
    const copies = code?.traits.native && code.traits.copiesArguments && !givesAliases(code, want);
    return this.apply(want, copies ? array.values() : array.cells());
  }
}

/** `$code->(...)` and `$invocant->$method(...)` */
export class CodeSite {
  private readonly literals: number;

  constructor(options?: SiteOptions) {
    this.literals = literalBits(options);
  }

  call(
    want: number,
    code: Slot,
    first?: Slot,
    second?: Slot,
    third?: Slot,
    fourth?: Slot,
  ): Outcome {
    const count = arguments.length - 2;
    return runFew(subFor(valueOf(code)), want, this.literals, count, first, second, third, fourth);
  }

  apply(want: number, code: Slot, items: Slot | Slot[]): Outcome {
    return runList(subFor(valueOf(code)), want, this.literals, items);
  }

  applyMethod(want: number, method: Slot, items: Slot[]): Outcome {
    return runList(resolveMethod(valueOf(method), items), want, this.literals, items);
  }
}

/** `$invocant->name(...)` */
export class MethodSite extends Method {
  private readonly literals: number;

  constructor(name: string, options?: SiteOptions) {
    super(name);
    this.literals = literalBits(options);
  }

  call(want: number, invocant: Slot, second?: Slot, third?: Slot, fourth?: Slot): Outcome {
    const count = arguments.length - 1;
    const code = this.cachedFor(invocant);
    if (code === undefined) return this.apply(want, few(count, invocant, second, third, fourth));
    return runFew(code, want, this.literals, count, invocant, second, third, fourth);
  }

  apply(want: number, given: Slot | Slot[]): Outcome {
    const items = Array.isArray(given) ? given : [given];
    const invocant = items[0];
    if (invocant instanceof GlobValue && (want & INVOCANT_IS_LENT) !== 0)
      return this.applyToHeldGlob(want, items, invocant);
    const code = this.resolve(items);
    // The search may put a handle's glob in the place of its name, and that is not the variable.
    const isReplaced = typeof items[0] === "object" && items[0] !== invocant;
    return runList(code, isReplaced ? want & ~INVOCANT_IS_LENT : want, this.literals, items);
  }

  /** The method gets a reference to the variable that holds the glob. */
  private applyToHeldGlob(want: number, items: Slot[], glob: GlobValue): Outcome {
    const loan = lend(glob, 0, scopeStack.length);
    const outcome = this.apply(want & ~INVOCANT_IS_LENT, items.with(0, loan.cell));
    (state.loans ??= []).push(loan);
    return outcome;
  }
}

export function subSite(glob: Glob, options?: SiteOptions): SubSite {
  return new SubSite(glob, options);
}

export function codeSite(options?: SiteOptions): CodeSite {
  return new CodeSite(options);
}

/** `SUPER::name` is given as `Package::SUPER::name`. */
export function methodSite(name: string, options?: SiteOptions): MethodSite {
  return new MethodSite(name, options);
}
