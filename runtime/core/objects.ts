// `bless`, `ref` and destructors.
import { callCode, prepareAutoload } from "./call.ts";
import type { Code } from "./code.ts";
import { str, truthy } from "./convert.ts";
import { destructor, IMMORTAL, Referent } from "./counted.ts";
import { type Death, fail } from "./errors.ts";
import { callDestructor } from "./eval.ts";
import { enterNested, freeTemporaries, leave } from "./lifetime.ts";
import { findMethod, inheritsFrom, methodCacheOf } from "./mro.ts";
import { isOverloaded } from "./overload.ts";
import { failReadOnly, ScalarRef } from "./scalar.ts";
import { Stash } from "./stash.ts";
import { state, temporaries } from "./state.ts";
import { mainStash, packageSpelled } from "./symbols.ts";
import { SCALAR, type Value } from "./values.ts";
import { isWarningEnabled, warnIf, warnText } from "./warnings.ts";

/** The objects that have a destructor, for global destruction. Freed ones are dropped now and then. */
let mortals: Referent[] = [];
let mortalsLimit = 1024;

/** The objects that their destructor has stored somewhere. */
const revived = /* @__PURE__ */ new WeakSet<Referent>();

/** The objects that global destruction has reached. In perl, nothing refers to them any more. */
export const destroyedAtEnd = /* @__PURE__ */ new WeakSet<Referent>();

function isLive(object: Referent): boolean {
  return object.owners < IMMORTAL / 2;
}

export function objectsWithDestructors(): Referent[] {
  return mortals.filter(isLive);
}

function addMortal(object: Referent): void {
  if (mortals.push(object) < mortalsLimit) return;
  mortals = [...new Set(mortals.filter(isLive))];
  mortalsLimit = Math.max(1024, mortals.length * 2);
}

function destructorOf(stash: Stash): Code | null {
  const cache = methodCacheOf(stash);
  if (cache.destructor === undefined) {
    const code = findMethod(stash, "DESTROY") ?? findMethod(stash, "AUTOLOAD");
    cache.destructor = code?.isDefined ? code : null;
  }
  return cache.destructor;
}

function destroy(object: Referent): void {
  // A destructor that reblesses its object is followed by that of the new class.
  for (let stash: Stash | undefined; object.stash !== stash;) {
    stash = object.stash!;
    const code = destructorOf(stash);
    if (code === null || destructor.isSpared?.(object)) return;
    if (code.name !== "DESTROY" && findMethod(stash, "DESTROY") === undefined)
      prepareAutoload(code, `${stash.name}::DESTROY`);
    const waiting = temporaries.length;
    const death = callDestructor(code, object);
    if (death !== undefined) reportInCleanup(death, waiting);
    if (object.owners > 1 && state.phase !== "DESTRUCT") revived.add(object);
    // Most objects go in the reverse of the order in which they came.
    if (mortalsLimit !== Infinity && object.owners === 1 && mortals.at(-1) === object)
      mortals.pop();
  }
}

/** `waiting` is how many temporaries belong to the statement that the destructor interrupted. */
function reportInCleanup(death: Death, waiting: number): void {
  const scope = enterNested();
  state.temporariesFloor = waiting;
  if (isWarningEnabled("misc", false, death.position))
    warnText(`\t(in cleanup) ${str(death.value)}`);
  freeTemporaries();
  leave(scope);
}

export function blessInto<T extends Referent>(object: T, stash: Stash): T {
  object.stash = stash;
  destructor.run ??= destroy;
  if (destructorOf(stash) !== null) addMortal(object);
  return object;
}

let lastClass: Stash | undefined;
let lastClassGeneration = 0;

/** Objects are mostly made many at a time, of one class. */
function classNamed(name: string): Stash {
  if (lastClass?.name !== name || lastClassGeneration !== state.methodGeneration) {
    lastClass = packageSpelled(name);
    lastClassGeneration = state.methodGeneration;
  }
  return lastClass;
}

export function bless(object: Value, className: Value): Referent {
  if (className instanceof Referent && !isOverloaded(className))
    fail("Attempt to bless into a reference");
  const name = str(className, "bless", 1);
  if (name === "") warnIf("misc", "Explicit blessing to '' (assuming package main)");
  if (!(object instanceof Referent)) fail("Can't bless non-reference value");
  if (object instanceof ScalarRef && object.cell.extras?.readOnly) failReadOnly();
  const stash = classNamed(name);
  if (stash.isClass) fail("Attempt to bless into a class");
  if (object.stash?.isClass) fail("Can't bless an object reference");
  return blessInto(object, stash);
}

/** Empties the package variables that refer to an object. */
function clearGlobalsHolding(object: Referent): void {
  const stashes = new Set([mainStash()]);
  for (const stash of stashes) {
    for (const { slots } of stash.globs.values()) {
      if (slots.hash instanceof Stash) stashes.add(slots.hash);
      if (slots.scalar.raw === object) slots.scalar.store(undefined);
    }
  }
}

/** Runs the destructors of the objects that outlived the program, and last those of `handles`. */
export function destroyRemainingObjects(handles: readonly Referent[] = []): void {
  // One that a destructor then releases must not be destroyed a second time.
  const destroyOnce = (object: Referent): void => {
    if (destroyedAtEnd.has(object)) return;
    destroyedAtEnd.add(object);
    destroy(object);
  };
  destructor.run = destroyOnce;
  mortalsLimit = Infinity;
  for (const object of mortals) {
    if (!isLive(object)) continue;
    object.owners++;
    // At the end of the program, an object can be saved no longer.
    if (revived.has(object)) clearGlobalsHolding(object);
    const { owners } = object;
    destroyOnce(object);
    if (revived.has(object) && object.owners > owners)
      fail(`DESTROY created new reference to dead object '${object.stash!.name}'`);
  }
  handles.forEach(destroyOnce);
}

export function ref(value: Value): Value {
  if (!(value instanceof Referent)) return "";
  return value.stash === undefined ? value.kind() : value.stash.nameValue;
}

/** The `isa` operator. */
export function isa(value: Value, className: Value): boolean {
  if (!(value instanceof Referent) || value.stash === undefined) return false;
  const own = findMethod(value.stash, "isa");
  if (own !== undefined && !own.traits.native)
    return truthy(callCode(own, [value, className], SCALAR));
  return inheritsFrom(value.stash, str(className));
}
