// `dclone` for everyday data, without the detour through bytes.
import {
  blessInto,
  Dual,
  findMethod,
  GlobValue,
  newArray,
  newHash,
  PerlArray,
  PerlHash,
  Referent,
  Scalar,
  type Slot,
  type Value,
  WholeFloat,
} from "../../core/index.ts";
import { slotAt } from "../../native/containers.ts";

/** Thrown at anything that needs the full treatment: hooks, ties, references to scalars and so on. */
const UNUSUAL = "unusual";

function copy(slot: Slot, copies: Map<Referent, Referent>): Value {
  if (typeof slot !== "object") return slot;
  if (slot instanceof Scalar) {
    if (
      slot.extras?.weak ||
      slot.extras?.reference !== undefined ||
      slot.extras?.magic !== undefined
    )
      throw UNUSUAL;
    return copy(slot.raw, copies);
  }
  // Storable keeps only the string of what is a number too.
  if (slot instanceof Dual && !(slot instanceof WholeFloat)) return slot.string;
  if (slot instanceof GlobValue) throw UNUSUAL;
  return slot instanceof Referent ? (copies.get(slot) ?? copyContainer(slot, copies)) : slot;
}

function copyContainer(original: Referent, copies: Map<Referent, Referent>): Referent {
  const { stash } = original;
  if (stash !== undefined && findMethod(stash, "STORABLE_freeze") !== undefined) throw UNUSUAL;
  const kind = Object.getPrototypeOf(original);
  if (original instanceof PerlArray && kind === PerlArray.prototype) {
    const array = newArray();
    copies.set(original, array);
    for (let index = 0; index < original.length; index++) {
      if (original.exists(index)) array.set(index, copy(slotAt(original, index), copies));
    }
    array.resize(original.length);
    return array;
  }
  if (!(original instanceof PerlHash && kind === PerlHash.prototype)) throw UNUSUAL;
  const hash = newHash();
  copies.set(original, hash);
  for (const key of original.keys()) hash.set(key, copy(original.slot(key), copies));
  return hash;
}

/** Undefined where the data is not all plain arrays and hashes. */
export function cloneDirectly(original: Referent): Value {
  const copies = new Map<Referent, Referent>();
  try {
    copy(original, copies);
  } catch (signal) {
    if (signal === UNUSUAL) return undefined;
    throw signal;
  }
  // Only now, so that an abandoned copy runs no destructors.
  for (const [{ stash }, made] of copies) if (stash !== undefined) blessInto(made, stash);
  return copies.get(original);
}
