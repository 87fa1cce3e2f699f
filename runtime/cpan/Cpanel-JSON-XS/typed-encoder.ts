// Writes each value as the type that the caller gives for it: see Cpanel::JSON::XS::Type.
import {
  callMethodNamed,
  fail,
  isDual,
  IV_MIN,
  looksLikeNumber,
  num,
  numeric,
  PerlArray,
  PerlHash,
  Referent,
  SCALAR,
  ScalarRef,
  type Slot,
  str,
  stringify,
  truthy,
  UV_MAX,
  type Value,
  valueOf,
  WholeFloat,
} from "../../core/index.ts";
import { formatFloat, referredBoolean, refuseObject, refuseReference } from "../JSON-XS/encoder.ts";
import type { Settings } from "../JSON-XS/settings.ts";
import {
  bigNumber,
  CAN_BE_NULL,
  classOf,
  digitsOf,
  isBigNumber,
  isBooleanClass,
  TYPE_CLASS,
  TYPES,
} from "./classes.ts";
import { CpanelEncoder, withPoint } from "./encoder.ts";

const OPERATION = "subroutine entry";

/** In the order in which `json_type_anyof` holds them. */
const KINDS = ["scalar", "array", "hash"] as const;
type Kind = (typeof KINDS)[number];

function refuseType(type: Value, value: Value): never {
  // Perl's flags for a number, a string and a reference.
  const flags = { number: "1101", string: "4403" }[typeof type as string] ?? "801";
  return fail(`encountered type (${str(type)}, 0x${flags}) was specified for '${str(value)}'`);
}

function alternativeFor(kind: Kind, type: Value, value: Value): Value {
  if (!(type instanceof PerlArray) || classOf(type) !== `${TYPE_CLASS}::AnyOf`) return type;
  return (
    type.get(KINDS.indexOf(kind)) ??
    fail(`no ${kind} alternative in anyof was specified for '${str(value)}'`)
  );
}

/** Gives the type of each element of a container. */
function elementTypes(container: PerlArray | PerlHash, given: Value): (subscript: Value) => Value {
  if (given === undefined) return () => undefined;
  const isArray = container instanceof PerlArray;
  const type = alternativeFor(isArray ? "array" : "hash", given, container);
  const uniform = `${TYPE_CLASS}::${isArray ? "ArrayOf" : "HashOf"}`;
  if (type instanceof ScalarRef && classOf(type) === uniform) return () => type.cell.get();
  if (classOf(type) !== undefined) refuseType(type, container);
  if (!isArray && type instanceof PerlHash)
    return (key) =>
      type.exists(key) ? type.get(key) : fail(`no type was specified for hash key '${str(key)}'`);
  if (!isArray || !(type instanceof PerlArray)) return refuseType(type, container);
  if (type.length !== container.length)
    fail(
      `array '${str(container)}' has different number of elements as in specified type '${str(type)}'`,
    );
  return (index) => type.get(index);
}

function isBooleanObject(value: Value): boolean {
  return value instanceof Referent && value.stash !== undefined && isBooleanClass(value.stash);
}

function isString(value: Value): boolean {
  const hasString = typeof value === "string" || typeof value === "object";
  return hasString && !(value instanceof Referent) && !(value instanceof WholeFloat);
}

/** The nearest integer toward zero that fits 64 bits. */
function clamped(number: number | bigint): bigint {
  if (Number.isNaN(number)) return 0n;
  if (number <= IV_MIN) return IV_MIN;
  if (number >= UV_MAX) return UV_MAX;
  return typeof number === "bigint" ? number : BigInt(Math.trunc(number));
}

export class TypedEncoder extends CpanelEncoder {
  private typeAt: (subscript: Value) => Value;

  constructor(settings: Settings, type: Value) {
    super(settings);
    this.typeAt = () => type;
  }

