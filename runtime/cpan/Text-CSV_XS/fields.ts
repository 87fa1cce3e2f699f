// What reading and writing both do with a field: bound variables, and formulas.
import {
  callCode,
  Code,
  enter,
  fail,
  leave,
  localScalar,
  type PerlArray,
  SCALAR,
  type Scalar,
  ScalarRef,
  str,
  topicGlob,
  type Value,
  warnText,
} from "../../core/index.ts";
import type { Attributes } from "./attributes.ts";
import { report } from "./errors.ts";

/** Undefined after an error. */
export function boundVariable(
  attributes: Attributes,
  columns: PerlArray,
  index: number,
  willWrite: boolean,
): Scalar | undefined {
  const reference = index < attributes._is_bound ? columns.get(index) : undefined;
  if (reference instanceof ScalarRef && !(willWrite && reference.cell.extras?.readOnly))
    return reference.cell;
  report(attributes, index < attributes._is_bound ? 3008 : 3006);
  return undefined;
}

export function callWithTopic(callback: Code, topic: Value): Value {
  const scope = enter();
  localScalar(topicGlob(), true).set(topic);
  const result = callCode(callback, [], SCALAR);
  leave(scope);
  return result;
}

/** In the order of the numbers that the attribute holds. */
const POLICIES = ["none", "die", "croak", "diag", "empty", "undef", "callback"] as const;

/** What becomes of a field that starts with `=`. */
export function checkedFormula(attributes: Attributes, field: Value, number: number): Value {
  switch (POLICIES[attributes.formula]) {
    case "die":
    case "croak":
      return fail("Formulas are forbidden\n");
    case "diag": {
      const name = attributes.columnName(number - 1);
      const column = name === undefined ? "" : ` (column: '${name.slice(0, 100)}')`;
      const record = attributes.recordNumber > 0 ? ` in record ${attributes.recordNumber + 1}` : "";
      warnText(`Field ${number}${column}${record} contains formula '${str(field)}'\n`);
      return field;
    }
    case "empty":
      return "";
    case "callback": {
      const callback = attributes.self.get("_FORMULA_CB");
      return callback instanceof Code ? callWithTopic(callback, field) : field;
    }
    default:
      return undefined;
  }
}
