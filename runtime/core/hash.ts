import type { PerlArray } from "./array.ts";
import { str, stringify } from "./convert.ts";
import { Referent, type ReferentKind } from "./counted.ts";
import { arrayOf, hashOf, newArray, newHash } from "./dereference.ts";
import { release, releaseLater, retain, scoped, temporaries } from "./lifetime.ts";
import { parseDigits } from "./numbers.ts";
import { adoptInCell, deferredCell, Scalar, type Updater, valueOf } from "./scalar.ts";
import { state } from "./state.ts";
import { isAscii, type PerlString, Text } from "./text.ts";
import type { Slot, Value } from "./values.ts";
import { warnByDefault, warnIf } from "./warnings.ts";

/** What few hashes need, kept out of the rest. */
interface HashExtras {
  iterator: Iterator<Name> | undefined;
  /** How many more keys `each` may give, so that a loop which adds keys still ends. */
  keysLeft: number;
  sizeAtLastEach: number;
  /** The keys that come back with the UTF-8 flag. */
  flaggedKeys: Set<string> | undefined;
}

const EACH_AFTER_INSERTION =
  "Use of each() on hash after insertion without resetting hash iterator results in undefined behavior";

function isBlessed(value: Value): boolean {
  return value instanceof Referent && value.stash !== undefined;
}

export function keyOf(key: Value): string {
  return typeof key === "string" ? key : str(key, "hash element");
}

/** A key as it is stored. A small whole number stays a number, which saves making and hashing its text. */
type Name = string | number;

function nameOfString(key: string): Name {
  return key.length > 0 && key.charCodeAt(0) <= 57 ? nameOfDigits(key) : key;
}

function nameOfDigits(key: string): Name {
  const number = key.length > 9 ? -1 : parseDigits(key);
  return number < 0 || (key.length > 1 && key.charCodeAt(0) === 48) ? key : number;
}

function isNumberName(key: Value): key is number {
  return typeof key === "number" && (key | 0) === key && key >= 0 && key < 1e9;
}

function nameOf(key: Value, op: string = "hash element"): Name {
  if (typeof key === "string") return nameOfString(key);
  return isNumberName(key) ? key | 0 : nameOfString(str(key, op));
}

/** Warns of a list that does not make whole pairs. */
export function checkPairs(
  pairs: readonly Value[],
  where: "hash assignment" | "anonymous hash",
): void {
  if (pairs.length % 2 === 0) return;
  const isContainer = pairs[0] instanceof Referent && /^(ARRAY|HASH)$/.test(pairs[0].kind());
  if (where === "hash assignment" && pairs.length === 1 && isContainer) {
    warnIf("misc", "Reference found where even-sized list expected");
  } else {
    warnIf("misc", `Odd number of elements in ${where}`);
  }
}

/** Up to this many keys are searched one by one, which costs far less to set up than a `Map`. */
const FEW_KEYS = 10;

/** Stands in for the list of a hash that has outgrown it. Never written to. */
const NO_PAIRS: Slot[] = [];

function positionIn(few: readonly Slot[], name: string, end: number): number {
  for (let at = 0; at < end; at += 2) if (few[at] === name) return at + 1;
  return -1;
}

/** Whether a list is short, and whole pairs with distinct plain keys, so that a hash can take it over. */
function isReadyMade(pairs: readonly Value[]): boolean {
  if (pairs.length > FEW_KEYS * 2 || pairs.length % 2 === 1) return false;
  for (let at = 0; at < pairs.length; at += 2) {
    const key = pairs[at];
    if (typeof key !== "string" || nameOfString(key) !== key || positionIn(pairs, key, at) >= 0)
      return false;
  }
  return true;
}

function releaseStorage(few: readonly Slot[], many: Map<Name, Slot> | undefined): void {
  for (let at = 1; at < few.length; at += 2) release(few[at]);
  if (many !== undefined) for (const slot of many.values()) release(slot);
}

/** A Perl hash. Keys are Perl values, and come back in the order they were added. */
export class PerlHash extends Referent {
  /** Keys and slots in turn, until `many` takes over. No key here is a number. */
  private few: Slot[];
  private many: Map<Name, Slot> | undefined;
  private extras: HashExtras | undefined;

  /** Takes over `few`, which is ready-made and has been counted. */
  constructor(few: Slot[] = []) {
    super();
    this.owners = 1;
    this.stash = undefined;
    this.identity = undefined;
    this.few = few;
    this.many = undefined;
    this.extras = undefined;
  }

  kind(): ReferentKind {
    return "HASH";
  }

  releaseContents(): void {
    releaseStorage(this.few, this.many);
  }

