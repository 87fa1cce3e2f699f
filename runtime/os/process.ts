// The process itself, and signals to others.
import {
  Exit,
  fail,
  integer,
  LIST,
  looksLikeNumber,
  str,
  type Value,
  type Want,
  warnIf,
} from "../core/index.ts";
import { EINVAL, ESRCH } from "../host/errno.ts";
import * as host from "../host/index.ts";
import { setErrno, succeeded } from "./errno.ts";
import { readWholeFile } from "./read-file.ts";
import { deliverSignal, forHost, signalNamed, signalNames } from "./signal-delivery.ts";
import { pause, setAlarm } from "./signal-watch.ts";
import { unsupported } from "./unsupported.ts";

export function exit(status: Value = 0): never {
  throw new Exit(integer(status, "exit") & 0xffff);
}

function signalNumber(signal: Value): number {
  if (!/^-?[A-Za-z]/.test(str(signal, "kill"))) return Math.abs(integer(signal));
  const number = signalNamed(str(signal).replace(/^-?(SIG)?/, ""));
  return number >= 0 ? number : fail(`Unrecognized signal name "${str(signal)}"`);
}

export function kill(values: readonly Value[]): number {
  if (values.length === 0) return 0;
  const number = signalNumber(values[0]);
  const name: string | undefined = signalNames()[number];
  const toGroup = str(values[0])[0] === "-";
  const send = (target: Value): boolean => {
    if (!looksLikeNumber(target)) fail("Can't kill a non-numeric process ID");
    if (name === undefined) return setErrno(EINVAL) ?? false;
    const pid = toGroup && !host.isWindows ? -integer(target) : integer(target);
    if (pid !== host.processId() || number === 0 || name === "STOP")
      return succeeded(host.sendSignal(pid, forHost(number)));
    deliverSignal(name);
    return true;
  };
  return values.slice(1).filter(send).length;
}

export function sleep(...operands: Value[]): number {
  const seconds = operands.length === 0 ? Infinity : integer(operands[0], "sleep");
  if (seconds < 0) {
    warnIf("misc", "sleep() with negative argument");
    return setErrno(EINVAL) ?? 0;
  }
  const start = performance.now();
  return pause(seconds * 1000) ? seconds : Math.round((performance.now() - start) / 1000);
}

export function alarm(seconds: Value): Value {
  const count = integer(seconds, "alarm");
  if (count >= 0) return Math.ceil(setAlarm(count * 1000) / 1000);
  warnIf("misc", "alarm() with negative argument");
  return setErrno(EINVAL);
}

export function times(want: Want): Value | Value[] {
  const [user, system] = host.processorTime().map((seconds) => Math.floor(seconds * 100) / 100);
  return want === LIST ? [user, system, ...host.childrenTime()] : user;
}

export function getppid(): number {
  return host.parentProcessId();
}

const PRIO_PROCESS = 0;

export function getpriority(which: Value, who: Value): number {
  if (integer(which) !== PRIO_PROCESS) return setErrno(EINVAL) ?? -1;
  return host.priority(integer(who)) ?? setErrno(ESRCH) ?? -1;
}

export function setpriority(which: Value, who: Value, priority: Value): number {
  if (integer(which) !== PRIO_PROCESS) return setErrno(EINVAL) ?? 0;
  return Number(succeeded(host.setPriority(integer(who), integer(priority))));
}

export function getpgrp(pid: Value = 0): number {
  if (host.systemName() !== "linux") unsupported("getpgrp, on a system other than Linux,");
  const description = readWholeFile(`/proc/${integer(pid) || "self"}/stat`);
  if (description === undefined) return setErrno(ESRCH) ?? -1;
  return Number(description.slice(description.lastIndexOf(")")).split(" ")[3]);
}
