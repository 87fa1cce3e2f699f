// Read-only arrays, and hashes whose set of keys is fixed.
import {
  fail,
  failReadOnly,
  keyOf,
  PerlArray,
  PerlHash,
  Scalar,
  type Value,
} from "../core/index.ts";

/** For each restricted hash, the keys that it may have: those it has, and those it had. */
const allowedKeys = /* @__PURE__ */ new WeakMap<PerlHash, Set<string>>();

function checkAllowed(hash: PerlHash, key: Value): void {
  if (!allowedKeys.get(hash)!.has(keyOf(key)))
    fail(`Attempt to access disallowed key '${keyOf(key)}' in a restricted hash`);
}

class RestrictedHash extends PerlHash {
  override get(key: Value): Value {
    checkAllowed(this, key);
    return super.get(key);
  }

  override set<T extends Value>(key: Value, value: T): T {
    checkAllowed(this, key);
    return super.set(key, value);
  }

  override cell(key: Value): Scalar {
    checkAllowed(this, key);
    return super.cell(key);
  }

  override delete(key: Value): Value {
    const name = keyOf(key);
    if (!allowedKeys.get(this)!.has(name))
      fail(`Attempt to delete disallowed key '${name}' from a restricted hash`);
    if (this.isLocked(name))
      fail(`Attempt to delete readonly key '${name}' from a restricted hash`);
    return super.delete(key);
  }

  override assign(pairs: readonly Value[]): this {
    const locked = this.keys()
      .map(keyOf)
      .find((key) => this.isLocked(key));
    if (locked !== undefined)
      fail(`Attempt to delete readonly key '${locked}' from a restricted hash`);
    return super.assign(pairs);
  }

  private isLocked(key: string): boolean {
    const slot = this.exists(key) ? this.slot(key) : undefined;
    return slot instanceof Scalar && slot.extras?.readOnly === true;
  }
}

/** The keys that a hash may have, or undefined where it is not restricted. */
export function legalKeys(hash: PerlHash): Set<string> | undefined {
  return hash instanceof RestrictedHash ? allowedKeys.get(hash) : undefined;
}

export function restrictHash(hash: PerlHash, isRestricted: boolean): void {
  if (Object.getPrototypeOf(hash) !== (isRestricted ? PerlHash : RestrictedHash).prototype) return;
  if (isRestricted)
    allowedKeys.set(hash, new Set([...(allowedKeys.get(hash) ?? []), ...hash.keys().map(keyOf)]));
  Object.setPrototypeOf(hash, (isRestricted ? RestrictedHash : PerlHash).prototype);
}

/** Stops allowing the keys that a hash no longer has. */
export function forgetDeletedKeys(hash: PerlHash): void {
  if (allowedKeys.has(hash)) allowedKeys.set(hash, new Set(hash.keys().map(keyOf)));
}

const RESIZERS = ["delete", "push", "pop", "shift", "unshiftAll", "replace", "assign", "resize"];

/** Its length is fixed. Each element is read-only or not by itself. */
class FixedArray extends PerlArray {
  override set<T extends Value>(index: Value, value: T): T {
    return this.cell(index).set(value);
  }

  override cell(index: Value): Scalar {
    return this.exists(index) ? super.cell(index) : failReadOnly();
  }

  override pushAll(values: readonly Value[]): number {
    return values.length === 0 ? this.length : failReadOnly();
  }
}

export function isFixedArray(array: PerlArray): boolean {
  return array instanceof FixedArray;
}

export function fixArray(array: PerlArray, isFixed: boolean): void {
  if (Object.getPrototypeOf(array) !== (isFixed ? PerlArray : FixedArray).prototype) return;
  Object.assign(
    FixedArray.prototype,
    Object.fromEntries(RESIZERS.map((name) => [name, failReadOnly])),
  );
  Object.setPrototypeOf(array, (isFixed ? FixedArray : PerlArray).prototype);
}
