// UTF-8, UTF-16 and UTF-32.
import {
  charOf,
  codePointAt,
  decodeUtf8,
  decodeUtf8At,
  encodeUtf8,
  utf8SequenceLength,
} from "../../core/index.ts";
import { fromCodeUnits, hexDigits } from "../../native/octets.ts";
import {
  CHECK,
  type Codec,
  type Converted,
  convertMatches,
  type Fallback,
  REPLACEMENT,
} from "./codec.ts";
import { isInterchangeable } from "../../io/utf8-input.ts";

function isSurrogate(code: number | bigint): boolean {
  return code >= 0xd800 && code <= 0xdfff;
}

/** All that is not interchangeable matches these, in bytes and in characters. */
const DOUBTFUL_OCTETS = /\xed[\xa0-\xbf]|\xef\xb7|\xbf[\xbe\xbf]|[\xf4-\xff]/;
const DOUBTFUL_CHARACTER = /[\ufdd0-\ufdef\ufffe\uffff\u{10000}-\u{10ffff}]/gu;
const SEQUENCE =
  /[\xc0-\xdf][\x80-\xbf]?|[\xe0-\xef][\x80-\xbf]{0,2}|[\xf0-\xf7][\x80-\xbf]{0,3}|[\xf8-\xff][\x80-\xbf]{0,12}|[\x80-\xbf]/g;

export class Utf8Codec implements Codec {
  readonly name: string;
  readonly isStrict: boolean;

  constructor(isStrict: boolean) {
    this.name = isStrict ? "utf-8-strict" : "utf8";
    this.isStrict = isStrict;
  }

  decode(octets: string, fallback: Fallback): Converted {
    const whole = this.isStrict && DOUBTFUL_OCTETS.test(octets) ? undefined : decodeUtf8(octets);
    if (whole !== undefined) return [whole, ""];
    return convertMatches(octets, SEQUENCE, (sequence, at) => {
      const length = utf8SequenceLength(sequence.charCodeAt(0));
      const code = length === sequence.length ? decodeUtf8At(sequence, 0) : undefined;
      if (code !== undefined && (!this.isStrict || isInterchangeable(code))) return charOf(code);
      const isPartial = sequence.length < length && at + sequence.length === octets.length;
      if (isPartial && fallback.has(CHECK.STOP_AT_PARTIAL)) return undefined;
      return fallback.forOctets(this.isStrict ? "UTF-8" : "utf8", sequence);
    });
  }

  encode(chars: string, fallback: Fallback): Converted {
    if (!this.isStrict) return [encodeUtf8(chars), ""];
    const [checked, rest] = convertMatches(chars, DOUBTFUL_CHARACTER, (character) =>
      isInterchangeable(codePointAt(character, 0))
        ? character
        : fallback.forCharacter("UTF-8", character, REPLACEMENT),
    );
    return [encodeUtf8(checked), rest];
  }
}

const BYTE_ORDER_MARK = 0xfeff;
const UNUSUAL_UNIT = /[\ud800-\udfff\ufdd0-\ufdef\ufffe\uffff]/;

function describeOutcast(code: number | bigint): string {
  const hex = hexDigits(code, 4).toUpperCase();
  if (isSurrogate(code)) return `UTF-16 surrogate U+${hex}`;
  if (code <= 0x10ffff)
    return `Unicode non-character U+${hex} is not recommended for open interchange`;
  return `Code point 0x${hex} is not Unicode, may not be portable`;
}

/** UTF-16, UTF-32 and UCS-2. A name without a byte order calls for a mark. */
export class WideCodec implements Codec {
  readonly name: string;
  readonly unitBytes: number;
  private isLittleEndian: boolean | undefined;
  private readonly remembersOrder: boolean;

  constructor(name: string, remembersOrder: boolean = false) {
    this.name = name;
    this.unitBytes = name.includes("32") ? 4 : 2;
    this.isLittleEndian = name.endsWith("E") ? name.endsWith("LE") : undefined;
    this.remembersOrder = remembersOrder;
  }

  renew(): Codec {
    return new WideCodec(this.name, true);
  }

  private get hasPairs(): boolean {
    return this.name.startsWith("UTF-16");
  }

  private unitAt(octets: string, at: number, isLittleEndian: boolean): number {
    const { unitBytes } = this;
    let unit = 0;
    for (let index = 0; index < unitBytes; index++)
      unit = unit * 256 + octets.charCodeAt(at + (isLittleEndian ? unitBytes - 1 - index : index));
    return unit;
  }

  private unit(unit: number): string {
    const [high, low] = [(unit >> 8) & 255, unit & 255];
    if (this.unitBytes === 2)
      return this.isLittleEndian ? String.fromCharCode(low, high) : String.fromCharCode(high, low);
    return this.isLittleEndian
      ? String.fromCharCode(low, high, unit >> 16, 0)
      : String.fromCharCode(0, unit >> 16, high, low);
  }

