// From a value to the thing that it refers to or names, and new anonymous things.
import { PerlArray } from "./array.ts";
import { Code } from "./code.ts";
import { str } from "./convert.ts";
import { Referent } from "./counted.ts";
import { fail } from "./errors.ts";
import { Glob, GlobValue } from "./glob.ts";
import { hashFrom, PerlHash } from "./hash.ts";
import { retainAll, temporary } from "./lifetime.ts";
import { dereferenceOverloaded } from "./overload.ts";
import { HINT_STRICT_REFS, hasHint } from "./position.ts";
import { magicCell, Scalar, ScalarRef } from "./scalar.ts";
import { madeByName } from "./stash.ts";
import { state } from "./state.ts";
import { findGlob, globNamed, peekGlob } from "./symbols.ts";
import { Text } from "./text.ts";
import { warnUninitialized } from "./uninitialized.ts";
import type { Value } from "./values.ts";

/** `[LIST]`, a temporary until something stores it. Takes over `values`. */
export function newArray(values: Value[] = []): PerlArray {
  retainAll(values);
  return temporary(new PerlArray(values));
}

/** `{LIST}`, a temporary until something stores it. Takes over `pairs`. */
export function newHash(pairs?: Value[]): PerlHash {
  return temporary(pairs === undefined ? new PerlHash() : hashFrom(pairs, "anonymous hash"));
}

/** A reference to a new scalar. */
export function newScalarRef(value?: Value): ScalarRef {
  return new Scalar(value).reference();
}

/** The glob that a value holds or refers to. */
export function heldGlob(value: Value): Glob | undefined {
  if (value instanceof Glob) return value;
  const inner = value instanceof ScalarRef ? value.cell.raw : value;
  return inner instanceof GlobValue ? inner.glob : undefined;
}

/** The glob for a value that is not a reference to `what`; undefined for a tolerated undef. */
function symbolFor(value: Value, what: string, op: string): Glob | undefined {
  if (value instanceof GlobValue) return value.glob;
  if (value instanceof Referent) fail(`Not ${what} reference`);
  const strict = hasHint(HINT_STRICT_REFS);
  if (value === undefined) {
    if (strict) fail(`Can't use an undefined value as ${what} reference`);
    warnUninitialized(op);
    return undefined;
  }
  const name = str(value);
  if (strict) {
    const shown = `"${name.slice(0, 32)}"${name.length > 32 ? "..." : ""}`;
    fail(`Can't use string (${shown}) as ${what} ref while "strict refs" in use`);
  }
  return globNamed(name);
}

/** `@$value` */
export function arrayOf(value: Value): PerlArray {
  return value instanceof PerlArray && !state.overloadsDereference ? value : resolveArray(value);
}

function resolveArray(value: Value): PerlArray {
  const target = dereferenceOverloaded(value, "@{}");
  if (target instanceof PerlArray) return target;
  return symbolFor(target, "an ARRAY", "array dereference")?.array ?? newArray();
}

/** `scalar(@$value)` without `strict refs`. */
export function lengthOfArray(value: Value): number | undefined {
  const array = arrayOf(value);
  return value === undefined ? undefined : array.length;
}

/** `%$value` */
export function hashOf(value: Value): PerlHash {
  return value instanceof PerlHash && !state.overloadsDereference ? value : resolveHash(value);
}

function resolveHash(value: Value): PerlHash {
  const target = dereferenceOverloaded(value, "%{}");
  if (target instanceof PerlHash) return target;
  return symbolFor(target, "a HASH", "hash dereference")?.hash ?? newHash();
}

/** A referent that is itself a scalar, as a `qr//` is. */
export interface ScalarLike {
  asCell(): Scalar;
}

const globCells = /* @__PURE__ */ new WeakMap<Glob, Scalar>();

/** A glob as a scalar. */
function globCell(glob: Glob): Scalar {
  let cell = globCells.get(glob);
  if (cell !== undefined) return cell;
  cell = magicCell({
    get: () => glob.value(),
    set: (source) => void glob.assign(source),
    isGlob: true,
  });
  cell.extend().reference = glob as Referent as ScalarRef;
  globCells.set(glob, cell);
  return cell;
}

/** `$$value` */
export function scalarOf(value: Value): Scalar {
  const target = state.overloadsDereference ? dereferenceOverloaded(value, "${}") : value;
  if (target instanceof ScalarRef) return target.cell;
  if (target instanceof Glob) return globCell(target);
  const own = target instanceof Referent ? (target as Partial<ScalarLike>).asCell?.() : undefined;
  return own ?? symbolFor(target, "a SCALAR", "scalar dereference")?.scalar ?? new Scalar();
}

/** `*$value` */
export function globOf(value: Value): Glob {
  const target = dereferenceOverloaded(value, "*{}");
  const held = heldGlob(target);
  if (held !== undefined) return held;
  if (target instanceof Referent && target.kind() === "IO") {
    return temporary(new Glob(undefined, "$__ANONIO__")).assign(target);
  }
  if (target instanceof Referent) fail("Not a GLOB reference");
  const isNew = typeof target === "string" && findGlob(target) === undefined;
  const glob =
    symbolFor(target, "a symbol", "ref-to-glob cast") ??
    fail("Can't use an undefined value as a symbol reference");
  madeByName.latest = isNew ? glob : undefined;
  return glob;
}

/** The sub that a value refers to, or the glob in which to look for it. */
export function subOrGlobOf(value: Value, mayName: boolean): Code | Glob {
  const target = state.overloadsDereference ? dereferenceOverloaded(value, "&{}") : value;
  if (target instanceof Code) return target;
  // A tied variable holds a glob only once it has been read.
  if (target instanceof ScalarRef) target.cell.get();
  const held = heldGlob(target);
  if (held !== undefined) return held;
  if (target instanceof Referent) fail("Not a CODE reference");
  if (mayName) return globNamed(str(target, "subroutine dereference"));
  if (target === undefined) fail("Can't use an undefined value as a subroutine reference");
  return symbolFor(target, "a subroutine", "subroutine entry")!;
}

/** `\&$value`. A name is allowed even under `strict refs`, and declares the sub. */
export function codeOf(value: Value): Code {
  const existing = isName(value) ? findGlob(str(value))?.code : undefined;
  if (existing !== undefined) return existing;
  const target = subOrGlobOf(value, true);
  return target instanceof Code ? target : target.declareCode();
}

/** The sub that `defined &$value` and `exists &$value` ask about. */
export function findCode(value: Value): Code | undefined {
  if (isName(value)) return peekGlob(str(value))?.code;
  const target = subOrGlobOf(value, true);
  return target instanceof Code ? target : target.code;
}

function isName(value: Value): boolean {
  return typeof value === "string" || value instanceof Text;
}

/** `defined *$value`, which looks a name up without making it. */
export function isDefinedGlob(value: Value): boolean {
  return (
    value !== undefined && (isName(value) ? peekGlob(str(value)) : globOf(value)) !== undefined
  );
}

/** `defined $$value` where names are allowed. */
export function isDefinedScalar(value: Value): boolean {
  return (isName(value) ? peekGlob(str(value))?.scalar : scalarOf(value))?.get() !== undefined;
}