  protected override element(slot: Slot, subscript: Value): void {
    const { require_types, type_all_string } = this.settings;
    const { typeAt } = this;
    const value = valueOf(slot);
    const type = typeAt(subscript);
    if (type === undefined && require_types && !type_all_string)
      fail(`type for '${str(value, OPERATION)}' was not specified`);
    const isContainer = value instanceof PerlArray || value instanceof PerlHash;
    const isPlainContainer = isContainer && value.stash === undefined;
    // What an object turns into has no type.
    this.typeAt = elementTypes(value as PerlArray, isPlainContainer ? type : undefined);
    if (isPlainContainer) this.value(value);
    else if (type !== undefined) this.scalar(slot, value, type);
    else if (type_all_string) this.scalar(slot, value, TYPES.STRING | CAN_BE_NULL);
    else super.element(typeof value === "boolean" ? slot : value, subscript);
    this.typeAt = typeAt;
  }

  private scalar(slot: Slot, value: Value, given: Value): void {
    const { allow_tags, convert_blessed, allow_blessed } = this.settings;
    const isOther = classOf(value) !== undefined && !isBooleanObject(value) && !isBigNumber(value);
    if (isOther && !allow_tags && !convert_blessed && !allow_blessed) refuseObject(value);
    const type = alternativeFor("scalar", given, value);
    if (typeof type !== "number" && !isDual(type)) refuseType(type, value);
    const bits = num(type);
    if (bits === 0) return super.element(slot, undefined);
    if (value === undefined && (bits & CAN_BE_NULL) !== 0) return this.raw("null");
    switch (bits & ~CAN_BE_NULL) {
      case TYPES.BOOL:
        return this.raw(`${this.asBoolean(value)}`);
      case TYPES.INT:
        return this.raw(this.asInteger(value));
      case TYPES.FLOAT:
        return this.raw(withPoint(this.asFloat(value)));
      case TYPES.STRING:
        if (isBooleanObject(value)) return this.string(`${this.asBoolean(value)}`);
        return this.string(this.isBoolean(slot) ? `${value}` : stringify(value, OPERATION));
    }
    if (!this.settings.allow_unknown)
      fail(
        `encountered perl type (${str(value)},0x0) that JSON cannot handle, check your input data`,
      );
    this.raw("null");
  }

  private asBoolean(value: Value): boolean {
    if (!(value instanceof Referent)) return truthy(value);
    if (isBooleanObject(value)) return this.isTrue(value);
    if (value.stash === undefined && value instanceof ScalarRef)
      return referredBoolean(value) ?? refuseReference(value);
    if (value.stash === undefined)
      fail(`encountered ${str(value)}, but does not represent boolean`);
    if (!this.settings.allow_blessed && !this.settings.convert_blessed)
      fail(`encountered object '${str(value)}', but convert_blessed is not enabled`);
    return value instanceof ScalarRef && truthy(value.cell.get());
  }

  /** The value as a Math::BigInt or Math::BigFloat, if it is to keep all of its digits. */
  private asBig(value: Value): Value {
    if (!this.settings.allow_bignum) return undefined;
    if (isBigNumber(value)) return /^[-+]?(inf|nan)/i.test(str(value)) ? undefined : value;
    const isDecimal = looksLikeNumber(value) && !/inf|nan/i.test(str(value));
    return isDecimal && isString(value) ? bigNumber(str(value), true) : undefined;
  }

  private asNumber(value: Value): number | bigint {
    const isBig = this.settings.allow_bignum && isBigNumber(value);
    return numeric(isBig ? str(value) : value, OPERATION);
  }

  private asInteger(value: Value): string {
    const big = this.asBig(value);
    if (big === undefined) return `${clamped(this.asNumber(value))}`;
    const copy = callMethodNamed("copy", [big], SCALAR);
    return digitsOf(callMethodNamed("bint", [copy], SCALAR));
  }

  private asFloat(value: Value): string {
    const big = this.asBig(value);
    if (big !== undefined) return digitsOf(big);
    const float = Number(this.asNumber(value));
    if (Number.isNaN(float)) return "0";
    return formatFloat(Math.max(-Number.MAX_VALUE, Math.min(float, Number.MAX_VALUE)));
  }
}
