// Perl's conversions. `op` is perl's name for the operation, such as "addition (+)": given one, an
// undefined or non-numeric value warns. `operand` says which operand it is, to name it.
import { Referent } from "./counted.ts";
import { GlobValue } from "./glob.ts";
import { peek } from "./late-operands.ts";
import { formatNumber, isNumberText, parseDecimal, parseDigits, parseNumber } from "./numbers.ts";
import { convertOverloaded, mayOverload } from "./overload.ts";
import { Scalar } from "./scalar.ts";
import { charsOf, fromChars, type PerlString, Text } from "./text.ts";
import { warnUninitialized } from "./uninitialized.ts";
import { Dual, Numeral, type Numeric, type Slot, type Value, VString } from "./values.ts";
import { isWarningEnabled, warnIf } from "./warnings.ts";

/** A referent with a string form of its own, as a `qr//` has. */
export interface Stringifiable {
  toPerlString(): PerlString;
}

/** In two parts, since V8 is slow to write a number that is not a small integer in another radix. */
function hexadecimalAddress(address: number): string {
  const low = ((address % 0x1000000) | 0x1000000).toString(16);
  return ((address / 0x1000000) | 0).toString(16) + low.slice(1);
}

/** `Class=HASH(0x...)`, whatever the class overloads. */
export function describeReference(referent: Referent): PerlString {
  const plain = `${referent.kind()}(0x${hexadecimalAddress(referent.address())})`;
  return referent.stash === undefined ? plain : fromChars(`${referent.stash.name}=${plain}`);
}

/** The value as a Perl string, keeping its UTF-8 flag. */
export function stringify(value: Value, op?: string, operand?: number): PerlString {
  if (typeof value === "string") return value;
  if (typeof value === "number") return formatNumber(value);
  return stringifyOther(value, op, operand);
}

function stringifyOther(
  value: Exclude<Value, string | number>,
  op?: string,
  operand?: number,
): PerlString {
  if (typeof value === "object") {
    if (value instanceof Text) return value;
    if (value instanceof GlobValue)
      return fromChars(`*${(value.glob.slots.origin ?? value.glob).fullName}`);
    if (!(value instanceof Referent)) return value.string;
    const converted = convertOverloaded(value, '""');
    if (converted !== value) return stringify(converted, op, operand);
    const own = (value as Partial<Stringifiable>).toPerlString?.();
    return own !== undefined && mayOverload('""') ? own : describeReference(value);
  }
  if (value === undefined && op !== undefined) warnUninitialized(op, operand);
  if (typeof value === "bigint") return value.toString();
  return value ? "1" : "";
}

/** The value's characters. The result may be wide, so `fromChars` must make a value of it. */
export function str(value: Value, op?: string, operand?: number): string {
  return typeof value === "string" ? value : charsOf(stringify(value, op, operand));
}

/** The value as a number, exact to 64 bits. */
export function numeric(value: Value, op?: string, operand?: number): Numeric {
  return typeof value === "number" ? value : numericOther(value, op, operand);
}

function numericOther(value: Exclude<Value, number>, op?: string, operand?: number): Numeric {
  if (typeof value === "string") {
    const simple = parseDigits(value);
    return simple >= 0 ? simple : parseAndWarn(value, op);
  }
  if (typeof value === "object") {
    if (value instanceof Numeral && !value.isUsed) {
      value.isUsed = true;
      value.number = numericOther(value.string, op);
    }
    if (value instanceof Dual) return value.number;
    if (!(value instanceof Referent)) return parseAndWarn(stringify(value), op);
    const converted = convertOverloaded(value, "0+");
    return converted === value ? value.address() : numeric(converted, op, operand);
  }
  if (value === undefined && op !== undefined) warnUninitialized(op, operand);
  if (typeof value === "bigint") return value;
  return value ? 1 : 0;
}

const ESCAPES: Record<string, string> = {
  "\n": "\\n",
  "\r": "\\r",
  "\f": "\\f",
  "\\": "\\\\",
  "\0": "\\0",
};

function showByte(byte: string): string {
  const code = byte.charCodeAt(0);
  if (code > 127) return `M-${showByte(String.fromCharCode(code & 127))}`;
  return ESCAPES[byte] ?? (code < 32 || code === 127 ? `^${String.fromCharCode(code ^ 64)}` : byte);
}

function showCharacter(character: string): string {
  return /[ -~\n\r\f]/.test(character)
    ? showByte(character)
    : `\\x{${character.codePointAt(0)!.toString(16)}}`;
}

/** A string as the "isn't numeric" warning shows it. */
export function showArgument(string: PerlString): string {
  let shown = "";
  for (const character of charsOf(string)) {
    if (shown.length >= 32) return `${shown}...`;
    shown += typeof string === "string" ? showByte(character) : showCharacter(character);
  }
  return shown;
}

function parseAndWarn(string: PerlString, op: string | undefined): Numeric {
  const decimal = parseDecimal(charsOf(string));
  if (!Number.isNaN(decimal)) return decimal;
  const { number, whole } = parseNumber(charsOf(string));
  if (!whole && op !== undefined && isWarningEnabled("numeric")) {
    warnIf("numeric", `Argument "${showArgument(string)}" isn't numeric in ${op}`);
  }
  return number;
}

/** The value as a float. */
export function num(value: Value, op?: string, operand?: number): number {
  return typeof value === "number" ? value : Number(numericOther(value, op, operand));
}

/** The value as a count or an offset: truncated, with NaN as 0. */
export function integer(value: Value, op?: string, operand?: number): number {
  return Math.trunc(num(value, op, operand)) || 0;
}

export function truthy(slot: Slot): boolean {
  const value = peek(slot);
  if (typeof value === "boolean") return value;
  if (typeof value === "number") return value !== 0;
  if (typeof value === "string") return value !== "" && value !== "0";
  return value !== undefined && truthyOther(value);
}

function truthyOther(value: Exclude<Slot, undefined | boolean | number | string>): boolean {
  if (value instanceof Scalar) return truthy(value.get());
  if (value instanceof Referent) {
    if (value.stash === undefined) return true;
    const converted = convertOverloaded(value, "bool");
    return converted === value || truthy(converted);
  }
  return typeof value === "bigint" || truthy(str(value));
}

/** Whether the value would be used as a number without a warning. */
export function looksLikeNumber(value: Value): boolean {
  if (typeof value === "string") return isNumberText(value);
  if (value instanceof Text || value instanceof VString || value instanceof Numeral)
    return isNumberText(str(value));
  return value instanceof Dual || (value !== undefined && typeof value !== "object");
}
