// What a thread has in place of a shared variable: a scalar, array or hash that keeps nothing itself.
// As in perl, each reading of a shared reference makes a new one.
import {
  BEFORE_READ,
  blessInto,
  Dual,
  fail,
  failBeforeStart,
  GlobValue,
  IMMORTAL,
  integer,
  keep,
  type Magic,
  magicCell,
  newArray,
  newHash,
  newScalarRef,
  noteHazard,
  Numeral,
  PerlArray,
  PerlHash,
  type PerlString,
  Referent,
  release,
  retain,
  type Scalar,
  ScalarRef,
  stashNamed,
  str,
  stringify,
  temporary,
  type Value,
  VirtualArray,
  VirtualHash,
} from "../../core/index.ts";
import type { Splicing } from "../../ops/index.ts";
import { type Address, heap, locked } from "../threads/heap.ts";
import { ABSENT, isPlainAt, type Plain, readPlain, writePlain } from "../threads/plain-values.ts";
import {
  addEntrySlot,
  clear,
  elementSlot,
  Field,
  fillSlot,
  findEntrySlot,
  keysOf,
  Kind,
  newVariable,
  orphans,
  releaseHeld,
  setClassName,
  takeEnd,
  takeEntry,
  widen,
} from "./variables.ts";

export type Shareable = Scalar | PerlArray | PerlHash;

/** How many stand-ins this thread has for each variable. */
export const standInCounts = /* @__PURE__ */ new Map<Address, number>();

export function addressOf(target: Scalar | Value): Address | undefined {
  if (target instanceof SharedArray || target instanceof SharedHash) return target.variable;
  const cell = target instanceof ScalarRef ? target.cell : (target as Scalar | undefined);
  const magic = cell?.extras?.magic;
  return magic instanceof SharedScalar ? magic.variable : undefined;
}

/** Makes `target` stand for a variable. It takes over a count that the caller has. */
function link(target: Shareable, variable: Address): void {
  standInCounts.set(variable, (standInCounts.get(variable) ?? 0) + 1);
  if (target instanceof PerlArray || target instanceof PerlHash) {
    const { prototype } = target instanceof PerlArray ? SharedArray : SharedHash;
    Object.setPrototypeOf(target, prototype).variable = variable;
  } else target.extend().magic = new SharedScalar(variable);
}

/** For each kind, a variable that is never freed. */
const spares = /* @__PURE__ */ new Map<number, Address>();

function spareOf(words: Int32Array, kind: number): Address {
  if (!spares.has(kind)) spares.set(kind, newVariable(kind));
  words[spares.get(kind)! + Field.count] = IMMORTAL;
  return spares.get(kind)!;
}

/** The runtime may still read what it has freed, so the stand-in is left with an empty variable. */
function unlink(standIn: { variable: Address }): void {
  const { variable } = standIn;
  if (!standInCounts.has(variable)) return;
  const left = standInCounts.get(variable)! - 1;
  if (left > 0) standInCounts.set(variable, left);
  else standInCounts.delete(variable);
  change((words) => {
    standIn.variable = spareOf(words, words[variable + Field.kind]);
    // The stand-in has had its turn to run the destructor.
    if (words[variable + Field.count] === 1) setClassName(variable, undefined);
    releaseHeld([variable]);
  });
}

function blessAsShared(referent: Referent, variable: Address): Referent {
  const name = locked((words) => readPlain(words[variable + Field.className]));
  return name === undefined || referent.stash?.name === str(name)
    ? referent
    : blessInto(referent, stashNamed(str(name)));
}

/** A new stand-in, which takes over a count that the caller has. */
export function standInFor(variable: Address): Referent {
  const kind = heap().words[variable + Field.kind];
  if (kind !== Kind.scalar) {
    const container = kind === Kind.array ? newArray() : newHash();
    link(container, variable);
    return blessAsShared(container, variable);
  }
  const reference = newScalarRef();
  link(reference.cell, variable);
  // `ref` must tell a reference to a reference without reading it.
  if (!locked((words) => isPlainAt(words[variable + Field.contents])))
    reference.cell.store(newArray());
  return blessAsShared(reference, variable);
}

/** Like `locked`, for what may free objects. Each gets a last stand-in, which runs its destructor. */
export function change<T>(action: (words: Int32Array) => T): T {
  const result = locked(action);
  while (orphans.length > 0) standInFor(orphans.pop()!);
  return result;
}

