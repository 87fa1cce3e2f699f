// threads::shared: variables that all threads see, kept in their common heap.
import { sharing } from "../../builtins/sharing.ts";
import {
  bless,
  Code,
  currentPackage,
  destructor,
  fail,
  type Frame,
  heldGlob,
  num,
  Referent,
  Scalar,
  ScalarRef,
  str,
  type Value,
  warnIf,
} from "../../core/index.ts";
import { defineSubs, type NativeSub } from "../../core/native-subs.ts";
import { type Address, locked } from "../threads/heap.ts";
import { sharedVariables } from "../threads/shared-variables.ts";
import { awaitCondition, lockForScope, signalCondition } from "./locks.ts";
import {
  addressOf,
  share,
  type Shareable,
  SharedElement,
  standInCounts,
  standInFor,
} from "./stand-ins.ts";
import { Field, releaseHeld, setClassName } from "./variables.ts";

export { port } from "./port.ts";

/** A variable that holds a reference stands for what that refers to. */
function followed(target: Scalar | Referent): Scalar | Referent {
  const cell = target instanceof ScalarRef ? target.cell : target;
  const value = cell instanceof Scalar ? cell.get() : undefined;
  return value instanceof Referent ? value : target;
}

function operandOf(reference: Value, name: string): Scalar | Referent {
  return reference instanceof Referent
    ? followed(reference)
    : fail(`${name} needs to be passed as ref`);
}

function shareReferent(referent: Referent): void {
  if (referent instanceof Code) fail("Cannot share subs yet");
  if (heldGlob(referent) !== undefined) fail("Cannot share globs yet");
  share((referent instanceof ScalarRef ? referent.cell : referent) as Shareable);
}

function conditionOf(reference: Value, name: string, role: string = name): Address {
  const variable = addressOf(operandOf(reference, role));
  if (variable !== undefined) return variable;
  return fail(
    role === name ? `${name} can only be used on shared values` : `${role} must be a shared value`,
  );
}

function wait(name: string, condition: Value, lock: Value, deadline: number): boolean {
  const variable = conditionOf(condition, name);
  const guard = lock === undefined ? variable : conditionOf(lock, name, `${name} lock`);
  return awaitCondition(variable, guard, deadline);
}

function signaller(name: "cond_signal" | "cond_broadcast"): NativeSub {
  const body = (args: Frame): void => signalCondition(conditionOf(args.get(0), name), name);
  return { prototype: "\\[$@%]", body };
}

function identify(args: Frame): Value {
  const reference = args.get(0);
  if (!(reference instanceof Referent)) return undefined;
  const target = followed(reference);
  const magic = target instanceof ScalarRef ? target.cell.extras?.magic : undefined;
  return addressOf(magic instanceof SharedElement ? magic.container : target);
}

function countOf(variable: Address): number {
  return locked((words) => words[variable + Field.count]);
}

function referenceCount(args: Frame): Value {
  const variable = addressOf(followed(args.cells()[0]));
  if (variable !== undefined) return countOf(variable);
  return void warnIf("threads", `${str(args.get(0))} is not shared`);
}

/** Unlike the builtin, this lets the other threads know. */
function blessShared(args: Frame): Value {
  const object = bless(args.get(0), args.length > 1 ? args.get(1) : currentPackage());
  const variable = addressOf(object);
  if (variable !== undefined) locked(() => setClassName(variable, object.stash!.nameValue));
  return object;
}

function countReferences(change: 1 | -1): void {
  if (standInCounts.size === 0) return;
  locked((words) => {
    for (const [variable, count] of standInCounts) {
      if (change > 0) words[variable + Field.count] += count;
      else releaseHeld(new Array<Address>(count).fill(variable));
    }
  });
}

export function boot(): void {
  sharing.share = shareReferent;
  sharing.lock = (target): void =>
    lockForScope(addressOf(followed(target)) ?? fail("lock can only be used on shared values"));
  // Only the last stand-in of all runs an object's destructor.
  destructor.isSpared = (object): boolean => {
    const variable = addressOf(object);
    return variable !== undefined && countOf(variable) > 1;
  };
  sharedVariables.current = {
    holdForCrossing(referent) {
      const variable = addressOf(referent);
      if (variable !== undefined) locked((words) => words[variable + Field.count]++);
      return variable;
    },
    receive(variable, isLast) {
      if (!isLast) locked((words) => words[variable + Field.count]++);
      return standInFor(variable);
    },
    countReferences,
  };
  defineSubs("threads::shared", {
    share: {
      prototype: "\\[$@%]",
      body(args) {
        const referent = operandOf(args.get(0), "Argument to share") as Referent;
        shareReferent(referent);
        return referent;
      },
    },
    _id: { prototype: "\\[$@%]", body: identify },
    _refcnt: { copiesArguments: false, body: referenceCount },
    bless: { prototype: "$;$", body: blessShared },
    cond_wait: {
      prototype: "\\[$@%];\\[$@%]",
      body: (args) => void wait("cond_wait", args.get(0), args.get(1), Infinity),
    },
    cond_timedwait: {
      prototype: "\\[$@%]$;\\[$@%]",
      body: (args) =>
        wait("cond_timedwait", args.get(0), args.get(2), num(args.get(1)) * 1000) ? 1 : undefined,
    },
    cond_signal: signaller("cond_signal"),
    cond_broadcast: signaller("cond_broadcast"),
  });
}
