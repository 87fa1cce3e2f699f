// What a scalar value can be, as a set of bits. The union of two types is their `|`.

export type ValueType = number;

const NUMBER = 1;
const STRING = 2;
const BOOLEAN = 4;
const UNDEF = 8;
/** A reference, a glob, or whatever an overloaded operator gave. */
const OBJECT = 16;

export const Type = {
  nothing: 0,
  number: NUMBER,
  string: STRING,
  boolean: BOOLEAN,
  undef: UNDEF,
  object: OBJECT,
  /** Anything but an object. */
  plain: NUMBER | STRING | BOOLEAN | UNDEF,
  any: NUMBER | STRING | BOOLEAN | UNDEF | OBJECT,
} as const;

/** Whether a value must be counted, and may have overloaded operators. */
export function mayBeObject(type: ValueType): boolean {
  return (type & OBJECT) !== 0;
}

/** Whether a value can be used as a string with no warning and no overload. */
export function isExact(type: ValueType): boolean {
  return (type & (UNDEF | OBJECT)) === 0;
}

/** Whether a value can be used as a number with no warning and no overload. */
export function isExactNumber(type: ValueType): boolean {
  return (type & ~(NUMBER | BOOLEAN)) === 0;
}

export function mayBeString(type: ValueType): boolean {
  return (type & STRING) !== 0;
}
