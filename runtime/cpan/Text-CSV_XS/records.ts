// Reads the next record of a handle.
import {
  enter,
  leave,
  localScalar,
  type PerlArray,
  ScalarRef,
  Text,
  type Value,
} from "../../core/index.ts";
import { separators } from "../../io/handle.ts";
import type { Attributes } from "./attributes.ts";
import { lineFrom } from "./input.ts";
import { splitPlainLine } from "./plain-line.ts";
import { Reader } from "./reader.ts";
import { countRecord, forgetErrorInput } from "./row.ts";

/** The fields of a plain line, or else the Reader that has read the record. */
export type Outcome = Value[] | Reader;

function plainFields(attributes: Attributes, line: Value): Value[] | undefined {
  const isText = line instanceof Text;
  const chars = isText ? line.chars : line;
  const { ending, comment_str, strict } = attributes;
  if (typeof chars !== "string" || chars.charCodeAt(chars.length - 1) !== 10) return undefined;
  const end =
    chars.length - (chars.length > 1 && chars.charCodeAt(chars.length - 2) === 13 ? 2 : 1);
  if (end === 0 || (attributes.strict_eol && chars.slice(end) !== ending)) return undefined;
  if (comment_str !== "" && (chars[0] === comment_str[0] || chars[0] > "~")) return undefined;
  const values = splitPlainLine(attributes, chars, end, isText);
  return strict && values?.length !== attributes.expectedFields ? undefined : values;
}

/** False, with nothing stored, unless each value has a variable that can take it. */
function storeInBound(columns: PerlArray, values: readonly Value[]): boolean {
  for (let index = 0; index < values.length; index++) {
    const reference = columns.get(index);
    if (!(reference instanceof ScalarRef) || reference.cell.extras?.readOnly) return false;
  }
  for (let index = 0; index < values.length; index++)
    (columns.get(index) as ScalarRef).cell.set(values[index]);
  return true;
}

function nextRecord(attributes: Attributes, handle: Value): Outcome {
  // The first line may name the separator, and sets the standard for `strict_eol`.
  const mayBePlain =
    attributes.recordNumber > 0 && !attributes._has_ahead && attributes.types === "";
  if (!mayBePlain || !attributes.kinds.isPlain) return new Reader(attributes, handle, true).read();
  const line = lineFrom(handle);
  const values = plainFields(attributes, line);
  const columns = attributes.boundColumns;
  if (values === undefined || (columns !== undefined && !storeInBound(columns, values)))
    return new Reader(attributes, handle, true, { line }).read();
  forgetErrorInput(attributes);
  countRecord(attributes);
  return columns === undefined ? values : [];
}

export function readRecord(attributes: Attributes, handle: Value): Outcome {
  if (!attributes.hasOwnEnding && attributes.eol !== "\r") return nextRecord(attributes, handle);
  const scope = enter();
  localScalar(separators().input, true).set(attributes.eol);
  const record = nextRecord(attributes, handle);
  leave(scope);
  return record;
}
