// Writes data in Storable's format.
import {
  callCode,
  callMethodNamed,
  type Counted,
  encodeUtf8,
  fail,
  findMethod,
  globNamed,
  GlobValue,
  isOverloaded,
  isWide,
  IV_MAX,
  LIST,
  type PerlString,
  PerlArray,
  PerlHash,
  Referent,
  SCALAR,
  Scalar,
  ScalarRef,
  type Slot,
  type Stash,
  str,
  stringify,
  Text,
  truthy,
  type Value,
  valueOf,
  VString,
  warnText,
  describeReference,
  charsOf,
} from "../../../core/index.ts";
import { legalKeys } from "../../../builtins/restricted.ts";
import { requireModule } from "../../../program/require.ts";
import { patternOf } from "../../../regex/qr.ts";
import { tied } from "../../../tie/tie.ts";
import { fromCodeUnits } from "../octets.ts";
import { slotAt, sortedKeys } from "../containers.ts";
import {
  BYTE_ORDER,
  HASH_IS_RESTRICTED,
  HOOK,
  HOOKED_KIND,
  ITEM,
  KEY,
  MAJOR,
  MINOR,
  TYPE_SIZES,
} from "./format.ts";

export function isSet(variable: string): boolean {
  return truthy(globNamed(`Storable::${variable}`).scalar.get());
}

function tieOf(referent: Referent): Value {
  if (referent instanceof ScalarRef) return tied(referent.cell);
  return referent instanceof PerlArray || referent instanceof PerlHash ? tied(referent) : undefined;
}

export class Freezer {
  private output = new Uint8Array(64);
  private end = 0;
  private nextNumber = 0;
  private readonly numbers = new Map<Counted, number>();
  private readonly classNumbers = new Map<Stash, number>();
  /** The classes whose hook has declined, and so is not asked again. */
  private readonly declined = new Set<Stash>();
  private readonly isNetworkOrder: boolean;
  private readonly isCloning: boolean;
  private readonly isCanonical = isSet("canonical");

  constructor(isNetworkOrder: boolean, isCloning: boolean) {
    this.isNetworkOrder = isNetworkOrder;
    this.isCloning = isCloning;
  }

  freeze(referent: Referent): string {
    this.pair(MAJOR * 2 + Number(this.isNetworkOrder), MINOR);
    if (!this.isNetworkOrder)
      this.octets(String.fromCharCode(BYTE_ORDER.length) + BYTE_ORDER + TYPE_SIZES);
    this.referent(referent);
    return fromCodeUnits(this.output.subarray(0, this.end));
  }

  private byte(byte: number): void {
    if (this.end === this.output.length) {
      const larger = new Uint8Array(this.end * 2);
      larger.set(this.output);
      this.output = larger;
    }
    this.output[this.end++] = byte;
  }

  private pair(first: number, second: number): void {
    this.byte(first);
    this.byte(second);
  }

  private octets(octets: string): void {
    for (let at = 0; at < octets.length; at++) this.byte(octets.charCodeAt(at));
  }

  private word(word: number, isBigEndian: boolean = this.isNetworkOrder): void {
    for (let shift = 0; shift < 32; shift += 8)
      this.byte(word >>> (isBigEndian ? 24 - shift : shift));
  }

  private count(count: number, isLong: boolean): void {
    if (isLong) this.word(count);
    else this.byte(count);
  }

  private counted(octets: string, isLong: boolean): void {
    this.count(octets.length, isLong);
    this.octets(octets);
  }

  private string(octets: string, shortItem: number, longItem: number): void {
    this.byte(octets.length > 255 ? longItem : shortItem);
    this.counted(octets, octets.length > 255);
  }

  /** Writes a repeat if the thing has been written before; otherwise numbers it. */
  private isRepeat(thing: Counted): boolean {
    const number = this.numbers.get(thing);
    if (number === undefined) {
      this.numbers.set(thing, this.nextNumber++);
      return false;
    }
    this.byte(ITEM.repeat);
    this.word(number, true);
    return true;
  }

  private slot(slot: Slot): void {
    const reference = slot instanceof Scalar ? slot.extras?.reference : undefined;
    if (reference instanceof ScalarRef) return this.referent(reference);
    if (slot instanceof Scalar && this.isRepeat(slot)) return;
    if (!(slot instanceof Scalar)) this.nextNumber++;
    this.value(valueOf(slot), slot instanceof Scalar && slot.extras?.weak === true);
  }

