import { charOf } from "../../../runtime/core/text.ts";
import type { Expression, NumberLiteral, VString } from "../ast.ts";
import { report, reportAfter, warn } from "../errors.ts";
import { HINT } from "../hints.ts";
import type { Parser } from "../parser.ts";

/** Most numbers, which need none of the checks that the others do. */
const SMALL_INTEGER = /(?:0x[\da-fA-F]{1,8}|0|[1-9]\d{0,14})(?![\w.])/y;
const DECIMAL = /[\d_]*(\.(?!\.)[\d_]*)?([eE]_*[-+]?_*\d[\d_]*)?/y;
const DOTTED = /\d[\d_]*(?:\.\d[\d_]*){2}/y;
const V_STRING = /v?\d[\d_]*(?:\.\d[\d_]*)*/y;
const PREFIXED = /0(?:([xX])([\da-fA-F_]*)|([bBoO]|(?=[\d_]))([\d_]*))/y;
const BINARY_EXPONENT = /(?:\.([\da-fA-F_]*))?[pP]([-+]?\d[\d_]*)/y;
const LARGEST_INTEGER = 2n ** 64n - 1n;

const RADIXES = {
  x: { name: "hexadecimal", bits: 4, illegal: /$^/, limit: "Hexadecimal number > 0xffffffff" },
  o: { name: "octal", bits: 3, illegal: /[89]/, limit: "Octal number > 037777777777" },
  b: { name: "binary", bits: 1, illegal: /[2-9]/, limit: `Binary number > 0b${"1".repeat(32)}` },
};

const OVERLOAD_BITS = {
  integer: HINT.overloadInteger,
  float: HINT.overloadFloat,
  binary: HINT.overloadBinary,
};

function fromInteger(value: bigint): number | bigint {
  return value < 1e15 || value > LARGEST_INTEGER ? Number(value) : value;
}

function withoutUnderscores(p: Parser, text: string): string {
  if (!text.includes("_")) return text;
  if (/__|_$|_\.|\._/.test(text)) warn(p, "syntax", "Misplaced _ in number");
  return text.replaceAll("_", "");
}

export function parseNumber(p: Parser, overloadable = true): Expression {
  const from = p.pos;
  const start = p.offset();
  if (p.looksAt(SMALL_INTEGER) && !p.hinted(HINT.overloadInteger | HINT.overloadBinary)) {
    p.pos = SMALL_INTEGER.lastIndex;
    return { type: "Number", start, end: p.offset(), value: Number(p.text.slice(from, p.pos)) };
  }
  let kind: keyof typeof OVERLOAD_BITS = "binary";
  let value: number | bigint;
  const prefixed = p.char() === "0" && p.take(PREFIXED);
  if (prefixed) {
    const letter = (prefixed[1] ?? prefixed[3]).toLowerCase() || "o";
    value = readPrefixed(p, letter as keyof typeof RADIXES, prefixed[2] ?? prefixed[4]);
    if (/p/i.test(p.text.slice(from, p.pos))) kind = "float";
  } else {
    const [written, fraction, exponent] = p.take(DECIMAL)!;
    if (fraction && p.char() === ".") {
      DOTTED.lastIndex = from;
      if (DOTTED.test(p.text)) {
        p.pos = from;
        return parseVString(p);
      }
    }
    const digits = withoutUnderscores(p, written);
    kind = fraction || exponent ? "float" : "integer";
    value = kind === "integer" && digits.length > 15 ? fromInteger(BigInt(digits)) : Number(digits);
  }
  const end = p.offset();
  const literal: NumberLiteral = { type: "Number", start, end, value };
  if (kind === "float" && Number.isInteger(value)) literal.isWholeFloat = true;
  if (!overloadable || !p.hinted(OVERLOAD_BITS[kind])) return literal;
  const written = p.text.slice(from, p.pos);
  const text = prefixed ? written : written.replaceAll("_", "");
  return { type: "OverloadedConstant", start, end, kind, text, literal };
}

function checkFloatRange(p: Parser, bits: bigint, power: number): void {
  const complain = (fault: string): void => warn(p, "overflow", `Hexadecimal float: ${fault}`);
  // A final hex digit may reach past the 53rd bit, so long as it only has zeros there.
  const binary = bits.toString(2);
  if (
    binary.length > 56 ||
    binary.lastIndexOf("1") >= 53 ||
    (binary.length > 53 && bits % 16n === 0n)
  ) {
    complain("mantissa overflow");
  }
  if (power < -1022) complain("exponent underflow");
  if (power > 1023) complain("exponent overflow");
}

function readPrefixed(p: Parser, letter: keyof typeof RADIXES, written: string): number | bigint {
  const radix = RADIXES[letter];
  const digits = withoutUnderscores(p, written);
  const illegal = radix.illegal.exec(digits)?.[0];
  if (illegal) {
    report(p, "illegal-digit", `Illegal ${radix.name} digit '${illegal}'`, {}, ", at end of line");
    return 0;
  }
  const from = p.pos;
  const float = written !== "" || p.char() === "." ? p.take(BINARY_EXPONENT) : null;
  if (written === "" && !float?.[1]) {
    reportAfter(p, "illegal-digit", `No digits found for ${radix.name} literal`);
  }
  const fraction = withoutUnderscores(p, float?.[1] ?? "");
  if (float && (letter === "x" || !(radix.illegal.test(fraction) || /\D/.test(fraction)))) {
    const bits = BigInt(`0${letter}0${digits}${fraction}`);
    const power = Number(withoutUnderscores(p, float[2]));
    checkFloatRange(p, bits, power);
    const mantissa = Number(bits);
    const exponent = power - fraction.length * radix.bits;
    // In two steps, since the scale alone can underflow where the product does not.
    return mantissa * 2 ** Math.ceil(exponent / 2) * 2 ** Math.floor(exponent / 2);
  }
  p.pos = from;
  const value = BigInt(`0${letter}0${digits}`);
  if (value > LARGEST_INTEGER && !p.hinted(HINT.overloadBinary)) {
    warn(p, "overflow", `Integer overflow in ${radix.name} number`, { byDefault: true });
  }
  if (value > 0xffffffffn) warn(p, "portable", `${radix.limit} non-portable`);
  return fromInteger(value);
}

export function parseVString(p: Parser): VString {
  const start = p.offset();
  const text = p.take(V_STRING)![0];
  const codes = text.replace(/[v_]/g, "").split(".").map(Number);
  const value = codes.map((code) => charOf(code)).join("");
  return {
    type: "VString",
    start,
    end: p.offset(),
    value,
    utf8: codes.some((code) => code > 127),
    text,
  };
}
