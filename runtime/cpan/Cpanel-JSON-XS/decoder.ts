// What Cpanel::JSON::XS reads beyond JSON::XS, and the types that it can report.
import {
  decodeUtf8,
  isAscii,
  newArray,
  newHash,
  type PerlHash,
  type PerlString,
  release,
  retain,
  type Scalar,
  Text,
  type Value,
  warnByDefault,
} from "../../core/index.ts";
import { withoutByteOrderMark } from "../../native/byte-order.ts";
import { Decoder, inputOf, OPEN_ARRAY, OPEN_OBJECT, utf8Of } from "../JSON-XS/decoder.ts";
import { isSimple } from "../JSON-XS/encoder.ts";
import { QUOTE } from "../JSON-XS/scanner.ts";
import type { Settings } from "../JSON-XS/settings.ts";
import { bigNumber, CAN_BE_NULL, isAllowed, isBooleanClass, loaded, TYPES } from "./classes.ts";

const APOSTROPHE = 0x27;
const BARE_KEY = /[^": \t\r\n]*/y;

function isNonCharacter(code: number): boolean {
  return (code >= 0xfdd0 && code <= 0xfdef) || (code & 0xfffe) === 0xfffe;
}

class CpanelDecoder extends Decoder {
  /** The arrays in which `dupkeys_as_arrayref` gathers the values of a key. */
  private gatherings: Set<Value> | undefined = undefined;

  protected boolean(isTrue: boolean): Value {
    if (this.settings.unblessed_bool) return isTrue;
    return isTrue ? loaded.true : loaded.false;
  }

  protected isSimple(value: Value): boolean {
    return isSimple(value, isBooleanClass);
  }

  protected override describeRest(): string {
    return this.at < this.source.length ? super.describeRest() : "";
  }

  protected override allows(code: number | bigint): boolean {
    return isAllowed(code, this.settings.relaxed);
  }

  protected override other(byte: number): Value {
    if (byte !== APOSTROPHE || !this.settings.allow_singlequote) return super.other(byte);
    this.at++;
    return this.string(APOSTROPHE);
  }

  protected override escape(letter: string): string {
    const { binary, allow_singlequote } = this.settings;
    if (letter === "'" && allow_singlequote && loaded.version >= 4.37)
      return this.source[(this.at += 2) - 1];
    const isOctal = letter >= "0" && letter <= "7";
    if (letter !== "x" && !isOctal) return super.escape(letter);
    if (!binary)
      this.fail(`illegal ${isOctal ? "octal" : "hex"} character in non-binary string`, this.at + 1);
    if (!isOctal) return String.fromCharCode(this.hexadecimal(2));
    const digits = this.source.slice(++this.at, this.at + 3);
    if (!/^[0-7]{3}$/.test(digits)) this.fail("exactly three octal digits expected");
    this.at += 3;
    return String.fromCharCode(parseInt(digits, 8) & 0xff);
  }

  protected override escapedCodePoint(): number {
    if (this.settings.binary) {
      this.hexadecimal(4);
      this.fail("illegal unicode character in binary string");
    }
    const code = super.escapedCodePoint();
    if (isNonCharacter(code) && !this.settings.relaxed && loaded.version < 4.39)
      warnByDefault(
        "nonchar",
        `Unicode non-character U+${code.toString(16).toUpperCase()} is not recommended for open interchange`,
      );
    return code;
  }

  protected override number(): Value {
    const start = this.at;
    const number = super.number();
    if (!this.settings.allow_bignum || !(this.wasFloat || typeof number === "string"))
      return number;
    const big = bigNumber(this.source.slice(start, this.at), this.wasFloat);
    retain(big);
    return big;
  }

  protected override key(): PerlString {
    const { allow_barekey, allow_singlequote } = this.settings;
    const byte = this.bytes[this.at];
    if (allow_barekey && byte >= 0x41 && byte <= 0x7a) return this.bareKey();
    if (!allow_singlequote || byte === QUOTE) return super.key();
    if (byte !== APOSTROPHE) this.fail(`'"' or ''' expected`);
    this.at++;
    return this.string(APOSTROPHE);
  }

  private bareKey(): PerlString {
    BARE_KEY.lastIndex = this.at;
    const [octets] = BARE_KEY.exec(this.source)!;
    const chars = decodeUtf8(octets) ?? this.fail("malformed UTF-8 character in JSON string");
    this.at += octets.length;
    return isAscii(chars) ? chars : new Text(chars);
  }

  protected override member(hash: PerlHash, key: PerlString, start: number): void {
    const { allow_dupkeys, dupkeys_as_arrayref } = this.settings;
    if ((allow_dupkeys && !dupkeys_as_arrayref) || !hash.exists(key))
      return super.member(hash, key, start);
    if (!allow_dupkeys) this.fail("Duplicate keys not allowed", this.placeOfKey(start));
    if (!(this.gatherings ??= new Set()).has(hash.get(key)))
      this.gatherings.add(hash.set(key, newArray([hash.get(key)])));
    const value = this.valueFor(key);
    hash.arrayAt(key).push(value);
    release(value);
  }

  /** An error points at the start of a short and plain key, and past the end of any other. */
  private placeOfKey(start: number): number {
    if (this.bytes[start] !== QUOTE && this.bytes[start] !== APOSTROPHE) return start;
    const isPlain = /^"[ -[\]-\x7f]{0,23}"$/.test(this.source.slice(start, this.at));
    return isPlain && !this.settings.allow_singlequote ? start + 1 : this.at;
  }
}

/** Also builds a structure of the same shape, with the type of each scalar. */
class TypeReporter extends CpanelDecoder {
  /** Takes the type of the next value. */
  report: (type: Value) => void = () => {};
  private types: PerlHash | undefined = undefined;

  protected override value(): Value {
    const { report, types } = this;
    const byte = this.peek();
    if (byte === OPEN_ARRAY) {
      const array = newArray();
      report(array);
      this.report = (type) => array.push(type);
    } else if (byte === OPEN_OBJECT) {
      report((this.types = newHash()));
    } else {
      this.report = () => {};
    }
    const value = super.value();
    this.report = report;
    this.types = types;
    if (byte !== OPEN_ARRAY && byte !== OPEN_OBJECT) report(this.typeStartingWith(byte));
    return value;
  }

  private typeStartingWith(byte: number): Value {
    const character = String.fromCharCode(byte);
    if (character === "(") return undefined;
    if (character === "n") return CAN_BE_NULL;
    if (character === "t" || character === "f") return TYPES.BOOL;
    if (byte === QUOTE || byte === APOSTROPHE) return TYPES.STRING;
    return this.wasFloat ? TYPES.FLOAT : TYPES.INT;
  }

  protected override valueFor(key: PerlString): Value {
    const types = this.types!;
    this.report = (type) => types.set(key, type);
    return super.valueFor(key);
  }
}

/** `types` is the variable that is to get the types, if they are wanted. */
export function decoderFor(value: Value, settings: Settings, types?: Scalar): Decoder {
  const input = inputOf(value, settings);
  const unmarked = withoutByteOrderMark(input);
  const source = unmarked ?? utf8Of(input, settings);
  const countsCharacters = unmarked !== undefined || !settings.utf8;
  if (types === undefined) return new CpanelDecoder(settings, source, countsCharacters);
  const reporter = new TypeReporter(settings, source, countsCharacters);
  reporter.report = (type) => types.set(type);
  return reporter;
}

/** For `incr_parse`, which takes no byte order mark. */
export function unmarkedDecoderFor(value: Value, settings: Settings): Decoder {
  return new CpanelDecoder(settings, utf8Of(inputOf(value, settings), settings), !settings.utf8);
}
