// Values between JavaScript and Perl. Data is copied; functions and objects cross as handles.
import {
  BIG,
  fromBigInt,
  hasOverloading,
  isAscii,
  keep,
  newArray,
  newHash,
  PerlArray,
  PerlHash,
  Referent,
  resolutionOrder,
  ScalarRef,
  truthy,
  type Value,
} from "../core/index.ts";
import { isBytes, isPlainObject } from "../host/marks.ts";
import { bytesToString } from "../host/memory/file-system.ts";
import { UsageError } from "./boundary.ts";
import { Copier } from "./copier.ts";
import { foreignValues, wrapFunction, wrapObject } from "./js-objects.ts";
import { handleFor, referentOf } from "./perl-handles.ts";
import { stringToJs, stringToPerl } from "./strings.ts";

export { stringToJs, stringToPerl };

/** What `JS::boolean_values` has chosen for false and true. */
export const booleanValues: Value[] = [];

/** Containers are filled from a queue, so that deep nesting needs no deep stack. */
class ToPerl {
  private readonly copies = new Map<object, PerlArray | PerlHash>();

  convertAll(values: readonly unknown[]): Value[] {
    const converted = Array.from(values, (value) => this.convert(value));
    for (const [original, copy] of this.copies) {
      if (copy instanceof PerlArray) {
        for (const item of original as unknown[]) copy.push(this.convert(item));
      } else {
        for (const [key, item] of Object.entries(original))
          copy.set(stringToPerl(key), this.convert(item));
      }
    }
    return converted;
  }

  private convert(value: unknown): Value {
    switch (typeof value) {
      case "undefined":
        return value;
      case "boolean":
        return booleanValues.length === 0 ? value : booleanValues[Number(value)];
      case "number":
        return Number.isSafeInteger(value) && Math.abs(value) >= BIG ? BigInt(value) : value;
      case "bigint":
        return fromBigInt(value);
      case "string":
        return stringToPerl(value);
      case "symbol":
        throw new UsageError("A symbol cannot be passed to Perl");
      default:
        return value === null ? undefined : this.convertObject(value as object);
    }
  }

  private convertObject(object: object): Value {
    const known = this.copies.get(object) ?? keep(referentOf(object));
    if (known !== undefined) return known;
    if (typeof object === "function") return wrapFunction(object as () => unknown);
    if (isBytes(object)) return bytesToString(object);
    if (!Array.isArray(object) && !isPlainObject(object)) return wrapObject(object);
    const copy = Array.isArray(object) ? newArray() : newHash();
    this.copies.set(object, copy);
    return copy;
  }
}

/** The modules that give Perl booleans all bless a scalar into an overloaded class with such a name. */
const BOOLEAN_CLASS = /(?:^|::)_?bool(?:ean)?$/i;

/** Undefined unless the referent is some module's true or false. */
export function booleanOf(referent: Referent): boolean | undefined {
  const { stash } = referent;
  if (stash === undefined || !(referent instanceof ScalarRef) || !hasOverloading(stash))
    return undefined;
  const isBoolean = resolutionOrder(stash).some((name) => BOOLEAN_CLASS.test(name));
  return isBoolean ? truthy(referent) : undefined;
}

class ToJs extends Copier {
  protected convertReferent(referent: Referent): unknown {
    if (foreignValues.has(referent)) return foreignValues.get(referent);
    const isData = referent instanceof PerlArray || referent instanceof PerlHash;
    if (isData && referent.stash === undefined) return this.copyOf(referent);
    return booleanOf(referent) ?? handleFor(referent);
  }
}

/** One level of an object. The objects in it stay handles. */
export function contentsToJs(container: PerlArray | PerlHash): object {
  const copier = new ToJs();
  const copy = copier.copyOf(container);
  copier.convertAll([]);
  return copy;
}

function needsNoConversion(value: unknown): value is number | string {
  return typeof value === "number"
    ? Math.abs(value) < BIG
    : typeof value === "string" && isAscii(value);
}

/** Converts a list at once, so that what its items share stays shared. */
export function listToPerl(values: readonly unknown[]): Value[] {
  if (values.every(needsNoConversion)) return [...values];
  return new ToPerl().convertAll(values);
}

export function listToJs(values: readonly Value[]): unknown[] {
  if (values.every((value) => typeof value === "string" || typeof value === "number"))
    return [...values];
  return new ToJs().convertAll(values);
}

export function toPerl(value: unknown): Value {
  return listToPerl([value])[0];
}

export function toJs(value: Value): unknown {
  if (typeof value === "number" || typeof value === "string") return value;
  return listToJs([value])[0];
}
