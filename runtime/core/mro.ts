// Method resolution, and the caches that any change to subs or `@ISA` empties.
import { PerlArray } from "./array.ts";
import type { Code } from "./code.ts";
import { str } from "./convert.ts";
import { fail } from "./errors.ts";
import type { Glob } from "./glob.ts";
import type { Stash } from "./stash.ts";
import { state } from "./state.ts";
import { findStash } from "./symbols.ts";

export interface MethodCache {
  generation: number;
  /** `null` where there is no such method. */
  globs: Map<string, Glob | null>;
  order: string[] | undefined;
  overloads: boolean | undefined;
  overloadsHash: boolean | undefined;
  /** Whether it inherits from each class that has been asked about. */
  ancestors: Map<string, boolean> | undefined;
  /** What each method that is called on many classes resolves to, by `Method.number`. */
  methods: (Code | undefined)[];
  /** The sub for each operator that has been sought; `null` where there is none. */
  operators: Map<string, Code | null> | undefined;
  destructor: Code | null | undefined;
}

const MAX_INHERITANCE_DEPTH = 100;
const MOST_ANCESTORS_KEPT = 500;

/** The names that have been looked up. A sub of any other name is in no cache. */
const soughtNames = /* @__PURE__ */ new Set<string>();

export function invalidateMethods(): void {
  state.methodGeneration++;
}

/** Told whenever a glob is given a sub. */
export const codeWatcher: { onChange?: (glob: Glob) => void } = {};

export function noteCodeChange(glob: Glob): void {
  codeWatcher.onChange?.(glob);
  if (soughtNames.has(glob.name) || glob.slots.owners > 1) invalidateMethods();
}

const MUTATORS = [
  "set",
  "cell",
  "cells",
  "alias",
  "delete",
  "push",
  "pushAll",
  "pop",
  "shift",
  "unshiftAll",
  "replace",
  "assign",
  "resize",
] as const;
const ADDS_PARENTS = /^(set|push|unshift|replace|assign)/;
let inheritancePrototype: object | undefined;

/** The class that each `@ISA` belongs to. */
const heirs = /* @__PURE__ */ new WeakMap<PerlArray, Stash>();

/** Makes every change to an `@ISA` empty the caches, and die if it makes the hierarchy unsound. */
export function watchInheritance(array: PerlArray | undefined, heir: Stash | undefined): void {
  invalidateMethods();
  if (array !== undefined && heir !== undefined) heirs.set(array, heir);
  if (array === undefined || Object.getPrototypeOf(array) !== PerlArray.prototype) return;
  if (inheritancePrototype === undefined) {
    const watched: Record<string, unknown> = Object.create(PerlArray.prototype);
    for (const name of MUTATORS) {
      watched[name] = function (this: PerlArray, ...args: unknown[]): unknown {
        const result: unknown = Reflect.apply(PerlArray.prototype[name], this, args);
        invalidateMethods();
        if (ADDS_PARENTS.test(name) && heirs.has(this)) resolutionOrder(heirs.get(this)!);
        return result;
      };
    }
    inheritancePrototype = watched;
  }
  Object.setPrototypeOf(array, inheritancePrototype);
}

export function methodCacheOf(stash: Stash): MethodCache {
  const cache = stash.methodCache;
  if (cache !== undefined && cache.generation === state.methodGeneration) return cache;
  return (stash.methodCache = {
    generation: state.methodGeneration,
    globs: new Map(),
    order: undefined,
    overloads: undefined,
    overloadsHash: undefined,
    ancestors: undefined,
    methods: [],
    operators: undefined,
    destructor: undefined,
  });
}

/** The names in a class's `@ISA`. */
export function parentsOf(stash: Stash): string[] {
  const parents = stash.globs.get("ISA")?.slots.array?.values() ?? [];
  return parents.map((parent) => effectiveName(str(parent)));
}

/** A class's own name, given any of its aliases. One that has been moved goes by the alias. */
export function effectiveName(alias: string): string {
  const stash = findStash(alias);
  return stash !== undefined && findStash(stash.name) === stash ? stash.name : alias;
}

export function depthFirstOrder(stash: Stash): string[] {
  const order = new Set<string>();
  const finished = new Set<string>();
  const visit = (name: string, current: Stash | undefined, depth: number): void => {
    if (depth > MAX_INHERITANCE_DEPTH) fail(`Recursive inheritance detected in package '${name}'`);
    if (finished.has(name)) return;
    order.add(name);
    if (current !== undefined)
      for (const parent of parentsOf(current)) visit(parent, findStash(parent), depth + 1);
    finished.add(name);
  };
  visit(stash.name, stash, 0);
  return [...order];
}

/** A class and its ancestors, in the order in which they are searched. */
export function resolutionOrder(stash: Stash): string[] {
  return (methodCacheOf(stash).order ??= (stash.linearize ?? depthFirstOrder)(stash));
}

function ownGlob(stash: Stash | undefined, name: string): Glob | undefined {
  return stash?.populate === undefined ? stash?.globs.get(name) : stash.glob(name);
}

/** Searches some classes, then UNIVERSAL. */
export function searchClasses(classes: readonly string[], name: string): Glob | undefined {
  soughtNames.add(name);
  const universal = findStash("UNIVERSAL");
  for (const className of [
    ...classes,
    ...(universal === undefined ? [] : resolutionOrder(universal)),
  ]) {
    const glob = ownGlob(findStash(className), name);
    if (glob?.code !== undefined) return glob;
  }
  return undefined;
}

export function findMethodGlob(stash: Stash, name: string): Glob | undefined {
  const { globs } = methodCacheOf(stash);
  let glob = globs.get(name);
  if (glob === undefined) {
    const own = ownGlob(stash, name);
    soughtNames.add(name);
    glob =
      own?.code !== undefined
        ? own
        : (searchClasses(resolutionOrder(stash).slice(1), name) ?? null);
    globs.set(name, glob);
  }
  return glob ?? undefined;
}

/** What `can` gives: AUTOLOAD is not considered. */
export function findMethod(stash: Stash, name: string): Code | undefined {
  return findMethodGlob(stash, name)?.code;
}

export function inheritsFrom(stash: Stash, className: string): boolean {
  const known = (methodCacheOf(stash).ancestors ??= new Map());
  let inherits = known.get(className);
  if (inherits === undefined) {
    const order = resolutionOrder(stash);
    inherits = order.includes(className) || order.includes(effectiveName(className));
    if (known.size < MOST_ANCESTORS_KEPT) known.set(className, inherits);
  }
  return inherits;
}
