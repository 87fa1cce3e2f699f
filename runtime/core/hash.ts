import type { PerlArray } from "./array.ts";
import { str, stringify } from "./convert.ts";
import { Referent, type ReferentKind } from "./counted.ts";
import { arrayOf, hashOf, newArray, newHash } from "./dereference.ts";
import { release, releaseLater, retain, scoped } from "./lifetime.ts";
import { adoptInCell, deferredCell, Scalar, type Updater, valueOf } from "./scalar.ts";
import { state } from "./state.ts";
import { isAscii, type PerlString, Text } from "./text.ts";
import type { Slot, Value } from "./values.ts";
import { warnIf } from "./warnings.ts";

/** What few hashes need, kept out of the rest. */
interface HashExtras {
  iterator: Iterator<string> | undefined;
  /** The keys that come back with the UTF-8 flag. */
  flaggedKeys: Set<string> | undefined;
}

export function keyOf(key: Value): string {
  return typeof key === "string" ? key : str(key, "hash element");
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

/** A Perl hash. Keys are Perl values, and come back in the order they were added. */
export class PerlHash extends Referent {
  protected entries: Map<string, Slot>;
  private extras: HashExtras | undefined;

  constructor() {
    super();
    this.entries = new Map();
    this.extras = undefined;
  }

  kind(): ReferentKind {
    return "HASH";
  }

  releaseContents(): void {
    for (const slot of this.entries.values()) release(slot);
  }

  get size(): number {
    return this.entries.size;
  }

  /** The hash in scalar context. */
  scalar(): Value {
    return this.size;
  }

  private extend(): HashExtras {
    return (this.extras ??= { iterator: undefined, flaggedKeys: undefined });
  }

  /** The key under which to store, noting whether it is flagged. */
  private admit(key: Value): string {
    if (typeof key === "string") return key;
    const string = stringify(key, "hash element");
    if (typeof string === "string") return string;
    if (!isAscii(string.chars)) (this.extend().flaggedKeys ??= new Set()).add(string.chars);
    return string.chars;
  }

  private keyValue(key: string): PerlString {
    return this.extras?.flaggedKeys?.has(key) ? new Text(key) : key;
  }

  get(key: Value): Value {
    const value = valueOf(this.entries.get(keyOf(key)));
    if (value === undefined) state.missingSubscript = key;
    return value;
  }

  set<T extends Value>(key: Value, value: T): T {
    const name = this.admit(key);
    const old = this.entries.get(name);
    if (typeof old === "object" && old instanceof Scalar) return old.set(value);
    retain(value);
    this.entries.set(name, value);
    release(old);
    return value;
  }

  /** `$hash{key} OP= operand`. With a cell, each later update takes one lookup rather than two. */
  update(key: Value, operator: Updater, operand?: Value): Value {
    state.missingSubscript = key;
    return this.cell(key).update(operator, operand);
  }

  /** The element as an lvalue. It comes to exist. */
  cell(key: Value): Scalar {
    const name = this.admit(key);
    const slot = this.entries.get(name);
    if (slot instanceof Scalar) return slot;
    const cell = adoptInCell(slot);
    this.entries.set(name, cell);
    return cell;
  }

  /** The element as an argument. It comes to exist only if it is written to. */
  argument(key: Value): Scalar {
    const name = typeof key === "string" ? key : stringify(key, "hash element");
    const slot = this.entries.get(keyOf(name));
    if (slot instanceof Scalar) return slot;
    if (slot !== undefined || this.exists(name)) return this.cell(name);
    return deferredCell(
      () => this.get(name),
      () => this.cell(name),
    );
  }

  /** Makes an element an alias for `cell`. */
  alias(key: Value, cell: Scalar): void {
    const name = this.admit(key);
    const old = this.entries.get(name);
    this.entries.set(name, cell.own());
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
    return this.entries.has(typeof key === "string" ? key : str(key, "exists"));
  }

  delete(key: Value): Value {
    const name = typeof key === "string" ? key : str(key, "delete");
    const slot = this.entries.get(name);
    this.entries.delete(name);
    this.extras?.flaggedKeys?.delete(name);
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
    const keys = [...this.entries.keys()];
    return this.extras?.flaggedKeys === undefined ? keys : keys.map((key) => this.keyValue(key));
  }

  values(): Value[] {
    this.resetIterator();
    const values: Value[] = [];
    for (const slot of this.entries.values()) values.push(valueOf(slot));
    return values;
  }

  /** Aliases for the values. */
  cells(): Scalar[] {
    return this.keys().map((key) => this.cell(key));
  }

  /** The hash in list context. */
  pairs(): Value[] {
    this.resetIterator();
    const pairs: Value[] = [];
    this.entries.forEach((slot, key) => pairs.push(this.keyValue(key), valueOf(slot)));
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
    const next = (extras.iterator ??= this.entries.keys()).next();
    if (!next.done) return this.keyValue(next.value);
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
    const old = this.entries;
    this.extras = undefined;
    if (old.size === 0) return this.addPairs(pairs);
    this.entries = new Map();
    this.addPairs(pairs);
    for (const slot of old.values()) release(slot);
    return this;
  }

  /** `undef %hash` */
  undefine(): void {
    this.assign([]);
  }
}

/** `my %hash` */
export function myHash(pairs?: readonly Value[]): PerlHash {
  const hash = scoped(new PerlHash());
  return pairs === undefined ? hash : hash.assign(pairs);
}
