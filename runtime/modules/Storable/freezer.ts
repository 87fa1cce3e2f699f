// Writes data in Storable's format.
import {
  callCode,
  type Counted,
  encodeUtf8,
  fail,
  findMethod,
  GlobValue,
  isOverloaded,
  isWide,
  IV_MAX,
  LIST,
  type PerlString,
  PerlArray,
  PerlHash,
  Referent,
  Scalar,
  ScalarRef,
  type Slot,
  type Stash,
  str,
  stringify,
  Text,
  type Value,
  valueOf,
  VString,
  warnText,
  describeReference,
  charsOf,
} from "../../core/index.ts";
import { legalKeys } from "../../builtins/restricted.ts";
import { patternOf } from "../../regex/qr.ts";
import { tied } from "../../tie/tie.ts";
import { fromCodeUnits } from "../../native/octets.ts";
import { identityOf, slotAt, sortedKeys } from "../../native/containers.ts";
import {
  BYTE_ORDER,
  depthLimits,
  HASH_IS_RESTRICTED,
  HOOK,
  HOOKED_KIND,
  isSet,
  ITEM,
  KEY,
  MAJOR,
  MINOR,
  TYPE_SIZES,
} from "./format.ts";
import { deparse } from "../../native/deparse.ts";
import { MOST_SHORT, WireWriter } from "./wire.ts";
import { systemBytes } from "../../os/errno.ts";

const TIED_ITEMS = { scalar: ITEM.tiedScalar, array: ITEM.tiedArray, hash: ITEM.tiedHash };

function shapeOf(referent: Referent): "scalar" | "array" | "hash" {
  if (referent instanceof PerlArray) return "array";
  return referent instanceof PerlHash ? "hash" : "scalar";
}

function tieOf(referent: Referent): Value {
  if (referent instanceof ScalarRef) return tied(referent.cell);
  return referent instanceof PerlArray || referent instanceof PerlHash ? tied(referent) : undefined;
}

export class Freezer {
  private readonly wire: WireWriter;
  private nextNumber = 0;
  private depth = 0;
  private readonly depthLimits = depthLimits();
  private readonly numbers = new Map<Counted, number>();
  private readonly classNumbers = new Map<Stash, number>();
  /** The classes whose hook has declined, and so is not asked again. */
  private readonly declined = new Set<Stash>();

  private readonly isCloning: boolean;
  private readonly isCanonical = isSet("canonical");

  constructor(isNetworkOrder: boolean, isCloning: boolean) {
    this.wire = new WireWriter(isNetworkOrder);
    this.isCloning = isCloning;
  }

  freeze(referent: Referent): string {
    this.wire.pair(MAJOR * 2 + Number(this.wire.isNetworkOrder), MINOR);
    if (!this.wire.isNetworkOrder)
      this.wire.octets(String.fromCharCode(BYTE_ORDER.length) + BYTE_ORDER + TYPE_SIZES);
    this.referent(referent);
    return this.wire.written;
  }

  /** Writes a repeat if the thing has been written before; otherwise numbers it. */
  private isRepeat(thing: Counted): boolean {
    const number = this.numbers.get(thing);
    if (number === undefined) {
      this.numbers.set(thing, this.nextNumber++);
      return false;
    }
    this.wire.byte(ITEM.repeat);
    this.wire.word(number, true);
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
    if (value === undefined) return this.wire.byte(ITEM.undef);
    if (value instanceof GlobValue) return this.unstorable(value.glob);
    if (value instanceof Referent) {
      const items = isWeak ? [ITEM.weak, ITEM.weakOverloaded] : [ITEM.reference, ITEM.overloaded];
      this.wire.byte(items[Number(isOverloaded(value))]);
      return this.referent(value);
    }
    if ((typeof value === "number" || typeof value === "bigint") && this.number(value)) return;
    if (value instanceof VString) this.wire.string(value.literal, ITEM.vstring, ITEM.longVstring);
    const string = stringify(value);
    if (string instanceof Text)
      this.wire.string(encodeUtf8(string.chars), ITEM.text, ITEM.longText);
    else this.wire.string(string, ITEM.string, ITEM.longString);
  }

  /** False for a number that must go as a string. */
  private number(number: number | bigint): boolean {
    const isInteger =
      typeof number === "bigint" || (Number.isInteger(number) && Math.abs(number) < 1e15);
    if (isInteger && number >= -128 && number <= 127) {
      this.wire.pair(ITEM.byte, Number(number) + 128);
    } else if (this.wire.isNetworkOrder) {
      if (!isInteger || number < -(2 ** 31) || number >= 2 ** 31) return false;
      this.wire.byte(ITEM.networkInteger);
      this.wire.word(Number(number));
    } else {
      if (isInteger && number > IV_MAX) return false;
      const view = new DataView(new ArrayBuffer(8));
      if (isInteger) view.setBigInt64(0, BigInt(number), true);
      else view.setFloat64(0, number as number, true);
      this.wire.byte(isInteger ? ITEM.integer : ITEM.float);
      this.wire.octets(fromCodeUnits(new Uint8Array(view.buffer)));
    }
    return true;
  }

  private referent(referent: Referent): void {
    if (this.isRepeat(identityOf(referent))) return;
    const { stash } = referent;
    if (stash !== undefined && this.hooked(referent, stash)) return;
    if (stash !== undefined) this.blessing(stash);
    const tie = tieOf(referent);
    if (tie === undefined) return this.contents(referent);
    this.wire.byte(TIED_ITEMS[shapeOf(referent)]);
    this.slot(tie);
  }

