// Perl data to JSON text.
import {
  callCode,
  type Code,
  fail,
  findMethod,
  formatNumber,
  fromChars,
  Glob,
  GlobValue,
  LIST,
  num,
  PerlArray,
  PerlHash,
  type PerlString,
  Referent,
  SCALAR,
  ScalarRef,
  type Slot,
  type Stash,
  str,
  stringify,
  Text,
  type Value,
  valueOf,
} from "../../core/index.ts";
import { slotAt, sortedKeys } from "../../native/containers.ts";
import { TOO_DEEP } from "./settings.ts";
import { Writer } from "./writer.ts";

/** What `\1` and `\0` stand for. Undefined for any other reference. */
export function referredBoolean(reference: Referent): boolean | undefined {
  if (!(reference instanceof ScalarRef)) return undefined;
  const string = str(reference.cell.get());
  return string === "1" || string === "0" ? string === "1" : undefined;
}

/** A float as C's `%.15g` has it. */
export function formatFloat(float: number): string {
  if (Object.is(float, -0)) return "-0";
  return Number.isFinite(float) ? formatNumber(float) : formatNumber(float).toLowerCase();
}

export function refuseObject(object: Value): never {
  return fail(
    `encountered object '${str(object)}', but neither allow_blessed, convert_blessed nor allow_tags settings are enabled (or TO_JSON/FREEZE method missing)`,
  );
}

export function refuseReference(reference: Value): never {
  return fail(`cannot encode reference to scalar '${str(reference)}' unless the scalar is 0 or 1`);
}

/** Whether a value is one that needs `allow_nonref`. */
export function isSimple(value: Value, isBooleanClass: (stash: Stash) => boolean): boolean {
  if (!(value instanceof Referent)) return true;
  if (value.stash !== undefined) return isBooleanClass(value.stash);
  return referredBoolean(value) !== undefined;
}

export abstract class Encoder extends Writer {
  private depth = 0;

  protected abstract isBooleanClass(stash: Stash): boolean;

  encode(slot: Slot): PerlString {
    const { allow_nonref, indent } = this.settings;
    if (!allow_nonref && isSimple(valueOf(slot), (stash) => this.isBooleanClass(stash)))
      fail("hash- or arrayref expected (not a simple scalar, use allow_nonref to allow this)");
    this.element(slot, undefined);
    if (indent) this.newLine(0);
    return this.finish();
  }

  /** `subscript` is where the value is in its array or hash. */
  protected element(slot: Slot, _subscript: Value): void {
    this.value(valueOf(slot));
  }

  protected value(value: Value): void {
    if (typeof value === "string") this.string(value);
    else if (typeof value === "number") this.number(value);
    else if (value instanceof Referent) this.reference(value);
    else if (value instanceof Text) this.string(value);
    else if (value === undefined) this.raw("null");
    else if (typeof value === "bigint") this.raw(`${value}`);
    else if (value instanceof GlobValue) this.glob(value);
    else this.mixed(value);
  }

  /** A scalar that may be a string and a number at once. */
  protected mixed(value: Value): void {
    this.string(stringify(value));
  }

  protected number(number: number): void {
    if ((number | 0) === number && number > 0) this.digits(number);
    else if (Object.is(number, 0)) this.digits(0);
    else if (!this.shortFraction(number)) this.float(number);
  }

  protected float(float: number): void {
    this.raw(formatFloat(float));
  }

  private glob(value: GlobValue): void {
    if (!this.settings.allow_unknown)
      fail(
        `encountered perl type (${str(value)},0x8009) that JSON cannot handle, check your input data`,
      );
    this.raw("null");
  }

  private reference(reference: Referent): void {
    if (reference.stash !== undefined) return this.object(reference, reference.stash);
    if (reference instanceof PerlHash) return this.hash(reference);
    if (reference instanceof PerlArray) return this.array(reference);
    const boolean = referredBoolean(reference);
    if (boolean === undefined) this.unknown(reference);
    else this.raw(boolean ? "true" : "false");
  }

  protected unknown(reference: Referent): void {
    if (this.settings.allow_unknown) return this.raw("null");
    if (reference instanceof ScalarRef || reference instanceof Glob) refuseReference(reference);
    this.refuseKind(reference);
  }

  protected refuseKind(reference: Referent): never {
    return fail(
      `encountered ${str(reference)}, but JSON can only represent references to arrays or hashes`,
    );
  }

  protected isTrue(boolean: Referent): boolean {
    return !(boolean instanceof ScalarRef) || num(boolean.cell.get()) !== 0;
  }

  private object(object: Referent, stash: Stash): void {
    if (this.isBooleanClass(stash)) return this.raw(this.isTrue(object) ? "true" : "false");
    const freeze = this.settings.allow_tags ? findMethod(stash, "FREEZE") : undefined;
    if (freeze !== undefined) return this.frozen(object, stash, freeze);
    const convert = this.settings.convert_blessed ? findMethod(stash, "TO_JSON") : undefined;
    if (convert === undefined) return this.opaque(object);
    const converted = callCode(convert, [object], SCALAR);
    if (converted === object) refuseSameObject(stash, "TO_JSON");
    this.element(converted, undefined);
  }

  /** An object that does not say how it is written. */
  protected opaque(object: Referent): void {
    if (!this.settings.allow_blessed) refuseObject(object);
    this.raw("null");
  }

  private frozen(object: Referent, stash: Stash, freeze: Code): void {
    const values = callCode(freeze, [object, "JSON"], LIST);
    if (values.at(-1) === object) refuseSameObject(stash, "FREEZE");
    this.raw("(");
    this.string(fromChars(stash.name));
    this.raw(")[");
    values.forEach((value, index) => {
      if (index > 0) this.raw(",");
      this.element(value, undefined);
    });
    this.raw("]");
  }

  private open(bracket: number): void {
    if (this.depth++ >= this.settings.max_depth) fail(TOO_DEEP);
    this.byte(bracket);
  }

  private separate(isFirst: boolean): void {
    if (!isFirst) this.byte(0x2c);
    if (this.settings.indent) this.newLine(this.depth);
    else if (this.settings.space_after && !isFirst) this.byte(32);
  }

  private close(bracket: number, isEmpty: boolean): void {
    this.depth--;
    if (this.settings.indent && !isEmpty) this.newLine(this.depth);
    this.byte(bracket);
  }

  protected array(array: PerlArray): void {
    const { length } = array;
    this.open(0x5b);
    for (let index = 0; index < length; index++) {
      this.separate(index === 0);
      const value = array.get(index);
      this.element(typeof value === "boolean" ? slotAt(array, index) : value, index);
    }
    this.close(0x5d, length === 0);
  }

  protected hash(hash: PerlHash): void {
    const { canonical, space_before, space_after } = this.settings;
    const pairs = canonical ? sortedPairs(hash) : hash.pairs();
    this.open(0x7b);
    for (let at = 0; at < pairs.length; at += 2) {
      const key = pairs[at];
      const value = pairs[at + 1];
      this.separate(at === 0);
      this.string(stringify(key));
      if (space_before) this.byte(32);
      this.byte(0x3a);
      if (space_after) this.byte(32);
      this.element(typeof value === "boolean" ? hash.slot(key) : value, key);
    }
    this.close(0x7d, pairs.length === 0);
  }
}

function sortedPairs(hash: PerlHash): Value[] {
  const pairs: Value[] = [];
  for (const key of sortedKeys(hash)) pairs.push(key, hash.get(key));
  return pairs;
}

function refuseSameObject(stash: Stash, method: string): never {
  return fail(
    `${stash.name}::${method} method returned same object as was passed instead of a new one`,
  );
}
