// JSON text to Perl data. Each method that gives a value gives its caller the ownership of it.
import {
  BIG,
  callCode,
  encodeUtf8,
  fail,
  findMethod,
  findStash,
  formatNumber,
  fromBigInt,
  hashFrom,
  isWide,
  IV_MIN,
  LIST,
  listOfLength,
  PerlArray,
  PerlHash,
  type PerlString,
  release,
  releaseLater,
  retain,
  SCALAR,
  type Slot,
  str,
  stringify,
  subFor,
  Text,
  UV_MAX,
  type Value,
  WholeFloat,
} from "../../core/index.ts";
import { isDigit, QUOTE, Scanner } from "./scanner.ts";
import { type Settings, TOO_DEEP } from "./settings.ts";
import { returnBytes } from "./workspace.ts";

export const OPEN_ARRAY = 0x5b;
export const OPEN_OBJECT = 0x7b;
const CLOSE_ARRAY = 0x5d;
const CLOSE_OBJECT = 0x7d;
const COMMA = 0x2c;
const MOST_WAITING = 10;
/** By their first bytes. */
const WORDS: Readonly<Record<number, string>> = { 0x74: "true", 0x66: "false", 0x6e: "null" };

export function checkSize(size: number, { max_size }: Settings): void {
  if (max_size > 0 && size > max_size)
    fail(`attempted decode of JSON text of ${size} bytes size, but max_size is set to ${max_size}`);
}

/** The argument of `decode`, which must not be too long. */
export function inputOf(value: Value, settings: Settings): PerlString {
  const input = stringify(value, "subroutine entry");
  if (settings.max_size > 0)
    checkSize((input instanceof Text ? encodeUtf8(input.chars) : input).length, settings);
  return input;
}

export function octetsIn(input: PerlString): string {
  if (typeof input === "string") return input;
  return isWide(input.chars) ? fail("Wide character in subroutine entry") : input.chars;
}

export function utf8Of(input: PerlString, settings: Settings): string {
  return settings.utf8 ? octetsIn(input) : encodeUtf8(str(input));
}

export abstract class Decoder extends Scanner {
  private depth = 0;
  /** The elements of the arrays and objects that are open. */
  private readonly stack = listOfLength<Value>(24);
  private top = 0;

  protected abstract boolean(isTrue: boolean): Value;

  /** Whether `allow_nonref` is needed for a value. */
  protected abstract isSimple(value: Value): boolean;

  /** Gives a temporary. With `isPrefix`, more may follow it. */
  decode(isPrefix: boolean): Value {
    const value = this.value();
    releaseLater(value);
    if (!isPrefix && (this.peek() !== 0 || this.at < this.source.length))
      this.fail("garbage after JSON object");
    if (!this.settings.allow_nonref && this.isSimple(value))
      fail(
        "JSON text must be an object or array (but found number, string, true, false or null, use allow_nonref to allow this)",
      );
    returnBytes(this.bytes);
    return value;
  }

  protected value(): Value {
    const byte = this.peek();
    if (byte === QUOTE) {
      this.at++;
      return this.string(QUOTE);
    }
    if (isDigit(byte) || byte === 0x2d) return this.number();
    if (byte === OPEN_OBJECT) return this.object();
    return byte === OPEN_ARRAY ? this.array() : this.other(byte);
  }

  protected other(byte: number): Value {
    if (byte === 0x28) return this.tagged();
    const word =
      WORDS[byte] ??
      this.fail("malformed JSON string, neither tag, array, object, number, string or atom");
    if (!this.source.startsWith(word, this.at)) this.fail(`'${word}' expected`);
    this.at += word.length;
    const value = word === "null" ? undefined : this.boolean(word === "true");
    retain(value);
    return value;
  }

  protected number(): Value {
    const start = this.at;
    const short = this.shortNumber();
    if (!this.wasFloat)
      return Number.isNaN(short) ? this.longInteger(this.source.slice(start, this.at)) : short;
    const float = Number.isNaN(short) ? Number(this.source.slice(start, this.at)) : short;
    const passesForInteger = Number.isInteger(float) && Math.abs(float) < BIG;
    return passesForInteger ? new WholeFloat(float, formatNumber(float)) : float;
  }

  /** One that does not fit 64 bits stays a string, lest it lose digits. */
  protected longInteger(digits: string): Value {
    const integer = digits.length > 20 ? undefined : BigInt(digits);
    const fits = integer !== undefined && integer >= IV_MIN && integer <= UV_MAX;
    return fits ? fromBigInt(integer) : digits;
  }

  /** Reads an opening bracket, and says whether anything comes before the closing one. */
  private open(closing: number): boolean {
    this.at++;
    if (++this.depth > this.settings.max_depth) this.fail(TOO_DEEP);
    return this.peek() !== closing || this.close();
  }

