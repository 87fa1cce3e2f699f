// The host of a program that forks. It is Node's, but for what Node does on other threads or keeps in
// its own memory: that comes straight from the C library. docs/processes.md has the reasons.
import { EAGAIN } from "../errno.ts";
import type { ForkingHost } from "../fork-types.ts";
import { fs } from "../node/builtins.ts";
import { NodeFile } from "../node/file.ts";
import { replaced } from "../node/replaceable.ts";
import type { HostFile, Status } from "../types.ts";
import { becomeChild, standInForMainThread } from "./child.ts";
import * as children from "./children.ts";
import { exec } from "./commands.ts";
import { findPool, forkEngine } from "./engine.ts";
import { closeStandardStream, lockFile, makePipe, openFifo, shareable } from "./files.ts";
import { checked, libc, loadLibc } from "./library.ts";
import * as signals from "./signals.ts";
import { network } from "./sockets.ts";
import * as threads from "./threads.ts";

function takeOver(files: readonly HostFile[]): void {
  findPool();
  children.takeOverChildren();
  signals.takeOverSignals();
  standInForMainThread();
  // Node keeps the directory that it last heard of.
  process.cwd = (): string => fs().realpathSync.native(".");
  const { startCommand, waitForChild, takeSignals } = children;
  const { setSignalAction, signalBell, ringBellAt } = signals;
  Object.assign(replaced, network, { makePipe, openFifo, lockFile, startCommand, waitForChild });
  Object.assign(replaced, { takeSignals, setSignalAction, signalBell, ringBellAt });
  // Node's host never closes these, and a reader at the other end waits for that.
  for (const descriptor of [0, 1, 2])
    if (!files.some((file) => file instanceof NodeFile && file.descriptor === descriptor))
      closeStandardStream(descriptor);
}

function fork(isThread: boolean): Status {
  if (isThread) threads.beforeThread();
  return signals.withSignalsHeld(() => {
    const pid = forkEngine();
    if (pid > 0) children.noteChild(pid, isThread);
    if (pid !== 0) return pid < 0 ? -EAGAIN : pid;
    becomeChild();
    signals.forgetSignals();
    children.forgetChildren();
    if (isThread) threads.becomeThread();
    else threads.cutLifeline();
    return 0;
  });
}

/** Throws `MissingLibrary` without koffi. */
export function forkingHost(): ForkingHost {
  loadLibc();
  return {
    takeOverSockets: () => void Object.assign(replaced, network),
    takeOver,
    shareable,
    fork: () => fork(false),
    exec,
    startSession: () => checked(libc.setsid()),
    setProcessGroup: (pid, group) => checked(libc.setpgid(pid, group)),
    setRealId: (field, id) => checked(libc[`set${field}`](id)),
    forkThread: () => fork(true),
    hasEnded: threads.hasEnded,
    endThread: () => libc._exit(0) as never,
    receiveThreadSignals: signals.receiveThreadSignals,
    ringBellOf: signals.ringBellOf,
    shareMemory: threads.shareMemory,
  };
}
