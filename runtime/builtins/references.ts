// What `builtin` and Scalar::Util both tell of references.
import { failReadOnly, fail, Referent, type Scalar, type Value, warnIf } from "../core/index.ts";

export function blessed(value: Value): Value {
  return value instanceof Referent ? value.stash?.nameValue : undefined;
}

export function reftype(value: Value): Value {
  return value instanceof Referent ? value.kind() : undefined;
}

export function refaddr(value: Value): Value {
  return value instanceof Referent ? value.address() : undefined;
}

export function isWeak(cell: Scalar): boolean {
  return cell.extras?.weak === true;
}

function holdsReference(cell: Scalar, verb: string): boolean {
  const value = cell.get();
  if (value !== undefined && !(value instanceof Referent)) fail(`Can't ${verb} a nonreference`);
  return value !== undefined;
}

export function weaken(cell: Scalar): Value[] {
  if (!holdsReference(cell, "weaken")) return [];
  if (isWeak(cell)) warnIf("misc", "Reference is already weak");
  else if (cell.extras?.readOnly) failReadOnly();
  cell.weaken();
  return [];
}

export function unweaken(cell: Scalar): Value[] {
  if (holdsReference(cell, "unweaken") && !isWeak(cell)) warnIf("misc", "Reference is not weak");
  cell.unweaken();
  return [];
}