  private value(value: Value, isWeak: boolean): void {
    if (value === undefined) return this.byte(ITEM.undef);
    if (value instanceof GlobValue) return this.unstorable(value.glob);
    if (value instanceof Referent) {
      const items = isWeak ? [ITEM.weak, ITEM.weakOverloaded] : [ITEM.reference, ITEM.overloaded];
      this.byte(items[Number(isOverloaded(value))]);
      return this.referent(value);
    }
    if ((typeof value === "number" || typeof value === "bigint") && this.number(value)) return;
    if (value instanceof VString) this.string(value.literal, ITEM.vstring, ITEM.longVstring);
    const string = stringify(value);
    if (string instanceof Text) this.string(encodeUtf8(string.chars), ITEM.text, ITEM.longText);
    else this.string(string, ITEM.string, ITEM.longString);
  }

  /** False for a number that must go as a string. */
  private number(number: number | bigint): boolean {
    const isInteger =
      typeof number === "bigint" || (Number.isInteger(number) && Math.abs(number) < 1e15);
    if (isInteger && number >= -128 && number <= 127) {
      this.pair(ITEM.byte, Number(number) + 128);
    } else if (this.isNetworkOrder) {
      if (!isInteger || number < -(2 ** 31) || number >= 2 ** 31) return false;
      this.byte(ITEM.networkInteger);
      this.word(Number(number));
    } else {
      if (isInteger && number > IV_MAX) return false;
      const view = new DataView(new ArrayBuffer(8));
      if (isInteger) view.setBigInt64(0, BigInt(number), true);
      else view.setFloat64(0, number as number, true);
      this.byte(isInteger ? ITEM.integer : ITEM.float);
      this.octets(fromCodeUnits(new Uint8Array(view.buffer)));
    }
    return true;
  }

  private referent(referent: Referent): void {
    if (this.isRepeat(referent instanceof ScalarRef ? referent.cell : referent)) return;
    const { stash } = referent;
    if (stash !== undefined && this.hooked(referent, stash)) return;
    if (stash !== undefined) this.blessing(stash);
    const tie = tieOf(referent);
    if (tie !== undefined) {
      this.byte(
        referent instanceof PerlArray
          ? ITEM.tiedArray
          : referent instanceof PerlHash
            ? ITEM.tiedHash
            : ITEM.tiedScalar,
      );
      this.slot(tie);
    } else if (referent instanceof PerlArray) this.array(referent);
    else if (referent instanceof PerlHash) this.hash(referent);
    else if (referent instanceof ScalarRef)
      this.value(referent.cell.get(), referent.cell.extras!.weak);
    else if (patternOf(referent) !== undefined) this.regexp(referent);
    else if (referent.kind() === "CODE" && isSet("Deparse")) this.code(referent);
    else this.unstorable(referent);
  }

  /** Gives the number that the class already had, if any. */
  private numberClass(stash: Stash): number | undefined {
    const known = this.classNumbers.get(stash);
    if (known === undefined) this.classNumbers.set(stash, this.classNumbers.size);
    return known;
  }

  private blessing(stash: Stash): void {
    const known = this.numberClass(stash);
    const name = known === undefined ? encodeUtf8(stash.name) : "";
    const size = known ?? name.length;
    this.byte(known === undefined ? ITEM.blessed : ITEM.blessedAgain);
    if (size > 127) this.byte(0x80);
    this.count(size, size > 127);
    this.octets(name);
  }

  private array(array: PerlArray): void {
    const { length } = array;
    this.byte(ITEM.array);
    this.word(length);
    for (let index = 0; index < length; index++) {
      if (array.exists(index)) {
        this.slot(slotAt(array, index));
      } else {
        this.nextNumber++;
        this.byte(ITEM.theUndef);
      }
    }
  }

  private hash(hash: PerlHash): void {
    const allowed = legalKeys(hash);
    const keys = this.isCanonical ? sortedKeys(hash) : hash.keys();
    const placeholders = [...(allowed ?? [])].filter((key) => !hash.exists(key));
    const hasFlags = allowed !== undefined || keys.some((key) => key instanceof Text);
    if (hasFlags) this.pair(ITEM.flaggedHash, allowed === undefined ? 0 : HASH_IS_RESTRICTED);
    else this.byte(ITEM.hash);
    this.word(keys.length + placeholders.length);
    for (const key of keys) {
      const slot = hash.slot(key);
      this.slot(slot);
      const isLocked = allowed !== undefined && slot instanceof Scalar && slot.extras?.readOnly;
      this.key(key, hasFlags ? (isLocked ? KEY.isLocked : 0) : undefined);
    }
    for (const key of placeholders) {
      this.nextNumber++;
      this.byte(ITEM.theUndef);
      this.key(key, KEY.isPlaceholder);
    }
  }