/** A reference on its way into or out of the heap. */
class Reference {
  constructor(
    readonly variable: Address,
    readonly className?: PerlString,
  ) {}
}

type Passing = Plain | Reference;

/** The part of storing a value that may die or run Perl code, and so comes before the heap is locked. */
function outgoing(value: Value): Passing {
  if (value instanceof GlobValue) return fail("Invalid value for shared scalar");
  if (value instanceof Referent) {
    const variable = addressOf(value) ?? fail("Invalid value for shared scalar");
    return new Reference(variable, value.stash?.nameValue);
  }
  const isKept =
    typeof value !== "object" || (value instanceof Dual && !(value instanceof Numeral));
  return isKept ? (value as Plain) : stringify(value);
}

function write(value: Passing): Address {
  if (!(value instanceof Reference)) return writePlain(value);
  heap().words[value.variable + Field.count]++;
  if (value.className !== undefined) setClassName(value.variable, value.className);
  return value.variable;
}

function read(held: Address): Passing {
  if (isPlainAt(held)) return readPlain(held);
  heap().words[held + Field.count]++;
  return new Reference(held);
}

/** The same for what has been taken out of its slot. */
function readTaken(held: Address): Passing {
  const value = read(held);
  releaseHeld([held]);
  return value;
}

function incoming(value: Passing): Value {
  return value instanceof Reference ? standInFor(value.variable) : value;
}

class SharedScalar implements Magic {
  readonly isTied = true;

  constructor(public variable: Address) {}

  get(cell: Scalar): Value {
    // The cell keeps its last reference, so that it goes on giving the same one.
    const last = addressOf(cell.raw instanceof Referent ? cell.raw : undefined);
    const value = locked((words) => {
      const held = words[this.variable + Field.contents];
      return held === last ? null : read(held);
    });
    if (value === null) return keep(blessAsShared(cell.raw as Referent, last!));
    cell.store(incoming(value));
    return cell.raw;
  }

  set(value: Value, cell: Scalar): void {
    const passing = outgoing(value);
    change(() => fillSlot(this.variable + Field.contents, write(passing)));
    cell.store(value);
  }

  free(): void {
    unlink(this);
  }
}

/** An alias for an element. */
export class SharedElement implements Magic {
  readonly isTied = true;

  constructor(
    readonly container: SharedArray | SharedHash,
    private readonly subscript: Value,
  ) {
    // The container may be a stand-in that was made for this statement alone.
    retain(container);
  }

  static of(container: SharedArray | SharedHash, subscript: Value): Scalar {
    return temporary(magicCell(new SharedElement(container, subscript)).own());
  }

  free(): void {
    release(this.container);
  }

  get(): Value {
    return this.container.get(this.subscript);
  }

  set(value: Value): void {
    this.container.set(this.subscript, value);
  }
}

/** Never constructed: an array becomes one by a change of prototype. */
class SharedArray extends VirtualArray implements Splicing {
  declare variable: Address;

  override releaseContents(): void {
    unlink(this);
  }

  get length(): number {
    return locked((words) => words[this.variable + Field.size]);
  }

  /** Undefined beyond either end. */
  private slotOf(words: Int32Array, index: number): Address | undefined {
    const size = words[this.variable + Field.size];
    if (index < -size || index >= size) return undefined;
    return elementSlot(this.variable, index < 0 ? index + size : index);
  }

  private withSlot<T>(
    subscript: Value,
    action: (words: Int32Array, slot: Address) => T,
  ): T | undefined {
    const index = integer(subscript, "array element");
    return locked((words) => {
      const slot = this.slotOf(words, index);
      return slot === undefined ? undefined : action(words, slot);
    });
  }

  get(index: Value): Value {
    return incoming(this.withSlot(index, (words, slot) => read(words[slot])));
  }

  set<T extends Value>(subscript: Value, value: T): T {
    const [index, passing] = [integer(subscript, "array element"), outgoing(value)];
    const isStored = change((words) => {
      const missing = index + 1 - words[this.variable + Field.size];
      if (missing > 0) widen(this.variable, 0, missing);
      const slot = this.slotOf(words, index);
      if (slot !== undefined) fillSlot(slot, write(passing));
      return slot !== undefined;
    });
    return isStored ? value : failBeforeStart(subscript);
  }

