// SQLite's calls into Perl. No exception may pass through SQLite, whose state would be left half
// changed. So one is held back, and thrown again once SQLite has returned.
import { catchDie, Death } from "../../core/index.ts";

/** What SQLite knows by a number: the "user data" of a callback, or an object of a virtual table. */
export class Registry<T> {
  private readonly entries = new Map<number, T>();
  private lastId = 0;

  add(entry: T): number {
    this.entries.set(++this.lastId, entry);
    return this.lastId;
  }

  get(id: number): T {
    return this.entries.get(id)!;
  }

  remove(id: number): T {
    const entry = this.get(id);
    this.entries.delete(id);
    return entry;
  }
}

let heldBack: { error: unknown } | undefined;

export function isFailing(): boolean {
  return heldBack !== undefined;
}

/** Gives the `die` that ends `action`. Anything else, such as `exit`, is held back. */
export function attempt(action: () => void): Death | undefined {
  try {
    return catchDie(action);
  } catch (error) {
    heldBack ??= { error };
    return undefined;
  }
}

/** Gives `failure` if `action` dies, or an earlier one has. */
export function guarded(failure: number, action: () => number | void): number {
  let result = failure;
  const death = isFailing() ? undefined : attempt(() => void (result = action() ?? 0));
  if (death !== undefined) heldBack ??= { error: new Death(death.value) };
  return result;
}

/** For the result of each call of SQLite's that may have called Perl. */
export function settled(code: number): number {
  if (heldBack === undefined) return code;
  const { error } = heldBack;
  heldBack = undefined;
  throw error;
}
