import type { PerlArray } from "./array.ts";
import { stringify } from "./convert.ts";
import { Referent, type ReferentKind } from "./counted.ts";
import { arrayOf, hashOf, newArray, newHash } from "./dereference.ts";
import { HashIndex } from "./hash-index.ts";
import {
  checkPairs,
  FEW_KEYS,
  isNumberName,
  isReadyMade,
  type Name,
  nameOf,
  nameOfString,
  placeAmong,
} from "./hash-keys.ts";
import { type Hazard, mustKeepAlias } from "./late-operands.ts";
import { release, releaseLater, retain, retainAll, scoped, temporary } from "./lifetime.ts";
import { noteGrowth } from "./memory.ts";
import { numeral } from "./numerals.ts";
import { adoptInCell, deferredCell, Scalar, type Updater, valueOf } from "./scalar.ts";
import { state, temporaries } from "./state.ts";
import { isAscii, type PerlString, Text } from "./text.ts";
import { listOfLength, type Slot, type Value } from "./values.ts";
import { warnByDefault } from "./warnings.ts";

/** What few hashes need, kept out of the rest. */
interface HashExtras {
  /** Where in the list `each` goes on, or -1 if it has not begun. */
  cursor: number;
  /** How many more keys `each` may give, so that a loop which adds keys still ends. */
  keysLeft: number;
  sizeAtLastEach: number;
  /** The keys that come back with the UTF-8 flag. */
  flaggedKeys: Set<string> | undefined;
}

const EACH_AFTER_INSERTION =
  "Use of each() on hash after insertion without resetting hash iterator results in undefined behavior";

function isBlessed(value: Value): boolean {
  return value instanceof Referent && value.stash !== undefined;
}

/** A list may repeat its keys, so no more room than this is made for it at once. */
const MOST_EXPECTED = 100_000;

function releaseSlots(list: readonly Slot[]): void {
  if (state.counts) for (let at = 1; at < list.length; at += 2) release(list[at]);
}

/** False for a tied or restricted hash and their kin, whose overriding methods must be called. */
function isOrdinary(hash: PerlHash): boolean {
  return hash.constructor === PerlHash;
}

/** A Perl hash. Keys are Perl values, and come back in the order they were added. */
export class PerlHash extends Referent {
  /** Keys and slots in turn. Only with an index may a key be a number, or undefined once deleted. */
  list: Slot[];
  private index: HashIndex | undefined;
  private extras: HashExtras | undefined;

  /** Takes over `list`, which is ready-made and has been counted. */
  constructor(list: Slot[] = []) {
    super();
    this.owners = 1;
    this.stash = undefined;
    this.identity = undefined;
    this.list = list;
    this.index = undefined;
    this.extras = undefined;
    noteGrowth(list.length + 1);
  }

  kind(): ReferentKind {
    return "HASH";
  }

  releaseContents(): void {
    releaseSlots(this.list);
  }

  get size(): number {
    return this.storedKeys();
  }

  private storedKeys(): number {
    return (this.list.length >> 1) - (this.index === undefined ? 0 : this.index.deleted);
  }

  /** The hash in scalar context. */
  scalar(): Value {
    return this.size;
  }

  /** Where a key's slot is in the list, or 0. */
  private find(name: Name): number {
    const { list, index } = this;
    if (index !== undefined) return index.find(list, name, 0);
    return typeof name === "string" ? placeAmong(list, name, list.length) : 0;
  }

  /** Like `find`, but a missing key is added. That never replaces the list. */
  private reach(name: Name): number {
    const { list } = this;
    if (this.index === undefined && typeof name === "string") {
      const place = placeAmong(list, name, list.length);
      if (place > 0) return place;
      if (list.length < FEW_KEYS * 2) return list.push(name, undefined) - 1;
    }
    const place = (this.index ??= new HashIndex(list)).find(list, name, list.length + 1);
    if (place > list.length) {
      list.push(name, undefined);
      noteGrowth(1);
    }
    return place;
  }

  private slotOf(name: Name): Slot {
    const place = this.find(name);
    return place === 0 ? undefined : this.list[place];
  }

  private extend(): HashExtras {
    return (this.extras ??= { cursor: -1, keysLeft: 0, sizeAtLastEach: 0, flaggedKeys: undefined });
  }

  /** The key under which to store, noting whether it is flagged. */
  private admit(key: Value): Name {
    const isPlain = typeof key !== "object" && this.extras?.flaggedKeys === undefined;
    return isPlain ? nameOf(key) : nameOfString(this.admitOther(key));
  }

