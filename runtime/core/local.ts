// `local`. Each function pushes its undoing on the scope stack, and gives the new variable.
import { failBeforeStart, PerlArray } from "./array.ts";
import { str } from "./convert.ts";
import { Counted } from "./counted.ts";
import { newArray, newHash } from "./dereference.ts";
import { currentArguments } from "./frame.ts";
import { type Glob, GlobSlots } from "./glob.ts";
import type { PerlHash } from "./hash.ts";
import { hold, keep, onLeave, release, scoped, scopeStack } from "./lifetime.ts";
import { Scalar } from "./scalar.ts";
import { Stash } from "./stash.ts";
import type { Value } from "./values.ts";
import { isVirtual } from "./virtual.ts";

class SavedScalar extends Counted {
  private readonly glob: Glob;
  private readonly cell: Scalar;

  constructor(glob: Glob) {
    super();
    this.owners = 1;
    this.glob = glob;
    this.cell = glob.slots.scalar.own();
  }

  override free(): void {
    // A `*name = *other` since then has given the glob other slots, and the cell goes to those.
    const { slots } = this.glob;
    const current = slots.scalar;
    slots.scalar = this.cell;
    release(current);
  }
}

/** Saves which cell `$name` is, before `foreach`, `map` or `sort` makes it an alias. */
export function saveScalar(glob: Glob): void {
  scopeStack.push(new SavedScalar(glob));
}

/** `local $name`. A magic variable keeps its magic, and unless it is tied is not cleared if `willAssign`. */
export function localScalar(glob: Glob, willAssign: boolean = false): Scalar {
  const old = glob.scalar;
  if (old.extras?.magic === undefined || glob.slots.holdsArguments) {
    saveScalar(glob);
    glob.setScalar(new Scalar());
    return glob.scalar;
  }
  if (old.extras.magic.localize !== undefined) {
    onLeave(old.extras.magic.localize());
    return old;
  }
  const value = hold(old.get());
  if (!willAssign || old.extras.magic.isTied) old.set(undefined);
  onLeave(() => old.set(value));
  return old;
}

/** A special hash, such as %ENV, whose behaviour must outlast `local`. */
export interface Localizable {
  localize(): void;
}

export function localArray(glob: Glob): PerlArray {
  if (glob.slots.holdsArguments) {
    const frame = currentArguments();
    const saved = hold(frame.array());
    onLeave(() => frame.replace(saved));
  } else {
    const saved = hold(glob.array);
    onLeave(() => glob.setArray(saved));
  }
  glob.setArray(newArray());
  return glob.array;
}

export function localHash(glob: Glob): PerlHash {
  const saved: PerlHash & Partial<Localizable> = hold(glob.hash);
  if (saved.localize !== undefined) {
    saved.localize();
    return saved;
  }
  onLeave(() => glob.setHash(saved));
  glob.setHash(newHash());
  return glob.hash;
}

/** For `for \&name (...)`. */
export function localCode(glob: Glob): void {
  const saved = hold(glob.code);
  onLeave(() => glob.setCode(saved));
}

export function localGlob(glob: Glob): Glob {
  const fresh = new GlobSlots();
  fresh.holdsArguments = glob.slots.holdsArguments;
  if (fresh.holdsArguments) localArray(glob);
  hold(glob);
  const saved = glob.swapSlots(fresh);
  onLeave(() => release(glob.swapSlots(saved)));
  return glob;
}

/** Gives an element back its cell, or deletes it if it had none. */
class SavedElement extends Counted {
  private readonly container: PerlArray | PerlHash;
  private readonly subscript: Value;
  private readonly cell: Scalar | undefined;

  constructor(container: PerlArray | PerlHash, subscript: Value, cell: Scalar | undefined) {
    super();
    this.owners = 1;
    this.container = container;
    this.subscript = subscript;
    this.cell = cell;
  }

  override free(): void {
    if (this.cell === undefined) this.container.delete(this.subscript);
    else this.container.alias(this.subscript, this.cell);
  }
}

/** Arranges for an element to get back its cell or value, or to be deleted if it is missing now. */
function saveElement(container: PerlArray | PerlHash, subscript: Value): void {
  hold(container);
  const exists = container.exists(subscript);
  if (exists && isVirtual(container)) {
    const value = hold(container.get(subscript));
    onLeave(() => container.set(subscript, value));
    return;
  }
  const cell = exists ? scoped(container.cell(subscript).own()) : undefined;
  scopeStack.push(new SavedElement(container, subscript, cell));
}

function fixedSubscript(container: PerlArray | PerlHash, subscript: Value): Value {
  if (!(container instanceof PerlArray)) return subscript;
  const offset = container.offsetOf(subscript);
  return offset < 0 ? failBeforeStart(subscript) : offset;
}

/** `local $array[index]` and `local $hash{key}` */
export function localElement(
  container: PerlArray | PerlHash,
  subscript: Value,
  willAssign: boolean = false,
): Scalar {
  const fixed = fixedSubscript(container, subscript);
  if (container instanceof Stash) {
    if (!container.exists(fixed)) onLeave(() => void container.delete(fixed));
    localGlob(container.glob(str(fixed)));
  } else {
    saveElement(container, fixed);
    if (!willAssign || !isVirtual(container)) container.alias(fixed, new Scalar());
  }
  return container.cell(fixed);
}

/** `delete local $hash{key}` */
export function deleteLocal(container: PerlArray | PerlHash, subscript: Value): Value {
  const fixed = fixedSubscript(container, subscript);
  saveElement(container, fixed);
  return keep(container.delete(fixed));
}