  /** Undefined unless every unit is an everyday character by itself. */
  private decodePlainly(octets: string, from: number, isLittleEndian: boolean): string | undefined {
    if (this.unitBytes !== 2 || octets.length % 2 === 1) return undefined;
    const units = new Uint16Array((octets.length - from) / 2);
    const high = from + Number(isLittleEndian);
    for (let at = 0; at < units.length; at++)
      units[at] = (octets.charCodeAt(high + at * 2) << 8) | octets.charCodeAt((high ^ 1) + at * 2);
    const chars = fromCodeUnits(units);
    return UNUSUAL_UNIT.test(chars) ? undefined : chars;
  }

  private encodePlainly(chars: string): string | undefined {
    if (this.unitBytes !== 2 || UNUSUAL_UNIT.test(chars)) return undefined;
    const bytes = new Uint8Array(chars.length * 2);
    const high = this.isLittleEndian ? 1 : 0;
    for (let at = 0; at < chars.length; at++) {
      bytes[at * 2 + high] = chars.charCodeAt(at) >> 8;
      bytes[at * 2 + 1 - high] = chars.charCodeAt(at);
    }
    return fromCodeUnits(bytes);
  }

  /** Unlike the other encodings, these never stop at a fault, nor escape it. */
  private reject(fallback: Fallback, message: string): string {
    fallback.complain(message);
    return REPLACEMENT;
  }

  decode(octets: string, fallback: Fallback): Converted {
    const { name, unitBytes } = this;
    let { isLittleEndian } = this;
    let at = 0;
    if (isLittleEndian === undefined && octets.length >= unitBytes) {
      isLittleEndian = this.unitAt(octets, 0, true) === BYTE_ORDER_MARK;
      if (this.unitAt(octets, 0, isLittleEndian) === BYTE_ORDER_MARK) at = unitBytes;
      if (this.remembersOrder) this.isLittleEndian = isLittleEndian;
    }
    const plain = this.decodePlainly(octets, at, isLittleEndian === true);
    if (plain !== undefined) return [plain, ""];
    let output = "";
    for (; at + unitBytes <= octets.length; at += unitBytes) {
      let code = this.unitAt(octets, at, isLittleEndian!);
      let fault: string | undefined;
      if (unitBytes === 2 && isSurrogate(code)) {
        const low = this.unitAt(octets, at + 2, isLittleEndian!);
        if (!this.hasPairs) fault = "no surrogates allowed";
        else if (code >= 0xdc00) fault = "Malformed HI surrogate";
        else if (Number.isNaN(low) && fallback.has(CHECK.STOP_AT_PARTIAL)) break;
        else if (Number.isNaN(low)) fault = "Malformed HI surrogate";
        else if (low >> 10 !== 0xdc00 >> 10) fault = "Malformed LO surrogate";
        else [code, at] = [0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff), at + 2];
      }
      if (fault !== undefined)
        output += this.reject(fallback, `${name}:${fault} ${code.toString(16)}`);
      else if (isInterchangeable(code)) output += charOf(code);
      else if (code > 0x10ffff || isSurrogate(code))
        output += this.reject(fallback, describeOutcast(code));
      else
        output += this.reject(
          fallback,
          `${name}:Unicode character ${code.toString(16)} is illegal`,
        );
    }
    const isPartial = at < octets.length && !fallback.has(CHECK.STOP_AT_PARTIAL);
    const isReplaced =
      isPartial && fallback.complain(`${name}:Partial character`) && fallback.has(~0);
    return isReplaced ? [output + REPLACEMENT, ""] : [output, octets.slice(at)];
  }

  encode(chars: string, fallback: Fallback): Converted {
    let output = "";
    if (this.isLittleEndian === undefined) {
      output = this.unit(BYTE_ORDER_MARK);
      if (this.remembersOrder) this.isLittleEndian = false;
    }
    const plain = this.encodePlainly(chars);
    if (plain !== undefined) return [output + plain, ""];
    for (const character of chars) {
      const code = codePointAt(character, 0);
      if (!isInterchangeable(code)) {
        output += this.unit(this.reject(fallback, describeOutcast(code)).charCodeAt(0));
      } else if (code <= 0xffff || this.unitBytes === 4) {
        output += this.unit(Number(code));
      } else if (this.hasPairs) {
        output +=
          this.unit(0xd7c0 + (Number(code) >> 10)) + this.unit(0xdc00 + (Number(code) & 0x3ff));
      } else {
        const message = `${this.name}:code point "\\x{${code.toString(16)}}" too high`;
        output += this.unit(this.reject(fallback, message).charCodeAt(0));
      }
    }
    return [output, ""];
  }
}