  private contents(referent: Referent): void {
    if (referent instanceof PerlArray || referent instanceof PerlHash) this.container(referent);
    else if (referent instanceof ScalarRef)
      this.value(referent.cell.get(), referent.cell.extras!.weak);
    else if (patternOf(referent) !== undefined) this.regexp(referent);
    else if (referent.kind() === "CODE" && isSet("Deparse")) this.code(referent);
    else this.unstorable(referent);
  }

  private container(container: PerlArray | PerlHash): void {
    const limit = this.depthLimits[Number(container instanceof PerlHash)];
    if (++this.depth > limit) fail("Max. recursion depth with nested structures exceeded");
    if (container instanceof PerlArray) this.array(container);
    else this.hash(container);
    this.depth--;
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
    this.wire.byte(known === undefined ? ITEM.blessed : ITEM.blessedAgain);
    if (size > 127) this.wire.byte(0x80);
    this.wire.count(size, size > 127);
    this.wire.octets(name);
  }

  private array(array: PerlArray): void {
    const { length } = array;
    this.wire.byte(ITEM.array);
    this.wire.word(length);
    for (let index = 0; index < length; index++) {
      if (array.exists(index)) {
        this.slot(slotAt(array, index));
      } else {
        this.nextNumber++;
        this.wire.byte(ITEM.theUndef);
      }
    }
  }

  private hash(hash: PerlHash): void {
    const allowed = legalKeys(hash);
    const keys = this.isCanonical ? sortedKeys(hash) : hash.keys();
    const placeholders = [...(allowed ?? [])].filter((key) => !hash.exists(key));
    const hasFlags = allowed !== undefined || keys.some((key) => key instanceof Text);
    if (hasFlags) this.wire.pair(ITEM.flaggedHash, allowed === undefined ? 0 : HASH_IS_RESTRICTED);
    else this.wire.byte(ITEM.hash);
    this.wire.word(keys.length + placeholders.length);
    for (const key of keys) {
      const slot = hash.slot(key);
      this.slot(slot);
      const isLocked = allowed !== undefined && slot instanceof Scalar && slot.extras?.readOnly;
      if (hasFlags) this.flaggedKey(key, isLocked ? KEY.isLocked : 0);
      else this.wire.counted(str(key), true);
    }
    for (const key of placeholders) {
      this.nextNumber++;
      this.wire.byte(ITEM.theUndef);
      this.flaggedKey(key, KEY.isPlaceholder);
    }
  }

  private flaggedKey(key: Value, flags: number): void {
    const chars = str(key);
    const isText = isWide(chars);
    const wasText = !isText && key instanceof Text;
    this.wire.byte(flags | (isText ? KEY.isText : 0) | (wasText ? KEY.wasText : 0));
    this.wire.counted(isText ? encodeUtf8(chars) : chars, true);
  }

  private regexp(regex: Referent): void {
    const { source, modifierLetters } = patternOf(regex)!;
    const octets = systemBytes(source);
    this.wire.pair(ITEM.regexp, Number(octets.length > MOST_SHORT));
    this.wire.counted(octets, octets.length > MOST_SHORT);
    this.wire.counted(modifierLetters, false);
  }

  private code(code: Referent): void {
    const source = deparse(code);
    this.wire.byte(ITEM.code);
    this.slot(source);
  }

  private unstorable(referent: Referent): void {
    if (!isSet("forgive_me")) fail(`Can't store ${referent.kind()} items`);
    const description = charsOf(describeReference(referent));
    warnText(`Can't store item ${description}`);
    this.wire.string(`${description} unstorable`, ITEM.string, ITEM.longString);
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
    const plainKind = HOOKED_KIND[shapeOf(object)];
    const kind = tie === undefined ? plainKind : HOOKED_KIND.tied;
    let hasBegun = false;
    const flag = (flags: number): void => {
      if (!hasBegun) this.wire.byte(ITEM.hooked);
      this.wire.byte(kind | flags);
      if (!hasBegun && tie !== undefined) this.wire.byte(HOOKED_KIND.tied + 1 + plainKind);
      hasBegun = true;
    };
    const numbers = rest.map((extra, index) => {
      if (!(extra instanceof Referent))
        fail(`Item #${index + 1} returned by STORABLE_freeze for ${stash.name} is not a reference`);
      const thing = identityOf(extra);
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
    const octets = systemBytes(serialized);
    const known = this.numberClass(stash);
    const name = known === undefined ? encodeUtf8(stash.name) : "";
    const longClass = (known ?? name.length) > MOST_SHORT;
    const longString = octets.length > MOST_SHORT;
    const longList = numbers.length > MOST_SHORT;
    flag(
      (longClass ? HOOK.longClass : 0) |
        (longString ? HOOK.longString : 0) |
        (longList ? HOOK.longList : 0) |
        (known === undefined ? 0 : HOOK.classAgain) |
        (numbers.length === 0 ? 0 : HOOK.hasList),
    );
    this.wire.count(known ?? name.length, longClass);
    this.wire.octets(name);
    this.wire.counted(octets, longString);
    if (numbers.length > 0) this.wire.count(numbers.length, longList);
    for (const number of numbers) this.wire.word(number, true);
  }
}
