// <signal.h>: POSIX::SigSet, POSIX::SigAction and the functions that take them.
import {
  bless,
  fail,
  type Frame,
  hashOf,
  integer,
  isa,
  mainGlob,
  newHash,
  type Referent,
  type SubBody,
  truthy,
  type Value,
} from "../../core/index.ts";
import { EINTR, EINVAL } from "../../host/errno.ts";
import { deliverSignal, endProcess, signalMask, signalNames } from "../../os/signal-delivery.ts";
import { pause } from "../../os/signal-watch.ts";
import { defineSubs } from "../define.ts";
import { OpaqueObjects } from "../../native/opaque-objects.ts";
import type { PosixFunctions } from "./signature.ts";
import { systemResult } from "./system.ts";

const LAST_SIGNAL = 64;
const [BLOCK, UNBLOCK, SET_MASK] = [0, 1, 2];

const sets = /* @__PURE__ */ new OpaqueObjects<Set<number>>();

function setOf(object: Value): Set<number> {
  return sets.find(object) ?? fail("sigset is not of type POSIX::SigSet");
}

function signalNumber(value: Value): number {
  const number = integer(value);
  return number < 0 ? fail(`Negative signals are not allowed ${number}`) : number;
}

function fill(object: Value, numbers: Iterable<number>): Value {
  setOf(object);
  sets.replace(object as Referent, new Set(numbers));
  return systemResult(0);
}

function numbersOf(names: Iterable<string>): number[] {
  return Array.from(names, (name) => signalNames().indexOf(name));
}

/** Gives whether a signal that waited was handled. */
function setMask(numbers: Iterable<number>): boolean {
  signalMask.blocked = new Set(
    Array.from(numbers, (number) => signalNames()[number]).filter((name) =>
      /^(?!KILL|STOP)./.test(name ?? ""),
    ),
  );
  const released = [...signalMask.pending].filter((name) => !signalMask.blocked.has(name));
  return released
    .map((name) => signalMask.pending.delete(name) && deliverSignal(name))
    .includes(true);
}

function sigprocmask([how, set, old]: Value[]): Value {
  if (![BLOCK, UNBLOCK, SET_MASK].includes(integer(how))) return systemResult(-EINVAL);
  const current = numbersOf(signalMask.blocked);
  const given = set === undefined ? undefined : setOf(set);
  if (old !== undefined) fill(old, current);
  if (given === undefined) return systemResult(0);
  if (integer(how) === UNBLOCK) setMask(current.filter((number) => !given.has(number)));
  else setMask(integer(how) === BLOCK ? [...current, ...given] : given);
  return systemResult(0);
}

function sigsuspend([set]: Value[]): Value {
  const saved = numbersOf(signalMask.blocked);
  if (!setMask(setOf(set))) pause(Infinity);
  setMask(saved);
  return systemResult(-EINTR);
}

/** Handlers always run between statements, so an action's mask and flags change nothing. */
function sigaction([signal, action, old]: Value[]): Value {
  const name = signalNames()[signalNumber(signal)];
  if (name === undefined || name === "ZERO") return systemResult(-EINVAL);
  const handlers = mainGlob("SIG").hash;
  if (truthy(old))
    hashOf(old).addPairs([
      "HANDLER",
      handlers.get(name) || "DEFAULT",
      "MASK",
      sets.create("POSIX::SigSet", new Set()),
      "FLAGS",
      0,
      "SAFE",
      1,
    ]);
  if (!truthy(action)) return systemResult(0);
  if (!isa(action, "POSIX::SigAction")) fail("action is not of type POSIX::SigAction");
  if (name === "KILL" || name === "STOP") return systemResult(-EINVAL);
  handlers.set(
    name,
    hashOf(action).get("HANDLER") ?? fail("Can't supply an action without a HANDLER"),
  );
  return systemResult(0);
}

function changing(change: "add" | "delete"): SubBody {
  return (args) => {
    const number = signalNumber(args.get(1));
    if (number === 0 || number > LAST_SIGNAL) return systemResult(-EINVAL);
    setOf(args.get(0))[change](number);
    return systemResult(0);
  };
}

function field(key: string): SubBody {
  return (args) =>
    args.length > 1 ? hashOf(args.get(0)).set(key, args.get(1)) : hashOf(args.get(0)).get(key);
}

function newAction(args: Frame): Value {
  const [className, handler, mask, flags] = args.values();
  return bless(
    newHash(["HANDLER", handler, "MASK", mask, "FLAGS", flags ?? 0, "SAFE", 0]),
    className,
  );
}

export function defineSignalClasses(): void {
  defineSubs("POSIX::SigSet", {
    new: (args) =>
      sets.create(args.get(0) ?? "POSIX::SigSet", new Set(args.values(1).map(signalNumber))),
    addset: changing("add"),
    delset: changing("delete"),
    emptyset: (args) => fill(args.get(0), []),
    fillset: (args) =>
      fill(
        args.get(0),
        Array.from({ length: LAST_SIGNAL }, (_, index) => index + 1),
      ),
    ismember: (args) => Number(setOf(args.get(0)).has(signalNumber(args.get(1)))),
  });
  defineSubs("POSIX::SigAction", {
    new: newAction,
    handler: field("HANDLER"),
    mask: field("MASK"),
    flags: field("FLAGS"),
    safe: field("SAFE"),
  });
}

export function signalFunctions(): PosixFunctions {
  return {
    "sigaction(sig, optaction, oldaction = 0)": sigaction,
    "sigprocmask(how, sigset, oldsigset = 0)": sigprocmask,
    "sigpending(sigset)": ([set]) => fill(set, numbersOf(signalMask.pending)),
    "sigsuspend(sigset)": sigsuspend,
    "pause()": () => pause(Infinity) || systemResult(-EINTR),
    "abort()": () => endProcess(signalNames().indexOf("ABRT")),
  };
}
