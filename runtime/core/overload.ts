// The part of `use overload` that conversions and dereferencing need. As in perl, an overloaded
// operator is a method named "(" and the operator.
import { callCode } from "./call.ts";
import type { Code } from "./code.ts";
import { str, truthy } from "./convert.ts";
import { Referent } from "./counted.ts";
import { fail } from "./errors.ts";
import { findNamed } from "./methods.ts";
import { findMethod, findMethodGlob, methodCacheOf, resolutionOrder } from "./mro.ts";
import { hasHint, HINT_NO_OVERLOADING, pragmasAt } from "./position.ts";
import type { Stash } from "./stash.ts";
import { findStash } from "./symbols.ts";
import { SCALAR, type Value } from "./values.ts";

export function hasOverloading(stash: Stash): boolean {
  const cache = methodCacheOf(stash);
  return (cache.overloads ??=
    findMethod(stash, "((") !== undefined || findMethod(stash, "()") !== undefined);
}

/** Under `no overloading LIST`, the operators that are not listed still apply. */
export function mayOverload(operator: string | undefined): boolean {
  if (!hasHint(HINT_NO_OVERLOADING)) return true;
  const disabled = pragmasAt().hintHash?.overloading;
  return (
    disabled !== undefined &&
    !str(disabled)
      .split(" ")
      .includes(operator ?? "")
  );
}

export function isOverloaded(
  value: Value,
  operator?: string,
): value is Referent & { stash: Stash } {
  return (
    value instanceof Referent &&
    value.stash !== undefined &&
    hasOverloading(value.stash) &&
    mayOverload(operator)
  );
}

/** The sub with which a class overloads an operator. */
export function findOverload(stash: Stash, operator: string): Code | undefined {
  const operators = (methodCacheOf(stash).operators ??= new Map());
  let code = operators.get(operator);
  if (code === undefined)
    operators.set(operator, (code = resolveOverload(stash, operator) ?? null));
  return code ?? undefined;
}

function resolveOverload(stash: Stash, operator: string): Code | undefined {
  const glob = findMethodGlob(stash, `(${operator}`);
  const code = glob?.code;
  if (code === undefined || code.packageName !== "overload" || !/^_?nil$/.test(code.name))
    return code;
  // The operator was given a method's name, which is kept in the glob's scalar.
  const name = str(glob!.scalar.get());
  return (
    findNamed(stash, name) ??
    fail(`Can't resolve method "${name}" overloading "${operator}" in package "${stash.name}"`)
  );
}

/** The conversions that stand in for each. */
const CONVERSIONS = {
  '""': ["0+", "bool"],
  "0+": ['""', "bool"],
  bool: ["0+", '""'],
} as const;

/** What an object converts to; the object itself where it has no such overload. */
export function convertOverloaded(object: Referent, conversion: keyof typeof CONVERSIONS): Value {
  if (!isOverloaded(object, conversion)) return object;
  const { stash } = object;
  let code = findOverload(stash, conversion);
  const fallback = code === undefined ? fallbackOf(stash) : undefined;
  const isForbidden = fallback !== undefined && !truthy(fallback);
  if (!isForbidden)
    for (const operator of CONVERSIONS[conversion]) code ??= findOverload(stash, operator);
  if (code !== undefined)
    return code.traits.result ?? callCode(code, [object, undefined, false], SCALAR);
  code = findOverload(stash, "nomethod");
  if (code !== undefined) return callCode(code, [object, undefined, false, conversion], SCALAR);
  return isForbidden || (fallback === undefined && overloadsAnything(stash))
    ? fail(
        `Operation "${conversion}": no method found, argument in overloaded package ${stash.name}`,
      )
    : object;
}

/** A bare `use overload;` leaves only its mark, `((`. */
function overloadsAnything(stash: Stash): boolean {
  return resolutionOrder(stash).some((name) =>
    [...(findStash(name)?.globs.values() ?? [])].some(
      (glob) => glob.name[0] === "(" && glob.name !== "((" && glob.code !== undefined,
    ),
  );
}

export function fallbackOf(stash: Stash): Value {
  return findMethodGlob(stash, "()")?.scalar.get();
}

/** Follows `@{}` and its kin until a value does not overload it, or gives itself. */
export function dereferenceOverloaded(value: Value, operator: string): Value {
  while (isOverloaded(value, operator)) {
    const code = findOverload(value.stash, operator);
    if (code === undefined) break;
    const result = callCode(code, [value, undefined, false], SCALAR);
    if (result === value) break;
    if (!(result instanceof Referent)) fail("Overloaded dereference did not return a reference");
    value = result;
  }
  return value;
}

/** The sub with which a value overloads `<>`, as a handle and as a pattern alike. */
export function iteratorOf(value: Value): Code | undefined {
  return isOverloaded(value, "<>") ? findOverload(value.stash, "<>") : undefined;
}

/** Whether the class overloads `%{}`, which few do of those that overload any dereference. */
export function overloadsHash(stash: Stash): boolean {
  return (methodCacheOf(stash).overloadsHash ??= findMethod(stash, "(%{}") !== undefined);
}
