// Reference counting: the store primitives, the temporaries and the scope stack.
import { Counted, Referent } from "./counted.ts";
import { PerlArray, PerlHash, Scalar } from "./index.ts";
import { state, temporaries } from "./state.ts";
import { Text } from "./text.ts";
import type { Slot, Value } from "./values.ts";

/** Owns variables and pending restores until their scope ends. A variable with no object is `undefined`. */
export const scopeStack: (Counted | undefined)[] = [];

export function retain(value: Value): void {
  if (state.counts && typeof value === "object") addOwner(value);
}

export function release(slot: Slot | Counted): void {
  if (state.counts && typeof slot === "object") letGo(slot);
}

// V8 is slow at a property access that meets many classes, so the common ones have branches of their own.
// Each needs its own variable, as V8 keeps one record for each variable and property of a function.
// A `Text` owns nothing, so its count does not matter.

export function addOwner(object: Counted): void {
  if (object instanceof PerlHash) {
    const hash = object;
    hash.owners++;
  } else if (object instanceof PerlArray) {
    const array = object;
    array.owners++;
  } else if (!(object instanceof Text)) {
    object.owners++;
  }
}

export function letGo(object: Counted): void {
  if (object instanceof Scalar) {
    const cell = object;
    if (--cell.owners === 0) cell.free();
  } else if (object instanceof PerlHash) {
    const hash = object;
    if (--hash.owners === 0) hash.free();
  } else if (object instanceof PerlArray) {
    const array = object;
    if (--array.owners === 0) array.free();
  } else if (!(object instanceof Text)) {
    letGoOfOther(object);
  }
}

function letGoOfOther(object: Counted): void {
  if (object instanceof Referent) {
    const referent = object;
    if (--referent.owners === 0) referent.free();
  } else if (--object.owners === 0) {
    object.free();
  }
}

export function pushTemporary(object: Counted): void {
  temporaries.push(object);
  state.isUnsettled = true;
}

/** Hands the caller's ownership, that of a newborn referent for one, to the current statement. */
export function temporary<T extends Counted>(object: T): T {
  if (state.counts) pushTemporary(object);
  return object;
}

/** Like `release`, but the value lives until the statement ends. */
export function releaseLater(slot: Slot): void {
  if (state.counts && typeof slot === "object") pushTemporary(slot);
}

/** Keeps a value alive until the statement ends. */
export function keep<T extends Value>(value: T): T {
  if (state.counts && typeof value === "object") {
    addOwner(value);
    pushTemporary(value);
  }
  return value;
}

/** Keeps a value alive until the scope ends, on behalf of a variable that is not a cell. */
export function hold<T extends Value>(value: T): T {
  if (state.counts && typeof value === "object") {
    addOwner(value);
    scopeStack.push(value);
  }
  return value;
}

/** A place in the current scope, from which `own` keeps the value of a changing variable alive. */
export function keeper(): number {
  return state.counts ? scopeStack.push(undefined) - 1 : -1;
}

/** The new value of a variable that is not a cell. Its old one is released. */
export function own<T extends Value>(place: number, value: T): T {
  if (!state.counts) return value;
  const old = scopeStack[place];
  if (typeof value === "object") addOwner(value);
  scopeStack[place] = typeof value === "object" ? value : undefined;
  if (old !== undefined) letGo(old);
  return value;
}

/** Hands the caller's ownership to the current scope. */
export function scoped<T extends Counted>(object: T): T {
  if (state.counts) scopeStack.push(object);
  return object;
}

export function freeTemporaries(): void {
  while (temporaries.length > state.floor) letGo(temporaries.pop()!);
}

/** Longer stacks are not worth copying. */
const LONGEST_RENEWED = 64;

function renew<T>(stack: T[]): void {
  if (stack.length > LONGEST_RENEWED) return;
  const held = stack.slice();
  stack.length = 0;
  for (let index = 0; index < held.length; index++) stack.push(held[index]);
}

/** Gives both stacks new storage, since V8 is slow to store a new object in an old one. */
export function renewStacks(): void {
  renew(temporaries);
  renew(scopeStack);
}

/** Opens a scope, for `leave` to close. */
export function enter(): number {
  return scopeStack.length;
}

/** Releases the variables and undoes the `local`s of a scope, newest first. */
export function leave(scope: number): void {
  while (scopeStack.length > scope) {
    const entry = scopeStack.pop();
    if (entry !== undefined) letGo(entry);
  }
}

class Undo extends Counted {
  private readonly action: () => void;

  constructor(action: () => void) {
    super();
    this.owners = 1;
    this.action = action;
  }

  override free(): void {
    this.action();
  }
}

/** Runs `action` when the current scope ends, however it ends. */
export function onLeave(action: () => void): void {
  scopeStack.push(new Undo(action));
}

class SavedFloor extends Counted {
  override owners = 1;
  private readonly floor = state.temporariesFloor;
  private readonly position = state.position;

  override free(): void {
    state.position = this.position;
    state.temporariesFloor = this.floor;
  }
}

/** Opens a scope whose statements leave the temporaries of the enclosing statement alone. */
export function enterNested(): number {
  const scope = scopeStack.length;
  scopeStack.push(new SavedFloor());
  state.temporariesFloor = temporaries.length;
  return scope;
}

/** Makes the temporaries of the running statement outlive the statements of the current scope. */
export function keepTemporaries(): void {
  if (temporaries.length > state.temporariesFloor) enterNested();
}

class SavedMatch extends Counted {
  override owners = 1;
  private readonly match = state.lastMatch;

  override free(): void {
    state.lastMatch = this.match;
  }
}

/** Makes `$1` and its kin revert when the current scope ends. */
export function localMatch(): void {
  scopeStack.push(new SavedMatch());
}

export function retainAll(values: readonly Value[]): void {
  if (!state.counts) return;
  for (let index = 0; index < values.length; index++) retain(values[index]);
}