  private close(): false {
    this.at++;
    this.depth--;
    return false;
  }

  /** Reads what follows an element, and says whether another comes. */
  private goesOn(closing: number): boolean {
    const byte = this.peek();
    if (byte === closing) return this.close();
    if (byte !== COMMA)
      this.fail(
        closing === CLOSE_ARRAY
          ? ", or ] expected while parsing array"
          : ", or } expected while parsing object/hash",
      );
    this.at++;
    return this.peek() !== closing || !this.settings.relaxed || this.close();
  }

  /** Takes what has been gathered since `base`, in a list with no spare room. */
  private gathered(base: number): Value[] {
    const values = listOfLength<Value>(this.top - base);
    for (let at = 0; at < values.length; at++) values[at] = this.stack[base + at];
    this.top = base;
    return values;
  }

  private gather(value: Value): void {
    this.stack[this.top++] = value;
  }

  private array(): PerlArray {
    const base = this.top;
    for (let more = this.open(CLOSE_ARRAY); more; more = this.goesOn(CLOSE_ARRAY))
      this.gather(this.value());
    return new PerlArray(this.gathered(base));
  }

  private isNewKey(key: PerlString, base: number): boolean {
    for (let at = base; at < this.top; at += 2) if (this.stack[at] === key) return false;
    return typeof key === "string";
  }

  private gatheredHash(base: number): PerlHash {
    const end = this.top;
    const hash = hashFrom(this.gathered(base), "anonymous hash");
    for (let at = base + 1; at < end; at += 2) release(this.stack[at]);
    return hash;
  }

  /** A hash is quickest made at once, so the first members wait while their keys are plain and new. */
  private object(): Value {
    const base = this.top;
    let hash: PerlHash | undefined;
    for (let more = this.open(CLOSE_OBJECT); more; more = this.goesOn(CLOSE_OBJECT)) {
      const start = this.at;
      const key = this.key();
      if (hash === undefined && this.top - base < MOST_WAITING * 2 && this.isNewKey(key, base)) {
        this.gather(key);
        this.gather(this.valueFor(key));
      } else {
        this.member((hash ??= this.gatheredHash(base)), key, start);
      }
    }
    hash ??= this.gatheredHash(base);
    return this.settings.held === undefined ? hash : this.filtered(hash, this.settings.held);
  }

  protected key(): PerlString {
    if (this.bytes[this.at] !== QUOTE) this.fail(`'"' expected`);
    this.at++;
    return this.quotedKey();
  }

  /** `start` is where the key was. */
  protected member(hash: PerlHash, key: PerlString, _start: number): void {
    release(hash.set(key, this.valueFor(key)));
  }

  protected valueFor(_key: PerlString): Value {
    if (this.peek() !== 0x3a) this.fail("':' expected");
    this.at++;
    return this.value();
  }

  private filtered(hash: PerlHash, held: PerlHash): Value {
    const keyFilters = held.get("keyFilters");
    let results: Value[] = [];
    if (keyFilters instanceof PerlHash && hash.size === 1) {
      const [key] = hash.keys();
      results = this.filter("filter_json_single_key_object", keyFilters.get(key), hash.cell(key));
    }
    if (results.length !== 1) results = this.filter("filter_json_object", held.get("filter"), hash);
    if (results.length !== 1) return hash;
    retain(results[0]);
    release(hash);
    return results[0];
  }

  protected filter(_method: string, callback: Value, argument: Slot): Value[] {
    return callback === undefined ? [] : callCode(subFor(callback), [argument], LIST);
  }

  /** `("Class")[values]`, for the class's THAW. */
  private tagged(): Value {
    if (!this.settings.allow_tags)
      this.fail("malformed JSON string, neither array, object, number, string or atom");
    // A tag may stand for a tag, without end.
    if (++this.depth > this.settings.max_depth + 1) this.fail(TOO_DEEP);
    this.at++;
    const tag = this.value();
    this.depth--;
    if (typeof tag !== "string" && !(tag instanceof Text))
      this.fail("malformed JSON string, (tag) must be a string");
    if (this.peek() !== 0x29) this.fail(") expected after tag");
    this.at++;
    const values = this.value();
    if (!(values instanceof PerlArray))
      this.fail("malformed JSON string, tag value must be an array");
    const stash =
      findStash(str(tag)) ?? this.fail("cannot decode perl-object (package does not exist)");
    const thaw =
      findMethod(stash, "THAW") ??
      this.fail("cannot decode perl-object (package does not have a THAW method)");
    const object = callCode(thaw, [tag, "JSON", ...values.values()], SCALAR);
    retain(object);
    release(values);
    return object;
  }
}
