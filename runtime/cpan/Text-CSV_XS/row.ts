// Gathers the fields of a record, and checks the record as a whole.
import {
  Code,
  decodeUtf8,
  fail,
  field,
  fromBigInt,
  num,
  numeric,
  PerlArray,
  type Scalar,
  Text,
  type Value,
} from "../../core/index.ts";
import { type Attributes, loaded } from "./attributes.ts";
import { latest, report } from "./errors.ts";
import { boundVariable, callWithTopic, checkedFormula } from "./fields.ts";
import { Input } from "./input.ts";

/** The flags of `meta_info`. */
export const IS_QUOTED = 1;
export const IS_BINARY = 2;
export const HAS_LOOSE_QUOTE = 4;

/** The values of `skip_empty_rows`. */
export const SKIP = 1;
const STOP = 2;
const ERROR = 5;
const CALL = 6;

const RECORD_NUMBER = /* @__PURE__ */ field("_RECNO");
const AT_END = /* @__PURE__ */ field("_EOF");

const INTEGER = 1;
const FLOAT = 2;

function withoutTrailingBlanks(bytes: string): string {
  let end = bytes.length;
  while (bytes[end - 1] === " " || bytes[end - 1] === "\t") end--;
  return bytes.slice(0, end);
}

function asInteger(value: Value): Value {
  const number = numeric(value, "subroutine entry");
  if (typeof number === "bigint") return fromBigInt(BigInt.asIntN(64, number));
  if (number >= 2 ** 64) return -1;
  const whole = BigInt(Math.trunc(Math.max(number, -(2 ** 63))) || 0);
  return fromBigInt(BigInt.asIntN(64, whole));
}

export function forgetErrorInput(attributes: Attributes): void {
  if (attributes.has_error_input) attributes.self.set("_ERROR_INPUT", undefined);
  attributes.has_error_input = 0;
}

export function countRecord(attributes: Attributes): void {
  RECORD_NUMBER.set(attributes.self, ++attributes.recordNumber);
  AT_END.set(attributes.self, false);
}

export abstract class Row extends Input {
  isGood = false;
  readonly values: Value[] = [];
  readonly allFlags: Value[] | undefined = this.attributes.keep_meta_info ? [] : undefined;
  /** The field that is being read. */
  protected bytes = "";
  protected flags = 0;
  /** How many fields have been started. */
  protected count = 0;
  /** The same as errors give it. It is one less after a line has been skipped. */
  protected fieldNumber = 0;
  protected isOnlyComment = false;
  private readonly columns = this.attributes.boundColumns;
  private variable: Scalar | undefined = undefined;

  protected abstract record(): boolean;

  read(): this {
    const { attributes } = this;
    forgetErrorInput(attributes);
    let isGood = this.record();
    countRecord(attributes);
    if (attributes.strict && !this.hasExpectedCount()) {
      const isExcused = loaded.isRecent && (latest.code !== 0 || this.isOnlyComment);
      if (!this.hasEnded && !isExcused) this.refuse(2014, 0);
      isGood &&= latest.code === 0;
    }
    if (this.isHandle) this.saveRest();
    if (this.hasEnded && !attributes._has_ahead) attributes.self.set("_EOF", true);
    if (isGood && attributes.types !== "") this.convert(attributes.types);
    this.isGood = isGood;
    return this;
  }

  /** The error is `back` bytes before where reading has got to. */
  protected refuse(code: number, back: number = 1): false {
    return this.reportAt(code, this.at - back, this.fieldNumber);
  }

  private hasExpectedCount(): boolean {
    const { attributes, fieldNumber } = this;
    if (!loaded.isRecent) return (attributes.expectedFields ||= fieldNumber) === fieldNumber;
    const names = attributes.self.get("_COLUMN_NAMES");
    const count = this.columns === undefined ? this.values.length : Math.max(fieldNumber, 1);
    if (attributes.expectedFields <= 1 && names instanceof PerlArray)
      attributes.expectedFields = names.length;
    // A row of one field, such as an empty one, sets no standard.
    if (attributes.expectedFields === 0 && count > 1) attributes.expectedFields = count;
    return attributes.expectedFields <= 1 || attributes.expectedFields === count;
  }

  private convert(types: string): void {
    const { values } = this;
    for (let index = 0; index < values.length && index < types.length; index++) {
      const type = values[index] === undefined ? 0 : types.charCodeAt(index);
      if (type === INTEGER) values[index] = asInteger(values[index]);
      else if (type === FLOAT) values[index] = num(values[index], "subroutine entry");
    }
  }

  protected startField(): boolean {
    this.bytes = "";
    this.flags = 0;
    if (this.columns !== undefined) {
      this.variable = boundVariable(this.attributes, this.columns, this.count, true);
      if (this.variable === undefined) return false;
      this.variable.set("");
    }
    this.count++;
    this.fieldNumber++;
    return true;
  }

  protected endField(): true {
    const { attributes, flags } = this;
    const isBare = (flags & IS_QUOTED) === 0;
    let value: Value = this.bytes;
    if (attributes.formula && value[0] === "=")
      value = checkedFormula(attributes, value, this.count);
    if (value === "" && (attributes.empty_is_undef || (isBare && attributes.blank_is_undef))) {
      value = undefined;
    } else if (typeof value === "string") {
      if (isBare && attributes.allow_whitespace) value = withoutTrailingBlanks(value);
      value = flags & IS_BINARY && attributes.decode_utf8 ? this.decoded(value) : value;
    }
    this.add(value);
    return true;
  }

  private decoded(bytes: string): Value {
    const chars = decodeUtf8(bytes);
    return chars === undefined ? bytes : new Text(chars);
  }

  private add(value: Value): void {
    if (this.variable === undefined) this.values.push(value);
    else this.variable.set(value);
    this.allFlags?.push(this.flags);
  }

  /** The outcome of an empty row that is not simply skipped. */
  protected emptyRow(): boolean {
    const { attributes } = this;
    const policy = attributes.skip_empty_rows;
    if (policy === STOP) return false;
    if (policy !== CALL) {
      report(attributes, 2015);
      return policy !== ERROR && fail("Empty row");
    }
    const callback = attributes.self.get("_EMPTROW_CB");
    const row = callback instanceof Code ? callWithTopic(callback, "") : undefined;
    if (!(row instanceof PerlArray)) return false;
    if (row.length < 2) return true;
    return row.values().every((value, index) => {
      if (index > 0 && !this.startField()) return false;
      this.add(value);
      return true;
    });
  }
}
