// Collation elements and sort keys. An element is nine bytes: whether it is variable, then a weight
// of two bytes for each level. The rules follow Unicode::Collate's Collate.xs.
import { integer, type PerlHash, str, truthy } from "../../core/index.ts";
import { hexDigits } from "../../native/octets.ts";

const LEVELS = [0, 1, 2, 3];
const SHIFTED_WEIGHT = 0xffff;

function packWeight(weight: number = 0): string {
  return String.fromCharCode((weight >> 8) & 0xff, weight & 0xff);
}

function weightAt(bytes: string, offset: number): number {
  return (bytes.charCodeAt(offset) << 8) | bytes.charCodeAt(offset + 1);
}

function weightsOf(element: string): number[] {
  return LEVELS.map((level) => weightAt(element, 1 + 2 * level));
}

export function packElement(isVariable: boolean, weights: readonly number[]): string {
  return (isVariable ? "\x01" : "\0") + LEVELS.map((level) => packWeight(weights[level])).join("");
}

/** An element as the collator's `variable` and `ignore_level2` settings change it. */
export function applyVariable(collator: PerlHash, element: string): string {
  const variable = str(collator.get("variable") ?? "");
  const isVariable = element[0] !== "\0";
  let [primary, secondary, tertiary, last] = weightsOf(element);
  if (primary === 0 && secondary !== 0 && truthy(collator.get("ignore_level2")))
    secondary = tertiary = 0;
  const shifts = variable.startsWith("shift");
  if (isVariable && variable !== "non-ignorable") {
    if (shifts) last = primary;
    primary = secondary = tertiary = 0;
  } else if (shifts) {
    const isSecondOfPair = secondary + tertiary === 0 && integer(collator.get("UCA_Version")) >= 36;
    if (variable !== "shifted" || primary + secondary + tertiary === 0) last = 0;
    else if (primary === 1) last = primary;
    else last = isSecondOfPair ? 0 : SHIFTED_WEIGHT;
  }
  return packElement(isVariable, [primary, secondary, tertiary, last]);
}

function withUpperFirst(weight: number): number {
  if (weight >= 0x8 && weight <= 0xc) return weight - 6;
  if (weight >= 0x2 && weight <= 0x6) return weight + 6;
  return weight === 0x1c || weight === 0x1d ? weight ^ 1 : weight;
}

function withKatakanaFirst(weight: number): number {
  if (weight >= 0xf && weight <= 0x13) return weight - 2;
  return weight === 0xd || weight === 0xe ? weight + 5 : weight;
}

export function sortKey(collator: PerlHash, elements: readonly string[]): string {
  const depth = integer(collator.get("level") ?? LEVELS.length);
  const isUpperFirst = truthy(collator.get("upper_before_lower"));
  const isKatakanaFirst = truthy(collator.get("katakana_before_hiragana"));
  const skipsMarks =
    integer(collator.get("UCA_Version")) >= 9 && str(collator.get("variable")) !== "non-ignorable";
  const backwards = integer(collator.get("backwardsFlag") ?? 0);
  const keys = LEVELS.map(() => "");
  let isAfterVariable = false;
  for (const element of elements) {
    const weights = weightsOf(element);
    // A mark on a variable element, such as a space, is ignored with it.
    if (element[0] !== "\0" || weights[0] !== 0) isAfterVariable = element[0] !== "\0";
    else if (isAfterVariable && skipsMarks) continue;
    if (isUpperFirst) weights[2] = withUpperFirst(weights[2]);
    if (isKatakanaFirst) weights[2] = withKatakanaFirst(weights[2]);
    for (let level = 0; level < depth; level++) {
      const packed = weights[level] === 0 ? "" : packWeight(weights[level]);
      keys[level] = backwards & (2 << level) ? packed + keys[level] : keys[level] + packed;
    }
  }
  return keys.join("\0\0");
}

/** Such as `[0A15 | 0020 | 0002 | FFFF |]`. */
export function visualize(collator: PerlHash, key: string): string {
  const parts: string[] = [];
  for (let at = 0, separators = 0; at < key.length; at += 2) {
    const weight = weightAt(key, at);
    const isSeparator = weight === 0 && separators++ < LEVELS.length;
    parts.push(isSeparator ? "|" : hexDigits(weight, 4).toUpperCase());
  }
  const text = `[${parts.join(" ")}]`;
  return integer(collator.get("UCA_Version")) >= 9 ? text : text.replace(/ ?\| ?/g, "|");
}
