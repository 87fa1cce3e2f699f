// Where Cpanel::JSON::XS writes values otherwise than JSON::XS does.
import {
  callCode,
  Dual,
  encodeUtf8,
  fail,
  findOverload,
  Glob,
  hasOverloading,
  isDual,
  PerlArray,
  PerlHash,
  type Referent,
  SCALAR,
  ScalarRef,
  type Slot,
  type Stash,
  str,
  stringify,
  Text,
  type Value,
  valueOf,
  WholeFloat,
} from "../../core/index.ts";
import { isBooleanItself } from "../../native/containers.ts";
import { Encoder, formatFloat } from "../JSON-XS/encoder.ts";
import { digitsOf, isAllowed, isBigNumber, isBooleanClass, loaded } from "./classes.ts";

/** A whole float keeps a `.0`, so that it is read back as one. */
export function withPoint(digits: string): string {
  return /[.eE]/.test(digits) ? digits : `${digits}.0`;
}

export class CpanelEncoder extends Encoder {
  protected isBooleanClass(stash: Stash): boolean {
    return isBooleanClass(stash);
  }

  /** Before 4.38, a copy of true or false is a number or a string like any other. */
  protected isBoolean(slot: Slot): boolean {
    return loaded.version >= 4.38 ? typeof valueOf(slot) === "boolean" : isBooleanItself(slot);
  }

  protected override element(slot: Slot, _subscript: Value): void {
    const value = valueOf(slot);
    if (typeof value === "boolean" && this.isBoolean(slot)) this.raw(`${value}`);
    else this.value(value);
  }

  /** It is a number if that would be written just as its string is. */
  protected override mixed(value: Value): void {
    if (value === true) return this.raw("1");
    if (value instanceof WholeFloat) return this.raw(withPoint(formatFloat(Number(value.number))));
    if (!isDual(value)) return super.mixed(value);
    const digits = formatDual(value);
    if (digits === str(value) && Number.isFinite(Number(digits))) this.raw(digits);
    else super.mixed(value);
  }

  protected override float(float: number): void {
    const mode = this.settings.stringify_infnan;
    const digits = formatFloat(float);
    if (Number.isFinite(float)) this.raw(float === 0 ? withPoint(digits) : digits);
    else if (mode === 0) this.raw("null");
    else if (mode === 2) this.raw(digits);
    else this.string(digits);
  }

  protected override checkCharacter(code: number | bigint, chars: string, at: number): void {
    if (isAllowed(code, this.settings.relaxed)) return;
    const shown = encodeUtf8(chars.slice(at)).slice(0, 11);
    fail(`malformed or illegal unicode character in string [${shown}], cannot convert to JSON`);
  }

  protected override unknown(reference: Referent): void {
    const { allow_stringify, allow_unknown } = this.settings;
    if (allow_stringify && reference instanceof ScalarRef) this.unlessEmpty(reference.cell.get());
    else if (reference instanceof Glob && !allow_unknown) this.refuseKind(reference);
    else super.unknown(reference);
  }

  private unlessEmpty(value: Value): void {
    const string = stringify(value);
    if (str(string) === "") this.raw("null");
    else this.string(string);
  }

  protected override opaque(object: Referent): void {
    const { allow_bignum, convert_blessed, allow_stringify, allow_blessed } = this.settings;
    if (allow_bignum && isBigNumber(object)) return this.big(digitsOf(object));
    if (!convert_blessed) return super.opaque(object);
    if (allow_stringify || hasOverloading(object.stash!)) return this.stringified(object);
    if (!allow_blessed)
      fail(
        `encountered object '${str(object)}', but allow_blessed, allow_stringify or TO_JSON/FREEZE method missing`,
      );
    this.raw("null");
  }

  private big(digits: string): void {
    const mode = this.settings.stringify_infnan;
    if (!/^(nan|-?inf)/i.test(digits)) this.raw(digits);
    else if (mode === 0) this.raw("null");
    else this.raw(mode === 3 ? digits.toLowerCase() : digits);
  }

  private stringified(object: Referent): void {
    if (object instanceof PerlHash || object instanceof PerlArray) {
      const overload = findOverload(object.stash!, '""');
      const result = overload && callCode(overload, [object, undefined, false], SCALAR);
      return typeof result === "string" || result instanceof Text || result instanceof Dual
        ? this.string(stringify(result))
        : this.raw("null");
    }
    const showsContents = this.settings.allow_stringify && object instanceof ScalarRef;
    const shown = showsContents ? object.cell.get() : object;
    if (loaded.version < 4.37) this.unlessEmpty(shown);
    else this.string(stringify(shown));
  }
}

function formatDual({ number }: Dual): string {
  return typeof number === "bigint" ? `${number}` : formatFloat(number);
}
