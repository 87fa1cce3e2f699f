// Values between JavaScript and Perl. Data is copied; functions and objects cross as handles.
import {
  BIG,
  charOf,
  Code,
  codePointAt,
  Dual,
  fromBigInt,
  isAscii,
  keep,
  newArray,
  newHash,
  PerlArray,
  PerlHash,
  Referent,
  str,
  text,
  type Value,
} from "../core/index.ts";
import { bytesToString } from "../host/memory/file-system.ts";
import { UsageError } from "./boundary.ts";
import { foreignValues, wrapFunction, wrapObject } from "./js-objects.ts";
import { handleFor, referentOf } from "./perl-handles.ts";

/** A lone surrogate, or a character of the plane that holds the stand-ins of text.ts. */
const SPECIAL_CHARACTER = /[\ud800-\udfff\u{d0000}-\u{dfffd}]/gu;

export function stringToPerl(string: string): Value {
  if (isAscii(string)) return string;
  return text(string.replace(SPECIAL_CHARACTER, (character) => charOf(character.codePointAt(0)!)));
}

export function stringToJs(value: Value): string {
  return str(value).replace(SPECIAL_CHARACTER, (standIn) => {
    const code = codePointAt(standIn, 0);
    return code <= 0x10ffff ? String.fromCodePoint(Number(code)) : "\ufffd";
  });
}

/** By its shape, so that an object from another realm, such as a test runner's, counts. */
function isPlainObject(object: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(object);
  if (Symbol.toStringTag in object) return false;
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function isBytes(object: object): object is Uint8Array {
  return ArrayBuffer.isView(object) && Reflect.get(object, Symbol.toStringTag) === "Uint8Array";
}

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
      case "boolean":
        return value;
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

class ToJs {
  private readonly copies = new Map<PerlArray | PerlHash, object>();

  convertAll(values: readonly Value[]): unknown[] {
    const converted = values.map((value) => this.convert(value));
    for (const [original, copy] of this.copies) {
      if (original instanceof PerlArray) {
        for (const item of original.values()) (copy as unknown[]).push(this.convert(item));
        continue;
      }
      // Defined rather than assigned, so that a key such as `__proto__` stays a key.
      for (const key of original.keys()) {
        const value = this.convert(original.get(key));
        const property = { value, enumerable: true, writable: true, configurable: true };
        Object.defineProperty(copy, stringToJs(key), property);
      }
    }
    return converted;
  }

  private convert(value: Value): unknown {
    if (value === undefined) return null;
    if (typeof value === "bigint")
      return Number.isSafeInteger(Number(value)) ? Number(value) : value;
    if (typeof value !== "object") return value;
    if (value instanceof Referent) return this.convertReferent(value);
    return stringToJs(value instanceof Dual ? value.string : value);
  }

  private convertReferent(referent: Referent): unknown {
    if (foreignValues.has(referent)) return foreignValues.get(referent);
    const isData = referent instanceof PerlArray || referent instanceof PerlHash;
    if (!isData || referent.stash !== undefined)
      return handleFor(referent, referent instanceof Code);
    if (!this.copies.has(referent))
      this.copies.set(referent, referent instanceof PerlArray ? [] : {});
    return this.copies.get(referent);
  }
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
  return new ToJs().convertAll(values);
}

export function toPerl(value: unknown): Value {
  return listToPerl([value])[0];
}

export function toJs(value: Value): unknown {
  if (typeof value === "number" || typeof value === "string") return value;
  return listToJs([value])[0];
}
