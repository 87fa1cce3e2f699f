// The everyday use of `sprintf`: each directive takes the next value, which is a byte string or a
// number as it expects. Nothing can warn, so this may give up at any point.
import { formatNumber, parseDecimal, type Slot } from "../../core/index.ts";
import { output, OUTPUT_LIMIT, outputString, putRepeated, putString, putWords } from "../output.ts";
import { POWERS_OF_TEN } from "./floats.ts";
import { formatFloat, formatInteger } from "./layout.ts";
import { type Directive, Shortcut, type Template } from "./template.ts";

const SPACE = 0x20;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;

function countDigits(number: number): number {
  let count = 1;
  for (let limit = 10; number >= limit; limit *= 10) count++;
  return count;
}

/** The last `count` decimal digits of a whole number below 2**31. */
function putDigits(at: number, number: number, count: number): number {
  for (let to = at + count - 1, rest = number | 0; to >= at; to--) {
    const tens = (rest / 10) | 0;
    output[to] = ZERO + rest - tens * 10;
    rest = tens;
  }
  return at + count;
}

/** The padding and the sign that go before `size` characters. */
function putLead(at: number, directive: Directive, size: number, isNegative: boolean): number {
  const { width, filler } = directive;
  if (!isNegative) return filler === 0 ? at : putRepeated(at, filler, width - size);
  const signAt = filler === SPACE ? putRepeated(at, SPACE, width - size - 1) : at;
  output[signAt] = MINUS;
  return filler === ZERO ? putRepeated(signAt + 1, ZERO, width - size - 1) : signAt + 1;
}

function putText(at: number, directive: Directive, string: string): number {
  const { precision } = directive;
  const chars = precision >= 0 && precision < string.length ? string.slice(0, precision) : string;
  if (chars.length > OUTPUT_LIMIT) return OUTPUT_LIMIT;
  return putString(putLead(at, directive, chars.length, false), chars);
}

function putDecimal(at: number, directive: Directive, number: number): number {
  const magnitude = number < 0 ? -number : number;
  const count = countDigits(magnitude);
  return putDigits(putLead(at, directive, count, number < 0), magnitude, count);
}

function putHexadecimal(at: number, directive: Directive, number: number): number {
  const count = (35 - Math.clz32(number | 1)) >> 2;
  const letters = directive.conversion === "x" ? 87 : 55;
  const start = putLead(at, directive, count, false);
  for (let to = start + count - 1, rest = number | 0; to >= start; to--, rest >>>= 4)
    output[to] = (rest & 15) + ((rest & 15) < 10 ? ZERO : letters);
  return start + count;
}

function putFixed(at: number, directive: Directive, number: number): number {
  const places = directive.precision < 0 ? 6 : directive.precision;
  const scale = POWERS_OF_TEN[places];
  const scaled = Math.abs(number) * scale;
  const rounded = Math.floor(scaled + 0.5);
  // Away from a tie, the error of that multiplication cannot change the result.
  if (scaled >= 1e12 || Math.abs(scaled - rounded) >= 0.499) return putOther(at, directive, number);
  const whole = Math.floor(rounded / scale) | 0;
  const count = countDigits(whole);
  const size = places === 0 ? count : count + 1 + places;
  const start = putLead(at, directive, size, number < 0 || Object.is(number, -0));
  const point = putDigits(start, whole, count);
  if (places === 0) return point;
  output[point] = POINT;
  return putDigits(point + 1, (rounded - whole * scale) | 0, places);
}

function putOther(at: number, directive: Directive, number: number): number {
  return putString(
    at,
    (directive.kind === "float" ? formatFloat : formatInteger)(directive, number),
  );
}

function putNumber(at: number, directive: Directive, number: number): number {
  const { shortcut } = directive;
  if (number < 2e9 && number > -2e9) {
    if (shortcut === Shortcut.decimal) return putDecimal(at, directive, number | 0);
    if (shortcut === Shortcut.fixed) return putFixed(at, directive, number);
  }
  if (shortcut === Shortcut.hexadecimal && number >= 0 && number < 2 ** 32)
    return putHexadecimal(at, directive, number);
  return putOther(at, directive, number);
}

/** The first slot is the format. */
export function sprintfPlain(
  { directives, tail }: Template,
  slots: readonly Slot[],
): string | undefined {
  let at = 0;
  let next = 1;
  for (let index = 0; index < directives.length; index++) {
    const directive = directives[index];
    const { shortcut } = directive;
    at = putWords(at, directive.beforeWords, directive.before.length);
    const value = shortcut === Shortcut.percent ? "%" : slots[next++];
    const end = at + directive.width;
    if (shortcut <= Shortcut.percent) {
      if (typeof value !== "string" && typeof value !== "number") return undefined;
      at = putText(at, directive, typeof value === "string" ? value : formatNumber(value));
    } else {
      const number = typeof value === "string" ? parseDecimal(value) : value;
      if (typeof number !== "number" || Number.isNaN(number)) return undefined;
      at = putNumber(at, directive, number);
    }
    // What is left of the width is that of a left-aligned value.
    while (at < end) output[at++] = SPACE;
    if (at >= OUTPUT_LIMIT) return undefined;
  }
  return next === slots.length ? outputString(putString(at, tail)) : undefined;
}