  private admitOther(key: Value): string {
    const string = stringify(key, "hash element");
    if (typeof string === "string") {
      this.extras?.flaggedKeys?.delete(string);
      return string;
    }
    if (!isAscii(string.chars)) (this.extend().flaggedKeys ??= new Set()).add(string.chars);
    return string.chars;
  }

  private keyValue(key: Name): PerlString {
    if (typeof key === "number") return `${key}`;
    return this.extras?.flaggedKeys?.has(key) ? new Text(key) : key;
  }

  get(key: Value): Value {
    const name = typeof key === "string" && this.index === undefined ? key : nameOf(key);
    return valueOf(this.slotOf(name)) ?? this.noteMissing(key);
  }

  /** Like `get`, for a key that is written in the source and does not start with a digit. */
  field(name: string): Value {
    if (!isOrdinary(this)) return this.get(name);
    const place = this.findField(name);
    return (place === 0 ? undefined : valueOf(this.list[place])) ?? this.noteMissing(name);
  }

  /** Where the slot of such a key is in the list, or 0. */
  findField(name: string): number {
    const { list, index } = this;
    return index === undefined ? placeAmong(list, name, list.length) : index.findField(list, name);
  }

  /** The value of such a key when it is not in the list. */
  missingField(name: string): Value {
    return isOrdinary(this) ? this.noteMissing(name) : this.get(name);
  }

  /** The element, for an operator that is about to read it as a number. */
  number(key: Value): Value {
    if (!isOrdinary(this)) return this.get(key);
    const place = this.find(nameOf(key));
    return place === 0 ? this.noteMissing(key) : this.numberAt(place, key);
  }

  numberAt(place: number, key: Value): Value {
    const slot = this.list[place];
    if (typeof slot === "number") return slot;
    const value = slot instanceof Scalar ? slot.number() : (this.list[place] = numeral(slot));
    return value ?? this.noteMissing(key);
  }

  /** The element as an operand that hidden code might change: see late-operands.ts. */
  operand(key: Value, hazard: Hazard, isNumber?: boolean): Slot {
    if (!isOrdinary(this)) return this.get(key);
    const place = this.find(nameOf(key));
    return place === 0 ? this.noteMissing(key) : this.operandAt(place, key, hazard, isNumber);
  }

  operandAt(place: number, key: Value, hazard: Hazard, isNumber?: boolean): Slot {
    const slot = this.list[place];
    if (mustKeepAlias(slot, hazard)) return this.aliasAt(place, key);
    return isNumber ? this.numberAt(place, key) : slot;
  }

  /** The element's cell if it exists. Unlike `argument`, it does not stand for one that is missing. */
  existing(key: Value): Slot {
    if (!isOrdinary(this)) return this.get(key);
    const place = this.find(nameOf(key));
    return place === 0 ? this.noteMissing(key) : this.aliasAt(place, key);
  }

  aliasAt(place: number, key: Value): Scalar {
    const cell = this.cellAt(place);
    if (cell.raw === undefined) this.noteMissing(key);
    return cell;
  }

  /** The hash in a list whose later items may change it: surely, or only through hidden code. */
  operands(isSure: boolean = false): Slot[] {
    const keepsAliases = isOrdinary(this) && (isSure || state.hazard > 0);
    return keepsAliases ? this.aliasedPairs() : this.pairs();
  }

  noteMissing(key: Value): undefined {
    state.missingSubscript = key;
    state.missingFrom = this;
    return undefined;
  }

  set<T extends Value>(key: Value, value: T): T {
    return this.setAt(this.reach(this.admit(key)), value);
  }

  setAt<T extends Value>(place: number, value: T): T {
    const old = this.list[place];
    if (old instanceof Scalar) return old.set(value);
    retain(value);
    this.list[place] = value;
    release(old);
    return value;
  }

  /** `$hash{key} OP= operand` */
  update(key: Value, operator: Updater, operand?: Value): Value {
    if (!isOrdinary(this)) return this.updateCell(this.cell(key), key, operator, operand);
    return this.updateAt(this.reach(this.admit(key)), key, operator, operand);
  }