  override cell(index: Value): Scalar {
    return SharedElement.of(this, index);
  }

  override exists(index: Value): boolean {
    return this.withSlot(index, (words, slot) => words[slot] !== ABSENT) ?? false;
  }

  override delete(index: Value): Value {
    const take = (words: Int32Array, slot: Address): Passing => {
      const held = Atomics.exchange(words, slot, ABSENT);
      while (words[this.slotOf(words, -1) ?? this.variable] === ABSENT)
        takeEnd(this.variable, false);
      return readTaken(held);
    };
    return incoming(this.withSlot(index, take));
  }

  private add(values: readonly Value[], isInFront: boolean): number {
    const passing = values.map(outgoing);
    return locked((words) => {
      const first = isInFront ? 0 : words[this.variable + Field.size];
      widen(this.variable, isInFront ? passing.length : 0, isInFront ? 0 : passing.length);
      passing.forEach(
        (value, at) => (words[elementSlot(this.variable, first + at)] = write(value)),
      );
      return words[this.variable + Field.size];
    });
  }

  override pushAll(values: readonly Value[]): number {
    return this.add(values, false);
  }

  override unshiftAll(values: readonly Value[]): number {
    return this.add(values, true);
  }

  override pop(): Value {
    return incoming(locked(() => readTaken(takeEnd(this.variable, false))));
  }

  override shift(): Value {
    return incoming(locked(() => readTaken(takeEnd(this.variable, true))));
  }

  splice(): never {
    return fail("Splice not implemented for shared arrays");
  }

  override values(): Value[] {
    const readAll = (words: Int32Array): Passing[] => {
      const first = elementSlot(this.variable, 0);
      return Array.from(words.subarray(first, first + words[this.variable + Field.size]), read);
    };
    return locked(readAll).map(incoming);
  }

  override undefine(): void {
    change(() => clear(this.variable));
  }

  resize(length: number): void {
    change((words) => {
      const size = words[this.variable + Field.size];
      if (length > size) widen(this.variable, 0, length - size);
      for (let left = size; left > Math.max(length, 0); left--)
        releaseHeld([takeEnd(this.variable, false)]);
    });
  }
}

/** Never constructed either. */
class SharedHash extends VirtualHash {
  declare variable: Address;

  override releaseContents(): void {
    unlink(this);
  }

  override get size(): number {
    return locked((words) => words[this.variable + Field.size]);
  }

  get(key: Value): Value {
    const name = stringify(key, "hash element");
    const fetch = (words: Int32Array): Passing => {
      const slot = findEntrySlot(this.variable, name);
      return slot === undefined ? undefined : read(words[slot]);
    };
    return incoming(locked(fetch));
  }

  set<T extends Value>(key: Value, value: T): T {
    const [name, passing] = [stringify(key, "hash element"), outgoing(value)];
    const { variable } = this;
    change(() =>
      fillSlot(findEntrySlot(variable, name) ?? addEntrySlot(variable, name), write(passing)),
    );
    return value;
  }

  override cell(key: Value): Scalar {
    return SharedElement.of(this, key);
  }

  exists(key: Value): boolean {
    const name = stringify(key, "exists");
    return locked(() => findEntrySlot(this.variable, name) !== undefined);
  }

  delete(key: Value): Value {
    const name = stringify(key, "delete");
    return incoming(locked(() => readTaken(takeEntry(this.variable, name))));
  }

  protected listKeys(): Value[] {
    return locked(() => keysOf(this.variable));
  }

  protected override clear(): void {
    change(() => clear(this.variable));
  }
}

/** As in perl, an array or hash loses its contents, and a scalar keeps its value. */
export function share(target: Shareable): void {
  if (addressOf(target) !== undefined) return;
  noteHazard(BEFORE_READ);
  const isScalar = !(target instanceof Referent);
  const value = isScalar ? target.get() : void target.undefine();
  const variable = locked((words) => {
    const containerKind = target instanceof PerlArray ? Kind.array : Kind.hash;
    const made = newVariable(isScalar ? Kind.scalar : containerKind);
    words[made + Field.count] = 1;
    return made;
  });
  link(target, variable);
  // Only now, since the value may be a reference to this very variable.
  if (isScalar) target.extras!.magic!.set(value, target);
}
