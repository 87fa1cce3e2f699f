// Bases for arrays and hashes whose elements live elsewhere: tied ones, `@-`, `%ENV`, stashes.
// A subclass gives the few abstract methods, and the rest follow from those.
import { PerlArray } from "./array.ts";
import { PerlHash } from "./hash.ts";
import { checkPairs } from "./hash-keys.ts";
import { magicCell, type Scalar } from "./scalar.ts";
import type { Value } from "./values.ts";

function elementProxy(container: PerlArray | PerlHash, subscript: Value): Scalar {
  return magicCell({
    get: () => container.get(subscript),
    set: (value) => void container.set(subscript, value),
  });
}

export abstract class VirtualArray extends PerlArray {
  constructor() {
    super([]);
  }

  abstract override get length(): number;
  abstract override get(index: Value): Value;
  abstract override set<T extends Value>(index: Value, value: T): T;
  abstract override resize(length: number): void;

  override cell(index: Value): Scalar {
    return elementProxy(this, index);
  }

  override argument(index: Value): Scalar {
    return this.cell(index);
  }

  override arrayAt(index: Value): PerlArray {
    return this.findArrayAt(index);
  }

  override alias(index: Value, cell: Scalar): void {
    this.set(index, cell.get());
  }

  override exists(index: Value): boolean {
    return this.get(index) !== undefined;
  }

  override delete(index: Value): Value {
    const value = this.get(index);
    this.set(index, undefined);
    return value;
  }

  override push(value: Value): number {
    return this.pushAll([value]);
  }

  override pushAll(values: readonly Value[]): number {
    this.replace(this.length, 0, values);
    return this.length;
  }

  override pop(): Value {
    return this.replace(Math.max(this.lastIndex, 0), 1, [])[0];
  }

  override shift(): Value {
    return this.replace(0, 1, [])[0];
  }

  override unshiftAll(values: readonly Value[]): number {
    this.replace(0, 0, values);
    return this.length;
  }

  override replace(offset: number, count: number, values: readonly Value[]): Value[] {
    const all = this.values();
    this.assign([...all.slice(0, offset), ...values, ...all.slice(offset + count)]);
    return all.slice(offset, offset + count);
  }

  override values(): Value[] {
    return Array.from({ length: this.length }, (_, index) => this.get(index));
  }

  override cells(): Scalar[] {
    return Array.from({ length: this.length }, (_, index) => this.cell(index));
  }

  override assign(values: Value[]): this {
    this.resize(0);
    values.forEach((value, index) => this.set(index, value));
    return this;
  }
}

const pendingKeys = /* @__PURE__ */ new WeakMap<PerlHash, Value[]>();

export abstract class VirtualHash extends PerlHash {
  abstract override get(key: Value): Value;
  abstract override set<T extends Value>(key: Value, value: T): T;
  abstract override exists(key: Value): boolean;
  abstract override delete(key: Value): Value;
  protected abstract listKeys(): Value[];

  protected clear(): void {
    for (const key of this.listKeys()) this.delete(key);
  }

  override get size(): number {
    return this.listKeys().length;
  }

  override cell(key: Value): Scalar {
    return elementProxy(this, key);
  }

  override argument(key: Value): Scalar {
    return this.cell(key);
  }

  override alias(key: Value, cell: Scalar): void {
    this.set(key, cell.get());
  }

  override resetIterator(): void {
    pendingKeys.delete(this);
  }

  override keys(): Value[] {
    this.resetIterator();
    return this.listKeys();
  }

  override values(): Value[] {
    return this.keys().map((key) => this.get(key));
  }

  override pairs(): Value[] {
    return this.keys().flatMap((key) => [key, this.get(key)]);
  }

  override nextKey(): Value {
    const pending = pendingKeys.get(this) ?? this.listKeys().reverse();
    if (pending.length === 0) pendingKeys.delete(this);
    else pendingKeys.set(this, pending);
    return pending.pop();
  }

  override assign(pairs: readonly Value[]): this {
    checkPairs(pairs, "hash assignment");
    this.clear();
    return this.addPairs(pairs);
  }
}

/** Whether elements are computed rather than stored, so that `local` must save their values. */
export function isVirtual(container: PerlArray | PerlHash): boolean {
  return container instanceof VirtualArray || container instanceof VirtualHash;
}
