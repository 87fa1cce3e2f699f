import { Counted, type Referent } from "./counted.ts";
import type { GlobValue } from "./glob.ts";
import type { Scalar } from "./scalar.ts";
import type { PerlString, Text } from "./text.ts";

export type Numeric = number | bigint;

/** Any Perl scalar value. docs/architecture.md has the table. */
export type Value =
  | undefined
  | boolean
  | number
  | bigint
  | string
  | Text
  | Dual
  | VString
  | BareRegex
  | GlobValue
  | Referent;

/** An element or argument: its value, or its cell once something has aliased it. */
export type Slot = Value | Scalar;

export const VOID = 0;
export const SCALAR = 1;
export const LIST = 2;
export type Want = typeof VOID | typeof SCALAR | typeof LIST;

/** Integers of this magnitude and above are `bigint`; a `number` this large is a float. */
export const BIG = 1e15;

/** A value with separate number and string forms, such as a copy of `$!`. */
export class Dual extends Counted {
  number: Numeric;
  readonly string: PerlString;

  constructor(number: Numeric, string: PerlString) {
    super();
    this.number = number;
    this.string = string;
  }
}

/**
 * A whole number that is known to be a float, which a plain `number` cannot show. Only `unpack`, JSON
 * readers and `wholeFloat` make one, for serializers that write such a number as `1.0`.
 */
export class WholeFloat extends Dual {}

/**
 * A string in a place that an operator is about to read as a number: see numerals.ts. It is marked, and
 * gets its number, only once the operator converts it, which an overloaded other operand may prevent.
 */
export class Numeral extends Dual {
  override owners = 1;
  isUsed = false;
  /** The unmarked one whose place it took. */
  replaced: Numeral | undefined = undefined;
}

/** A whole float from 1e15 up in such a place, which arithmetic on integers turns into an integer. */
export class LargeFloat extends Dual {
  override owners = 1;
}

/** A literal such as `v1.2.3`: a string that remembers how it was written. */
export class VString extends Counted {
  readonly string: PerlString;
  readonly literal: string;

  constructor(string: PerlString, literal: string) {
    super();
    this.string = string;
    this.literal = literal;
  }
}

/** `${ qr/.../ }`: the string of a pattern, which still is that pattern. */
export class BareRegex extends Counted {
  readonly string: PerlString;
  /** Opaque to the core. */
  readonly pattern: object;

  constructor(string: PerlString, pattern: object) {
    super();
    this.string = string;
    this.pattern = pattern;
  }
}

export function vstring(string: PerlString, literal: string): VString {
  return new VString(string, literal);
}

/**
 * A list to be filled in. V8 has six kinds of array, and code that meets more than four slows down,
 * so this is made of the most general kind from the start.
 */
export function listOfLength<T>(length: number): T[] {
  if (length === 0) return [];
  const list = new Array<T>(length);
  list[0] = undefined as T;
  return list;
}
