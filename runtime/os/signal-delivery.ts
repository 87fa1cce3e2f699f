// What happens when a signal arrives.
import { callCode, Code, Exit, handlerFor, mainGlob, str, VOID, warnIf } from "../core/index.ts";
import * as host from "../host/index.ts";
import type { HostFile } from "../host/types.ts";

const NAMES = `ZERO HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT CHLD
  CONT STOP TSTP TTIN TTOU URG XCPU XFSZ VTALRM PROF WINCH IO PWR SYS`;

/** Other names that perl has for signals, and the real-time ones. */
export const RARE_SIGNAL = /^(?:CLD|IOT|POLL|RTMIN|RTMAX|NUM\d+)$/;

/** The names of the signals, in order of their numbers. */
export function signalNames(): string[] {
  return NAMES.split(/\s+/);
}

/** Set while a signal may arrive, so that a read which would block can be interrupted. */
export const interruption: { awaitInput: ((file: HostFile) => void) | undefined } = {
  awaitInput: undefined,
};

/** The signals that `POSIX::sigprocmask` holds back, and those of them that have arrived. */
export const signalMask = {
  blocked: /* @__PURE__ */ new Set<string>(),
  pending: /* @__PURE__ */ new Set<string>(),
};

/** Ends the process with a status such as `$?` holds, without END blocks or destructors. */
export function endProcess(status: number): never {
  const signal = status & 0x7f;
  if (signal !== 0) host.dieOfSignal(signalNames()[signal]);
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
    if (/^(CHLD|CONT|URG|WINCH)$/.test(name)) return false;
    endProcess(signalNames().indexOf(name));
  }
  const code = handlerFor(handler);
  if (code?.isDefined) callCode(code, [name], VOID);
  else
    warnIf(
      "signal",
      `SIG${name} handler "${code?.name ?? setting!.replace(/^main::/, "")}" not defined.\n`,
    );
  return true;
}
