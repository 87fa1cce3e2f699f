// The numbers that a Perl program sees for errors and signals: those of the system that it runs on.
import * as host from "../host/index.ts";
import { errorNumbers } from "./errno.ts";

/** The system's number for each of ours. Empty where they are the same. */
let renumbering: number[] | undefined;

/** It is made by swaps, so that any number which a program puts in `$!` comes back out. */
function renumber(): number[] {
  const theirs = host.systemConstants()?.errno;
  if (theirs === undefined) return [];
  const numbers = [...Array(256).keys()];
  // The aliases come last, and must not overrule the usual names.
  for (const [name, own] of [...errorNumbers()].reverse()) {
    const holder = numbers.indexOf(theirs[name]);
    if (holder >= 0) [numbers[own], numbers[holder]] = [numbers[holder], numbers[own]];
  }
  return numbers;
}

export function toSystemErrno(errno: number): number {
  return (renumbering ??= renumber())[errno] ?? errno;
}

export function fromSystemErrno(errno: number): number {
  const own = (renumbering ??= renumber()).indexOf(errno);
  return own < 0 ? errno : own;
}

/** The constants of Errno and POSIX. */
export function errnoConstants(): [name: string, number: number][] {
  return Array.from(errorNumbers(), ([name, errno]) => [name, toSystemErrno(errno)]);
}

// A dash is a number without a name.
const LINUX_SIGNALS = `ZERO HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT
  CHLD CONT STOP TSTP TTIN TTOU URG XCPU XFSZ VTALRM PROF WINCH IO PWR SYS - - RTMIN`;
const LINUX_RTMAX = 64;
/** Perl's own list there. Most are never sent, but a program may set their handlers. */
const WINDOWS_SIGNALS =
  "ZERO HUP INT QUIT ILL - - - FPE KILL - SEGV - PIPE ALRM TERM - - - - CHLD BREAK ABRT STOP - CONT";

function listSignals(): string[] {
  if (host.isWindows) return WINDOWS_SIGNALS.split(" ");
  const signals = host.systemConstants()?.signals;
  const list = signals ? ["ZERO"] : LINUX_SIGNALS.split(/\s+/);
  if (signals === undefined) list[LINUX_RTMAX] = "RTMAX";
  else for (const [name, number] of Object.entries(signals)) list[number] ??= name.slice(3);
  return list;
}

let signalList: string[] | undefined;

/** The names of the signals, in order of their numbers. */
export function signalNames(): readonly string[] {
  return (signalList ??= Array.from(listSignals(), (name = "-", number) =>
    name === "-" ? `NUM${String(number).padStart(2, "0")}` : name,
  ));
}