  updateAt(place: number, key: Value, operator: Updater, operand: Value): Value {
    const { list } = this;
    const old = list[place];
    if (typeof old === "object" || operand instanceof Referent)
      return this.updateCell(this.cellAt(place), key, operator, operand);
    if (old === undefined) this.noteMissing(key);
    const name = list[place - 1];
    const value = operator(old, operand, true);
    // The handler of a warning may have moved the element.
    if (this.list !== list || list[place - 1] !== name) return this.set(key, value);
    retain(value);
    return (list[place] = value);
  }

  private updateCell(cell: Scalar, key: Value, operator: Updater, operand: Value): Value {
    if (cell.raw === undefined) this.noteMissing(key);
    return cell.update(operator, operand);
  }

  /** The element as an lvalue. It comes to exist. */
  cell(key: Value): Scalar {
    return this.cellAt(this.reach(this.admit(key)));
  }

  cellAt(place: number): Scalar {
    const slot = this.list[place];
    return slot instanceof Scalar ? slot : (this.list[place] = adoptInCell(slot));
  }

  /** The element's cell if it has one, or else its value. */
  slot(key: Value): Slot {
    const slot = this.slotOf(nameOf(key));
    return slot instanceof Scalar ? slot : this.get(key);
  }

  /** The element as an argument. It comes to exist only if it is written to. */
  argument(key: Value): Scalar {
    const name =
      typeof key === "string" || isNumberName(key) ? key : stringify(key, "hash element");
    const place = this.find(nameOf(name));
    if (place > 0) return this.cellAt(place);
    // A subclass may store the key under another name.
    return !isOrdinary(this) && this.exists(name) ? this.cell(name) : this.deferred(name);
  }

  private deferred(key: Value): Scalar {
    return deferredCell(
      () => this.get(key),
      () => this.cell(key),
    );
  }

  /** Makes an element an alias for `cell`. */
  alias(key: Value, cell: Scalar): void {
    const place = this.reach(this.admit(key));
    const old = this.list[place];
    this.list[place] = cell.own();
    release(old);
  }

  /** `@{$hash{key}}`, made if the element is undefined. */
  arrayAt(key: Value): PerlArray {
    const name = this.settled(key);
    return arrayOf(this.get(name) ?? this.vivify(name, newArray()));
  }

  /** `%{$hash{key}}`, made if the element is undefined. */
  hashAt(key: Value): PerlHash {
    const name = this.settled(key);
    return hashOf(this.get(name) ?? this.vivify(name, newHash()));
  }

  /** A key that is used twice must warn or call its overload only once. A tied hash takes it as it is. */
  private settled(key: Value): Value {
    if (typeof key === "string" || typeof key === "number") return key;
    return isOrdinary(this) ? stringify(key, "hash element") : key;
  }

  private vivify(key: Value, referent: Referent): Value {
    this.set(key, referent);
    return this.get(key);
  }

  exists(key: Value): boolean {
    return this.find(nameOf(key, "exists")) > 0;
  }

  delete(key: Value): Value {
    const name = nameOf(key, "delete");
    const place = this.find(name);
    if (place === 0) return undefined;
    const { list, index } = this;
    const slot = list[place];
    index?.forget(name, place);
    if (place === list.length - 1) {
      list.pop();
      list.pop();
    } else if (index === undefined) {
      this.closeGap(place);
    } else {
      list[place - 1] = list[place] = undefined;
      if (++index.deleted * 3 > list.length + 32) this.compact();
    }
    this.extras?.flaggedKeys?.delete(name as string);
    releaseLater(slot);
    return valueOf(slot);
  }

  /** Takes a key and its slot out of a short list. */
  private closeGap(place: number): void {
    const { list, extras } = this;
    for (let at = place + 1; at < list.length; at++) list[at - 2] = list[at];
    list.pop();
    list.pop();
    if (extras !== undefined && place < extras.cursor) extras.cursor -= 2;
  }

  /** Makes a list without the deleted keys. */
  private compact(): void {
    const { list, extras } = this;
    const cursor = extras === undefined ? -1 : extras.cursor;
    const kept: Slot[] = [];
    for (let at = 0; at < list.length; at += 2) {
      if (list[at] !== undefined) kept.push(list[at], list[at + 1]);
      else if (at < cursor) extras!.cursor -= 2;
    }
    this.list = kept;
    this.index = new HashIndex(kept);
  }

  resetIterator(): void {
    if (this.extras !== undefined) this.extras.cursor = -1;
  }

  /** `keys` in scalar context. */
  countKeys(): number {
    this.resetIterator();
    return this.size;
  }

