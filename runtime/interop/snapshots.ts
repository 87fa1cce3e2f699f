// The insides of Perl objects, for printing, comparing and serializing their handles.
import {
  callCode,
  Code,
  describeReference,
  findMethod,
  findOverload,
  isOverloaded,
  PerlArray,
  PerlHash,
  Referent,
  SCALAR,
  ScalarRef,
} from "../core/index.ts";
import type { Snapshot } from "../host/marks.ts";
import { Copier } from "./copier.ts";
import { foreignValues } from "./js-objects.ts";
import { booleanOf, contentsToJs, stringToJs, toJs } from "./values.ts";

/** Copies objects too. A handle for each would keep it alive after its owner has been disposed of. */
class DeepCopy extends Copier {
  readonly classes: Snapshot["classes"] = [];
  private readonly boxes = new Map<Referent, object>();

  protected convertReferent(referent: Referent): unknown {
    if (foreignValues.has(referent) || referent instanceof Code) return toJs(referent);
    const known =
      booleanOf(referent) ?? this.copies.get(referent as PerlHash) ?? this.boxes.get(referent);
    if (known !== undefined) return known;
    const isData = referent instanceof PerlArray || referent instanceof PerlHash;
    const copy = isData ? this.copyOf(referent) : this.box(referent);
    if (referent.stash !== undefined || !isData)
      this.classes.push([copy, referent.stash?.name ?? referent.kind()]);
    return copy;
  }

  private box(referent: Referent): object {
    const box: Record<string, unknown> = {};
    this.boxes.set(referent, box);
    const inner = referent instanceof ScalarRef ? referent.cell.get() : undefined;
    if (inner !== undefined) box.value = this.convert(inner);
    else if (referent.kind() === "REGEXP") box.pattern = stringToJs(referent);
    // What such an object holds is kept elsewhere, so only its address tells it from another.
    else box.address = stringToJs(describeReference(referent));
    return box;
  }
}

export function snapshotOf(referent: Referent): Snapshot {
  const copier = new DeepCopy();
  const [contents] = copier.convertAll([referent]);
  return { contents: contents as object, classes: copier.classes };
}

/** What `JSON.stringify` is to write for a reference. */
export function jsonOf(referent: Referent): unknown {
  const toJson = referent.stash && findMethod(referent.stash, "TO_JSON");
  if (toJson !== undefined) {
    const result = callCode(toJson, [referent], SCALAR);
    const isObject =
      result instanceof Referent && result !== referent && result.stash !== undefined;
    return isObject ? (booleanOf(result) ?? jsonOf(result)) : toJs(result);
  }
  if (foreignValues.has(referent)) return foreignValues.get(referent);
  const hasText = isOverloaded(referent) && findOverload(referent.stash, '""') !== undefined;
  if (hasText || referent.kind() === "REGEXP") return stringToJs(referent);
  if (referent instanceof PerlArray || referent instanceof PerlHash) return contentsToJs(referent);
  if (!(referent instanceof ScalarRef)) return undefined;
  // Perl's JSON modules write `\1` and `\0` as booleans.
  const value = toJs(referent.cell.get());
  return referent.stash === undefined && /^[01]$/.test(`${value}`) ? `${value}` === "1" : value;
}
