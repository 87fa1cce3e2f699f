// Running other programs.
import { integer, type Value, warnIf } from "../core/index.ts";
import { ENOSYS } from "../host/errno.ts";
import * as host from "../host/index.ts";
import type { Command, HostFile, Status } from "../host/types.ts";
import { inheritedFiles } from "./descriptors.ts";
import { forkHook } from "./fork.ts";
import { flushStreams } from "./stream.ts";
import { childEnvironment } from "../os/environment.ts";
import { osState, setChildStatus, succeeded, systemBytes } from "../os/errno.ts";
import { errorMessage } from "../os/error-messages.ts";
import { endProcess } from "../os/signal-delivery.ts";
import {
  dispatchSignals,
  ignoredSignals,
  ignoringKeyboard,
  patience,
  takeArrived,
  watchSignal,
} from "../os/signal-watch.ts";

/** Filled by a built program, whose `$^X` is on no disk. */
export const commandHook: { rewrite?: (command: Command) => Command } = {};

const NEEDS_SHELL = /[$&*(){}[\]'";\\|?<>~`\n]|^(?:\.|exec)\s|^\w+=/;

/** One string goes to the shell only if it needs one, so that a missing program is our error. */
function commandFromLine(line: string, files: (HostFile | undefined)[]): string[] {
  const trimmed = line.replace(/^\s+|\n$/g, "");
  const plain = trimmed.replace(/\s2>&1\s*$/, "");
  if (NEEDS_SHELL.test(plain)) return ["sh", "-c", line];
  if (plain !== trimmed) files[2] = files[1];
  return plain.split(/[ \t\r\f]+/).filter((word) => word !== "");
}

/** `redirect` replaces some of the child's standard files. */
export function prepareCommand(
  values: readonly Value[],
  op: string,
  program?: Value,
  redirect: Record<number, HostFile> = {},
): Command {
  flushStreams();
  const files = Object.assign(inheritedFiles(), redirect);
  let argv = values.map((value, index) => systemBytes(value, op, index).split("\0")[0]);
  let path = program === undefined ? argv[0] : systemBytes(program, op);
  const isLine = program === undefined && argv.length === 1;
  if (isLine && !host.isWindows) {
    argv = commandFromLine(argv[0], files);
    path = argv[0] === "sh" ? "/bin/sh" : argv[0];
  }
  const command: Command = {
    program: path ?? "",
    argv,
    environment: childEnvironment(),
    files,
    ignoredSignals: ignoredSignals(),
    isLine: isLine && host.isWindows,
  };
  return commandHook.rewrite?.(command) ?? command;
}

export function warnOfExec(command: Command, status: Status): void {
  osState.errno = -status;
  warnIf("exec", `Can't exec "${command.program}": ${errorMessage(-status)}`);
}

/** Waits for a child, running signal handlers meanwhile. */
function reap(pid: number, blocks: boolean): [pid: number, status: number] | Status | undefined {
  for (;;) {
    const ended = host.waitForChild(pid, blocks ? patience() : 0);
    if (ended !== undefined || !blocks) return ended;
    dispatchSignals();
  }
}

/** The status of a command, or a negated errno if it could not be started. */
function run(command: Command): Status {
  const pid = host.startCommand(command);
  if (pid === -ENOSYS) {
    const finished = host.runCommand(command, false);
    return typeof finished === "number" ? finished : finished.status;
  }
  const ended = pid < 0 ? pid : reap(pid, true)!;
  return typeof ended === "number" ? ended : ended[1];
}

/** `system(1, ...)` on Windows, which gives the process id at once. */
function startInBackground(values: readonly Value[], program?: Value): number {
  const command = prepareCommand(values, "system", program);
  const pid = host.startCommand(command);
  if (pid < 0) warnOfExec(command, pid);
  return pid < 0 ? setChildStatus(255 << 8) : pid;
}

/** `program` is the one in `system {PROGRAM} LIST`. */
export function system(values: readonly Value[], program?: Value): number {
  if (host.isWindows && values.length > 1 && values[0] === 1)
    return startInBackground(values.slice(1), program);
  const command = prepareCommand(values, "system", program);
  const status = ignoringKeyboard(() => run(command));
  if (status < 0) warnOfExec(command, status);
  setChildStatus(Math.max(status, -1));
  dispatchSignals();
  return osState.childStatus;
}

/** The signals that are meant for the command when they are sent to the process that it replaced. */
const RELAYED = ["HUP", "TERM", "USR1", "USR2"];

/** Node cannot replace its process. So unless the program has forked, this waits for the command and then ends as it did. */
export function exec(values: readonly Value[], program?: Value): number {
  const command = prepareCommand(values, "exec", program);
  const pid = (forkHook.exec ?? host.startCommand)(command);
  if (pid < 0) {
    warnOfExec(command, pid);
    return 0;
  }
  for (const name of RELAYED) watchSignal(name, "report");
  return ignoringKeyboard(() => {
    for (;;) {
      const ended = host.waitForChild(pid, patience());
      if (ended !== undefined) endProcess(typeof ended === "number" ? 0 : ended[1]);
      for (const name of takeArrived()) host.sendSignal(pid, name);
    }
  });
}

export function startPiped(
  values: readonly Value[],
  isInput: boolean,
  ends: ReturnType<typeof host.makePipe> = host.makePipe(),
  op: string = "open",
): { pid: number; file: HostFile } | Status {
  if (typeof ends === "number") return ends;
  const [theirs, ours] = isInput ? ends : [ends[1], ends[0]];
  const command = prepareCommand(values, op, undefined, { [isInput ? 0 : 1]: theirs });
  const pid = host.startCommand(command);
  theirs.close();
  if (pid > 0) return { pid, file: ours };
  ours.close();
  warnOfExec(command, pid);
  return pid;
}

/** Closing a pipe fails, with `$!` clear, if its command did. */
export function waitForPiped(pid: number): boolean {
  if (waitpid(pid, 0) === pid && osState.childStatus !== 0) osState.errno = 0;
  return osState.childStatus === 0;
}

const WNOHANG = 1;

export function waitpid(pid: Value, flags: Value): number {
  const ended = reap(integer(pid, "waitpid"), (integer(flags) & WNOHANG) === 0);
  if (ended !== undefined && succeeded(ended)) {
    setChildStatus(ended[1]);
    return ended[0];
  }
  setChildStatus(-1);
  return ended === undefined ? 0 : -1;
}

export function wait(): number {
  return waitpid(-1, 0);
}
