// Assignments that involve aliases: `\$x = \$y`, and a variable that may be assigned to itself.
import {
  Code,
  fail,
  failReadOnly,
  PerlArray,
  PerlHash,
  Referent,
  Scalar,
  scalarOf,
  type Value,
} from "../core/index.ts";

const EXPECTED: Record<string, [string, (value: Referent) => boolean]> = {
  $: [
    "a SCALAR",
    (value) => !(value instanceof PerlArray || value instanceof PerlHash || value instanceof Code),
  ],
  "@": ["an ARRAY", (value) => value instanceof PerlArray],
  "%": ["a HASH", (value) => value instanceof PerlHash],
  "&": ["a CODE", (value) => value instanceof Code],
};

/** The cell, array, hash or sub that is to get another name. */
export function aliasedReferent(reference: Value, sigil: string): Scalar | Referent {
  if (!(reference instanceof Referent)) fail("Assigned value is not a reference");
  const [name, fits] = EXPECTED[sigil];
  if (!fits(reference)) fail(`Assigned value is not ${name} reference`);
  return sigil === "$" ? scalarOf(reference) : reference;
}

/** The scope that owns a variable's old referent cannot be told of the new one, which is never freed. */
export function ownedForGood(referent: Scalar | Referent): Scalar | Referent {
  if (referent instanceof Scalar) return referent.own();
  referent.owners++;
  return referent;
}

function nextCell(references: Value[]): Scalar {
  return aliasedReferent(references.shift(), "$") as Scalar;
}

/** `\(@array) = LIST` */
export function aliasElements(array: PerlArray, references: Value[]): void {
  array.assign([]);
  while (references.length > 0) array.alias(array.length, nextCell(references));
}

export function aliasSlice(
  keys: Value[],
  container: PerlArray | PerlHash,
  references: Value[],
): void {
  for (const key of keys) container.alias(key, nextCell(references));
}

/** Perl skips assigning a variable to itself, so `$_ = $_ || 0` is no error where `$_` is a literal. */
export function assignUnlessSelf(cell: Scalar, value: Value): Value {
  return cell.extras?.readOnly && cell.raw === value ? value : cell.set(value);
}

/** The target of `<HANDLE>`, which perl refuses before it reads. */
export function writable(cell: Scalar): Scalar {
  return cell.extras?.readOnly ? failReadOnly() : cell;
}