  get size(): number {
    return this.many === undefined ? this.few.length >> 1 : this.many.size;
  }

  /** The hash in scalar context. */
  scalar(): Value {
    return this.size;
  }

  private slotOf(name: Name): Slot {
    if (this.many !== undefined) return this.many.get(name);
    if (typeof name !== "string") return undefined;
    const { few } = this;
    for (let at = 0; at < few.length; at += 2) if (few[at] === name) return few[at + 1];
    return undefined;
  }

  private put(name: Name, slot: Slot): void {
    if (this.many !== undefined || typeof name !== "string")
      return void this.asMap().set(name, slot);
    const { few } = this;
    const at = positionIn(few, name, few.length);
    if (at >= 0) few[at] = slot;
    else if (few.length < FEW_KEYS * 2) few.push(name, slot);
    else this.asMap().set(name, slot);
  }

  private asMap(): Map<Name, Slot> {
    if (this.many !== undefined) return this.many;
    const { few } = this;
    const many = (this.many = new Map());
    for (let at = 0; at < few.length; at += 2) many.set(few[at], few[at + 1]);
    this.few = NO_PAIRS;
    return many;
  }

  private extend(): HashExtras {
    return (this.extras ??= {
      iterator: undefined,
      keysLeft: 0,
      sizeAtLastEach: 0,
      flaggedKeys: undefined,
    });
  }

  /** The key under which to store, noting whether it is flagged. */
  private admit(key: Value): Name {
    const isPlain = typeof key !== "object" && this.extras?.flaggedKeys === undefined;
    return isPlain ? nameOf(key) : nameOfString(this.admitOther(key));
  }

  private admitOther(key: Value): string {
    const string = stringify(key, "hash element");
    if (typeof string === "string") {
      this.extras?.flaggedKeys?.delete(string);
      return string;
    }
    if (!isAscii(string.chars)) (this.extend().flaggedKeys ??= new Set()).add(string.chars);
    return string.chars;
  }

  private keyValue(key: Name): PerlString {
    if (typeof key === "number") return `${key}`;
    return this.extras?.flaggedKeys?.has(key) ? new Text(key) : key;
  }

  get(key: Value): Value {
    const value = valueOf(
      this.slotOf(typeof key === "string" && this.many === undefined ? key : nameOf(key)),
    );
    if (value === undefined) {
      state.missingSubscript = key;
      state.missingFrom = this;
    }
    return value;
  }

  set<T extends Value>(key: Value, value: T): T {
    const name = this.admit(key);
    const old = this.slotOf(name);
    if (typeof old === "object" && old instanceof Scalar) return old.set(value);
    retain(value);
    this.put(name, value);
    release(old);
    return value;
  }

  /** `$hash{key} OP= operand`. With a cell, each later update takes one lookup rather than two. */
  update(key: Value, operator: Updater, operand?: Value): Value {
    const cell = this.cell(key);
    if (cell.raw === undefined) {
      state.missingSubscript = key;
      state.missingFrom = this;
    }
    return cell.update(operator, operand);
  }

  /** The element as an lvalue. It comes to exist. */
  cell(key: Value): Scalar {
    const name = this.admit(key);
    const slot = this.slotOf(name);
    if (slot instanceof Scalar) return slot;
    const cell = adoptInCell(slot);
    this.put(name, cell);
    return cell;
  }

  /** The element's cell if it has one, or else its value. */
  slot(key: Value): Slot {
    const slot = this.slotOf(nameOf(key));
    return slot instanceof Scalar ? slot : this.get(key);
  }

  /** The element as an argument. It comes to exist only if it is written to. */
  argument(key: Value): Scalar {
    const name =
      typeof key === "string" || isNumberName(key) ? key : stringify(key, "hash element");
    const slot = this.slotOf(nameOf(name));
    if (slot instanceof Scalar) return slot;
    return slot !== undefined || this.exists(name) ? this.cell(name) : this.deferred(name);
  }

  private deferred(key: Value): Scalar {
    return deferredCell(
      () => this.get(key),
      () => this.cell(key),
    );
  }

  /** Makes an element an alias for `cell`. */
  alias(key: Value, cell: Scalar): void {
    const name = this.admit(key);
    const old = this.slotOf(name);
    this.put(name, cell.own());
    release(old);
  }

  /** `@{$hash{key}}`, made if the element is undefined. */
  arrayAt(key: Value): PerlArray {
    return arrayOf(this.get(key) ?? this.vivify(key, newArray()));
  }

  /** `%{$hash{key}}`, made if the element is undefined. */
  hashAt(key: Value): PerlHash {
    return hashOf(this.get(key) ?? this.vivify(key, newHash()));
  }