  keys(): Value[] {
    this.resetIterator();
    const { list } = this;
    const keys = listOfLength<Value>(this.storedKeys());
    for (let at = 0, end = 0; at < list.length; at += 2)
      if (list[at] !== undefined) keys[end++] = this.keyValue(list[at] as Name);
    return keys;
  }

  values(): Value[] {
    this.resetIterator();
    const { list } = this;
    const values = listOfLength<Value>(this.storedKeys());
    for (let at = 0, end = 0; at < list.length; at += 2)
      if (list[at] !== undefined) values[end++] = valueOf(list[at + 1]);
    return values;
  }

  /** Aliases for the values. */
  cells(): Scalar[] {
    return this.keys().map((key) => this.cell(key));
  }

  /** The hash in list context. */
  pairs(): Value[] {
    this.resetIterator();
    const { list } = this;
    const pairs = listOfLength<Value>(this.storedKeys() * 2);
    for (let at = 0, end = 0; at < list.length; at += 2) {
      if (list[at] === undefined) continue;
      pairs[end++] = this.keyValue(list[at] as Name);
      pairs[end++] = valueOf(list[at + 1]);
    }
    return pairs;
  }

  /** The hash in list context, with aliases for the values. */
  aliasedPairs(): Slot[] {
    const pairs: Slot[] = [];
    if (isOrdinary(this)) {
      this.resetIterator();
      const { list } = this;
      for (let at = 0; at < list.length; at += 2)
        if (list[at] !== undefined)
          pairs.push(this.keyValue(list[at] as Name), this.cellAt(at + 1));
    } else {
      for (const key of this.keys()) pairs.push(key, this.cell(key));
    }
    return pairs;
  }

  /** `each` in scalar context. */
  nextKey(): Value {
    const extras = this.extend();
    const { size } = this;
    if (extras.cursor < 0) extras.keysLeft = size;
    else if (size > extras.sizeAtLastEach) warnByDefault("internal", EACH_AFTER_INSERTION);
    extras.sizeAtLastEach = size;
    const { list } = this;
    let at = Math.max(extras.cursor, 0);
    while (at < list.length && list[at] === undefined) at += 2;
    const hasMore = at < list.length && extras.keysLeft-- > 0;
    extras.cursor = hasMore ? at + 2 : -1;
    return hasMore ? this.keyValue(list[at] as Name) : undefined;
  }

  /** `each` in list context. */
  nextPair(): Value[] {
    const key = this.nextKey();
    return key === undefined ? [] : [key, this.get(key)];
  }

  /** Adds keys and values from a flat list. */
  addPairs(pairs: readonly Value[]): this {
    if (this.list.length === 0 && pairs.length > FEW_KEYS * 2)
      this.index = new HashIndex(this.list, Math.min(pairs.length, MOST_EXPECTED));
    for (let index = 0; index < pairs.length; index += 2) this.set(pairs[index], pairs[index + 1]);
    return this;
  }

  /** `%hash = LIST` */
  assign(pairs: readonly Value[]): this {
    checkPairs(pairs, "hash assignment");
    const { list } = this;
    this.list = [];
    this.index = this.extras = undefined;
    this.addPairs(pairs);
    releaseSlots(list);
    return this;
  }

  /** `undef %hash` */
  undefine(): void {
    // Objects go one at a time, as a destructor may look at the hash or add to it.
    while (isOrdinary(this) && this.values().some(isBlessed)) {
      for (const key of this.keys()) {
        const waiting = temporaries.length;
        this.delete(key);
        if (temporaries.length > waiting) release(temporaries.pop());
      }
    }
    this.assign([]);
  }
}

/** A hash that its caller owns. Takes over `pairs`. */
export function hashFrom(pairs: Value[], where: "hash assignment" | "anonymous hash"): PerlHash {
  if (!isReadyMade(pairs)) {
    checkPairs(pairs, where);
    return new PerlHash().addPairs(pairs);
  }
  retainAll(pairs);
  return new PerlHash(pairs);
}

/** `{LIST}`, where the compiler saw ten distinct keys at most, none starting with a digit. */
export function newRecord(pairs: Value[]): PerlHash {
  retainAll(pairs);
  return temporary(new PerlHash(pairs));
}

/** `my %hash`. Takes over `pairs`. */
export function myHash(pairs?: Value[]): PerlHash {
  return scoped(pairs === undefined ? new PerlHash() : hashFrom(pairs, "hash assignment"));
}
