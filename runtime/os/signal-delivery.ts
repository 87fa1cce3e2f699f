// What happens when a signal arrives.
import { callCode, Code, Exit, handlerFor, mainGlob, str, VOID, warnIf } from "../core/index.ts";
import * as host from "../host/index.ts";
import type { HostFile, Status } from "../host/types.ts";
import { signalNames } from "../host/system-numbers.ts";

export { signalNames };

/** Other names that perl has for signals. */
export const SIGNAL_ALIASES: Readonly<Record<string, string>> = {
  IOT: "ABRT",
  CLD: "CHLD",
  POLL: "IO",
};

/** -1 for a name that is no signal's. */
export function signalNamed(name: string): number {
  return signalNames().indexOf(Object.hasOwn(SIGNAL_ALIASES, name) ? SIGNAL_ALIASES[name] : name);
}

/** A signal as the host knows it: the real-time ones have only numbers. */
export function forHost(number: number): string | number {
  return number > 0 && number < 32 ? signalNames()[number] : number;
}

/** Calls that would block. These fail with `EINTR`, or give a short count, when a signal comes. */
interface InterruptibleCalls {
  read(file: HostFile, length: number): string | Status;
  write(file: HostFile, bytes: string): Status;
  openFifo(path: string, flags: number): HostFile | Status;
}

/** Set while a signal may arrive. */
export const interruption: { calls: InterruptibleCalls | undefined } = { calls: undefined };

/** The signals that `POSIX::sigprocmask` holds back, and those of them that have arrived. */
export const signalMask = {
  blocked: /* @__PURE__ */ new Set<string>(),
  pending: /* @__PURE__ */ new Set<string>(),
};

/** Set by `POSIX::sigaction`, whose mask and flags say how a handler is to be run. */
export const handlerHook: { run?: (name: string, handler: Code) => void } = {};

/** Ends the process with a status such as `$?` holds, without END blocks or destructors. */
export function endProcess(status: number): never {
  const signal = status & 0x7f;
  if (signal !== 0) host.dieOfSignal(forHost(signal));
  const code = signal === 0 ? status >> 8 : 128 + signal;
  host.exitAtOnce(code);
  throw new Exit(code);
}

/** Runs the handler in %SIG, or the default action. Gives whether a handler ran. */
export function deliverSignal(name: string): boolean {
  if (signalMask.blocked.has(name)) {
    signalMask.pending.add(name);
    return false;
  }
  const handler = mainGlob("SIG").slots.hash?.get(name);
  const setting = handler instanceof Code ? undefined : str(handler);
  if (setting === "IGNORE") return false;
  if (setting === "" || setting === "DEFAULT") {
    if (/^(CHLD|CONT|URG|WINCH|INFO)$/.test(name)) return false;
    endProcess(signalNames().indexOf(name));
  }
  const code = handlerFor(handler);
  if (code?.isDefined && handlerHook.run !== undefined) handlerHook.run(name, code);
  else if (code?.isDefined) callCode(code, [name], VOID);
  else
    warnIf(
      "signal",
      `SIG${name} handler "${code?.name ?? setting!.replace(/^main::/, "")}" not defined.\n`,
    );
  return true;
}
