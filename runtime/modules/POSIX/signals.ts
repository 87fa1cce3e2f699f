// <signal.h>: POSIX::SigSet, POSIX::SigAction and the functions that take them.
import {
  bless,
  callCode,
  type Code,
  fail,
  type Frame,
  globNamed,
  hashOf,
  integer,
  isa,
  keep,
  mainGlob,
  newHash,
  type PerlHash,
  type Referent,
  str,
  type SubBody,
  truthy,
  type Value,
  VirtualHash,
  VOID,
} from "../../core/index.ts";
import { EINTR, EINVAL } from "../../host/errno.ts";
import {
  deliverSignal,
  endProcess,
  handlerHook,
  signalMask,
  signalNamed,
  signalNames,
} from "../../os/signal-delivery.ts";
import { pause } from "../../os/signal-watch.ts";
import { defineSubs } from "../define.ts";
import { OpaqueObjects } from "../../native/opaque-objects.ts";
import type { PosixFunctions } from "./signature.ts";
import { systemResult } from "./system.ts";

const LAST_SIGNAL = 64;
const [BLOCK, UNBLOCK, SET_MASK] = [0, 1, 2];

const [SIGINFO, NODEFER, RESETHAND] = [4, 1 << 30, 1 << 31];
/** The `code` of the signals that do not usually come from `kill`. */
const SENT_BY_KERNEL: Readonly<Record<string, number>> = { CHLD: 1, ALRM: 128 };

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

/** What `sigaction` was given beside a handler. It holds until `%SIG` gets another. */
interface Action {
  handler: Value;
  mask: readonly number[];
  flags: number;
  isSafe: boolean;
}

const actions = /* @__PURE__ */ new Map<string, Action>();

function actionFor(name: string): Action | undefined {
  const action = actions.get(name);
  return action?.handler === mainGlob("SIG").hash.get(name) ? action : undefined;
}

function runHandler(name: string, handler: Code): void {
  const action = actionFor(name);
  if (action === undefined) return void callCode(handler, [name], VOID);
  const { mask, flags } = action;
  const signo = signalNamed(name);
  const saved = numbersOf(signalMask.blocked);
  // Node does not tell who sent a signal, so only these two fields are known.
  const details =
    flags & SIGINFO ? [newHash(["signo", signo, "code", SENT_BY_KERNEL[name] ?? 0])] : [];
  keep(handler);
  if (flags & RESETHAND) mainGlob("SIG").hash.set(name, "DEFAULT");
  setMask([...saved, ...mask, ...(flags & NODEFER ? [] : [signo])]);
  try {
    callCode(handler, [name, ...details], VOID);
  } finally {
    setMask(saved);
  }
}

function describeAction(name: string, target: PerlHash): void {
  const { mask = [], flags = 0, isSafe = true } = actionFor(name) ?? {};
  target.set("HANDLER", mainGlob("SIG").hash.get(name) || "DEFAULT");
  target.addPairs([
    "MASK",
    sets.create("POSIX::SigSet", new Set(mask)),
    "FLAGS",
    flags,
    "SAFE",
    Number(isSafe),
  ]);
}

function sigaction([signal, action, old]: Value[]): Value {
  const named = signalNamed(str(signal).replace(/^SIG/, ""));
  const name = signalNames()[named > 0 ? named : signalNumber(signal)];
  if (name === undefined || name === "ZERO") return systemResult(-EINVAL);
  if (truthy(old)) describeAction(name, hashOf(old));
  if (!truthy(action)) return systemResult(0);
  if (!isa(action, "POSIX::SigAction")) fail("action is not of type POSIX::SigAction");
  if (name === "KILL" || name === "STOP") return systemResult(-EINVAL);
  const [given, handlers] = [hashOf(action), mainGlob("SIG").hash];
  if (!given.exists("HANDLER")) fail("Can't supply an action without a HANDLER");
  handlers.set(name, given.get("HANDLER"));
  actions.set(name, {
    handler: handlers.get(name),
    mask: [...(sets.find(given.get("MASK")) ?? [])],
    flags: integer(given.get("FLAGS") ?? 0),
    isSafe: truthy(given.get("SAFE")),
  });
  handlerHook.run = runHandler;
  return systemResult(0);
}

/** `%POSIX::SIGRT`: the handlers of `%SIG`, under keys such as `SIGRTMIN+1`. */
class RealTimeHandlers extends VirtualHash {
  private static nameOf(key: Value): string {
    const [first, last] = [signalNamed("RTMIN"), signalNamed("RTMAX")];
    const [whole, offset = 0] = /^(?:SIG)?RTMIN(?:\+(\d+))?$/.exec(str(key)) ?? [];
    const number = whole === undefined ? integer(key) : first + Number(offset);
    if (number >= first && number <= last) return signalNames()[number];
    return fail(`POSIX::SigRt: signal ${number} out of range (${first} .. ${last})\n`);
  }

  get(key: Value): Value {
    return mainGlob("SIG").hash.get(RealTimeHandlers.nameOf(key));
  }

  set<T extends Value>(key: Value, value: T): T {
    return mainGlob("SIG").hash.set(RealTimeHandlers.nameOf(key), value);
  }

  exists(key: Value): boolean {
    return this.get(key) !== undefined;
  }

  delete(key: Value): Value {
    return mainGlob("SIG").hash.delete(RealTimeHandlers.nameOf(key));
  }

  protected listKeys(): Value[] {
    const first = signalNamed("RTMIN");
    return first < 0 ? [] : [...signalNames().keys()].slice(first);
  }
}

function newSet(args: Frame): Value {
  const numbers = args.values(1).map((value) => integer(value));
  const bad = numbers.find((number) => number < 1 || number > LAST_SIGNAL);
  if (bad !== undefined) fail(`POSIX::Sigset->new: failed to add signal ${bad}`);
  return sets.create(args.get(0) ?? "POSIX::SigSet", new Set(numbers));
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
  globNamed("POSIX::SIGRT").setHash(new RealTimeHandlers());
  defineSubs("POSIX::SigSet", {
    new: newSet,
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
