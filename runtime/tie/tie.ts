// `tie`, `tied` and `untie`.
import {
  BEFORE_READ,
  callCode,
  callMethodNamed,
  destroyedAtEnd,
  fail,
  failReadOnly,
  findMethod,
  findStash,
  Glob,
  GlobValue,
  keep,
  noteHazard,
  PerlArray,
  type PerlHash,
  Referent,
  release,
  retain,
  SCALAR,
  Scalar,
  type Slot,
  str,
  temporaries,
  type Value,
  VOID,
  warnIf,
} from "../core/index.ts";
import { findIo, ioOf } from "../io/handle.ts";
import { TiedArray } from "./array.ts";
import { sealed } from "./calls.ts";
import { TiedHash } from "./hash.ts";
import { TiedScalar } from "./scalar.ts";

export type Tieable = Scalar | PerlArray | PerlHash | Glob;

/** What each tied array and hash was before, such as `%ENV`. */
const prototypes = /* @__PURE__ */ new WeakMap<Referent, object>();

function constructorName(target: Tieable): string {
  if (target instanceof Scalar) return "TIESCALAR";
  if (target instanceof Glob) return "TIEHANDLE";
  return target instanceof PerlArray ? "TIEARRAY" : "TIEHASH";
}

/** Unlike in a method call, the name of a class is never taken for that of a handle. */
function construct(name: string, className: Value, args: readonly Slot[]): Value {
  if (!(className instanceof Referent && className.stash !== undefined)) {
    const packageName = str(className, "tie", 1) || "main";
    const stash = className instanceof Referent ? undefined : findStash(packageName);
    const found = stash && findMethod(stash, name);
    if (found) return sealed(() => callCode(found, [className, ...args], SCALAR));
    if (stash === undefined || findMethod(stash, "AUTOLOAD") === undefined) {
      const shown = className instanceof GlobValue ? className.glob.name : packageName;
      const mayBeUnloaded =
        stash === undefined && !(className instanceof Referent || className instanceof GlobValue);
      const hint = mayBeUnloaded ? ` (perhaps you forgot to load "${shown}"?)` : "";
      fail(`Can't locate object method "${name}" via package "${shown}"${hint}`);
    }
  }
  return sealed(() => callMethodNamed(name, [className, ...args], SCALAR));
}

export function attach(target: Tieable, object: Referent): void {
  noteHazard(BEFORE_READ);
  if (target instanceof Scalar) {
    if (target.extras?.readOnly) failReadOnly();
    target.extend().magic = new TiedScalar(target, object);
  } else if (target instanceof Glob) {
    ioOf(target).tie(object);
  } else {
    if (target === object) fail("Self-ties of arrays and hashes are not supported");
    prototypes.set(target, Object.getPrototypeOf(target));
    Object.setPrototypeOf(target, (target instanceof PerlArray ? TiedArray : TiedHash).prototype);
    retain(object);
    (target as TiedArray | TiedHash).object = object;
  }
}

export function detach(target: Tieable): void {
  if (target instanceof Scalar) {
    const magic = target.extras?.magic;
    if (!(magic instanceof TiedScalar)) return;
    target.extras!.magic = magic.previous;
    magic.free();
  } else if (target instanceof Glob) {
    findIo(target)?.tie(undefined);
  } else if (target instanceof TiedArray || target instanceof TiedHash) {
    if (target instanceof TiedHash) target.resetIterator();
    Object.setPrototypeOf(target, prototypes.get(target)!);
    release(target.object);
  }
}

function objectOf(target: Tieable): Value {
  if (target instanceof Glob) return findIo(target)?.tiedTo;
  const tie = target instanceof Scalar ? target.extras?.magic : target;
  const isTied = tie instanceof TiedScalar || tie instanceof TiedArray || tie instanceof TiedHash;
  return isTied ? tie.object : (target as { tiedTo?(): Value }).tiedTo?.();
}

/** A stand-in for a missing element is tied as the element itself. */
function realized(target: Tieable): Tieable {
  const reference: unknown = target instanceof Scalar ? target.extras?.reference : undefined;
  // `$$handle`, for a reference to a glob, is the glob itself.
  if (reference instanceof Glob) return reference;
  return target instanceof Scalar ? (target.extras?.magic?.realize?.(target) ?? target) : target;
}

export function tie(variable: Tieable, className: Value, args: readonly Slot[] = []): Value {
  const target = realized(variable);
  const object = construct(constructorName(target), className, args);
  if (object instanceof Referent && object.stash !== undefined) {
    detach(target);
    attach(target, object);
  }
  return object;
}

export function tied(target: Tieable): Value {
  return keep(
    objectOf(target instanceof Scalar && target.extras?.reference ? realized(target) : target),
  );
}

export function untie(target: Tieable): boolean {
  const object = objectOf(target);
  // Global destruction takes the object from its tie before it calls DESTROY, which may then untie.
  if (object instanceof Referent && object.stash !== undefined && !destroyedAtEnd.has(object)) {
    const others = object.owners - 1 - temporaries.filter((held) => held === object).length;
    const hook = findMethod(object.stash, "UNTIE");
    if (hook !== undefined) callCode(hook, others > 0 ? [object, others] : [object], VOID);
    else if (others > 0)
      warnIf("untie", `untie attempted while ${others} inner references still exist`);
  }
  detach(target);
  return true;
}