  private vivify(key: Value, referent: Referent): Value {
    this.set(key, referent);
    return this.get(key);
  }

  exists(key: Value): boolean {
    const name = nameOf(key, "exists");
    if (this.many !== undefined) return this.many.has(name);
    return typeof name === "string" && positionIn(this.few, name, this.few.length) >= 0;
  }

  delete(key: Value): Value {
    const name = nameOf(key, "delete");
    const slot = this.slotOf(name);
    const { few, many } = this;
    const at = typeof name === "string" ? positionIn(few, name, few.length) : -1;
    if (at >= 0) few.splice(at - 1, 2);
    else many?.delete(name);
    this.extras?.flaggedKeys?.delete(name as string);
    releaseLater(slot);
    return valueOf(slot);
  }

  resetIterator(): void {
    if (this.extras !== undefined) this.extras.iterator = undefined;
  }

  /** `keys` in scalar context. */
  countKeys(): number {
    this.resetIterator();
    return this.size;
  }

  keys(): Value[] {
    this.resetIterator();
    const { few, many } = this;
    const keys: Value[] = [];
    for (let at = 0; at < few.length; at += 2) keys.push(this.keyValue(few[at] as string));
    if (many !== undefined) for (const name of many.keys()) keys.push(this.keyValue(name));
    return keys;
  }

  values(): Value[] {
    this.resetIterator();
    const { few, many } = this;
    const values: Value[] = [];
    for (let at = 1; at < few.length; at += 2) values.push(valueOf(few[at]));
    if (many !== undefined) for (const slot of many.values()) values.push(valueOf(slot));
    return values;
  }

  /** Aliases for the values. */
  cells(): Scalar[] {
    return this.keys().map((key) => this.cell(key));
  }

  /** The hash in list context. */
  pairs(): Value[] {
    this.resetIterator();
    const { few, many } = this;
    const pairs: Value[] = [];
    for (let at = 0; at < few.length; at += 2)
      pairs.push(this.keyValue(few[at] as string), valueOf(few[at + 1]));
    many?.forEach((slot, key) => pairs.push(this.keyValue(key), valueOf(slot)));
    return pairs;
  }

  /** The hash in list context, with aliases for the values. */
  aliasedPairs(): Slot[] {
    const pairs: Slot[] = [];
    for (const key of this.keys()) pairs.push(key, this.cell(key));
    return pairs;
  }

  /** `each` in scalar context. */
  nextKey(): Value {
    const extras = this.extend();
    const { size } = this;
    if (extras.iterator === undefined) extras.keysLeft = size;
    else if (size > extras.sizeAtLastEach) warnByDefault("internal", EACH_AFTER_INSERTION);
    extras.sizeAtLastEach = size;
    const next = (extras.iterator ??= this.asMap().keys()).next();
    if (!next.done && extras.keysLeft-- > 0) return this.keyValue(next.value);
    extras.iterator = undefined;
    return undefined;
  }

  /** `each` in list context. */
  nextPair(): Value[] {
    const key = this.nextKey();
    return key === undefined ? [] : [key, this.get(key)];
  }

  /** Adds keys and values from a flat list. */
  addPairs(pairs: readonly Value[]): this {
    for (let index = 0; index < pairs.length; index += 2) this.set(pairs[index], pairs[index + 1]);
    return this;
  }

  /** `%hash = LIST` */
  assign(pairs: readonly Value[]): this {
    checkPairs(pairs, "hash assignment");
    const { few, many } = this;
    this.few = [];
    this.many = this.extras = undefined;
    this.addPairs(pairs);
    releaseStorage(few, many);
    return this;
  }

  /** `undef %hash` */
  undefine(): void {
    // Objects go one at a time, as a destructor may look at the hash or add to it.
    while (Object.getPrototypeOf(this) === PerlHash.prototype && this.values().some(isBlessed)) {
      for (const key of this.keys()) {
        const waiting = temporaries.length;
        this.delete(key);
        if (temporaries.length > waiting) release(temporaries.pop());
      }
    }
    this.assign([]);
  }
}

/** A hash that its caller owns. Takes over `pairs`. */
export function hashFrom(pairs: Value[], where: "hash assignment" | "anonymous hash"): PerlHash {
  if (!isReadyMade(pairs)) {
    checkPairs(pairs, where);
    return new PerlHash().addPairs(pairs);
  }
  for (let at = 1; at < pairs.length; at += 2) retain(pairs[at]);
  return new PerlHash(pairs);
}

/** `my %hash`. Takes over `pairs`. */
export function myHash(pairs?: Value[]): PerlHash {
  return scoped(pairs === undefined ? new PerlHash() : hashFrom(pairs, "hash assignment"));
}