  private key(key: Value, flags: number | undefined): void {
    const chars = str(key);
    const isText = flags !== undefined && isWide(chars);
    if (flags !== undefined)
      this.byte(flags | (isText ? KEY.isText : key instanceof Text ? KEY.wasText : 0));
    this.counted(isText ? encodeUtf8(chars) : chars, true);
  }

  private regexp(regex: Referent): void {
    const { source, modifierLetters } = patternOf(regex)!;
    const octets = source instanceof Text ? encodeUtf8(source.chars) : source;
    this.pair(ITEM.regexp, Number(octets.length > 255));
    this.counted(octets, octets.length > 255);
    this.counted(modifierLetters, false);
  }

  private code(code: Referent): void {
    requireModule("B/Deparse.pm");
    this.byte(ITEM.code);
    this.slot(
      callMethodNamed(
        "coderef2text",
        [callMethodNamed("new", ["B::Deparse"], SCALAR), code],
        SCALAR,
      ),
    );
  }

  private unstorable(referent: Referent): void {
    if (!isSet("forgive_me")) fail(`Can't store ${referent.kind()} items`);
    const description = charsOf(describeReference(referent));
    warnText(`Can't store item ${description}`);
    this.string(`${description} unstorable`, ITEM.string, ITEM.longString);
  }

  /** Writes what the class's `STORABLE_freeze` gives. False if it has none, or that declines. */
  private hooked(object: Referent, stash: Stash): boolean {
    const hook = this.declined.has(stash) ? undefined : findMethod(stash, "STORABLE_freeze");
    if (hook === undefined) return false;
    const [serialized, ...rest] = callCode(hook, [object, this.isCloning], LIST);
    if (serialized === undefined && rest.length === 0) {
      if (this.classNumbers.has(stash))
        fail(
          `Too late to ignore hooks for ${this.isCloning ? "cloning" : "storing"} class "${stash.name}"`,
        );
      this.declined.add(stash);
      return false;
    }
    if (rest.length > 0 && findMethod(stash, "STORABLE_attach"))
      fail(`Freeze cannot return references if ${stash.name} class is using STORABLE_attach`);
    const tie = tieOf(object);
    const plainKind =
      object instanceof PerlHash
        ? HOOKED_KIND.hash
        : object instanceof PerlArray
          ? HOOKED_KIND.array
          : HOOKED_KIND.scalar;
    const kind = tie === undefined ? plainKind : HOOKED_KIND.tied;
    let hasBegun = false;
    const flag = (flags: number): void => {
      if (!hasBegun) this.byte(ITEM.hooked);
      this.byte(kind | flags);
      if (!hasBegun && tie !== undefined) this.byte(HOOKED_KIND.tied + 1 + plainKind);
      hasBegun = true;
    };
    const numbers = rest.map((extra, index) => {
      if (!(extra instanceof Referent))
        fail(`Item #${index + 1} returned by STORABLE_freeze for ${stash.name} is not a reference`);
      const thing = extra instanceof ScalarRef ? extra.cell : extra;
      if (!this.numbers.has(thing)) {
        flag(HOOK.more);
        this.referent(extra);
      }
      return this.numbers.get(thing)!;
    });
    this.hookRecord(stash, stringify(serialized), numbers, flag);
    if (tie !== undefined) this.slot(tie);
    return true;
  }

  private hookRecord(
    stash: Stash,
    serialized: PerlString,
    numbers: number[],
    flag: (flags: number) => void,
  ): void {
    const octets = serialized instanceof Text ? encodeUtf8(serialized.chars) : serialized;
    const known = this.numberClass(stash);
    const name = known === undefined ? encodeUtf8(stash.name) : "";
    const [longClass, longString, longList] = [
      known ?? name.length,
      octets.length,
      numbers.length,
    ].map((size) => size > 255);
    const sizes =
      (longClass ? HOOK.longClass : 0) |
      (longString ? HOOK.longString : 0) |
      (longList ? HOOK.longList : 0);
    flag(
      sizes |
        (known === undefined ? 0 : HOOK.classAgain) |
        (numbers.length === 0 ? 0 : HOOK.hasList),
    );
    this.count(known ?? name.length, longClass);
    this.octets(name);
    this.counted(octets, longString);
    if (numbers.length > 0) this.count(numbers.length, longList);
    for (const number of numbers) this.word(number, true);
  }
}
