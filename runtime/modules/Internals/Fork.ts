// Perl's side of `fork`. No program names this module: runtime/io/fork.ts loads it at first need.
import { mainGlob } from "../../core/index.ts";
import { CannotFork, type ForkingHost } from "../../host/fork-types.ts";
import { forkingHost } from "../../host/libc/index.ts";
import { MissingLibrary } from "../../host/libraries.ts";
import type { HostFile, Status } from "../../host/types.ts";
import { addDescriptor, openFiles, replaceFiles } from "../../io/descriptors.ts";
import { forkHook, refuse } from "../../io/fork.ts";
import { findIo } from "../../io/handle.ts";
import { openStreams } from "../../io/stream.ts";
import * as host from "../../host/index.ts";
import { forgetSignals, movingSignals } from "../../os/signal-watch.ts";
import { whyCannotFork } from "../../program/can-fork.ts";

/** What must be done around a `fork`. Each is called before it, and gives what to do after. */
export const aroundFork = /* @__PURE__ */ new Set<() => (isChild: boolean) => void>();

let loaded: ForkingHost | undefined;
let hasTakenOver = false;

function refusing<T>(operation: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof MissingLibrary) refuse(operation, `it needs ${error.message}`);
    if (error instanceof CannotFork) refuse(operation, error.message);
    throw error;
  }
}

/** The host, for what needs nothing to be taken over. */
export function loadHost(operation: string): ForkingHost {
  if (loaded !== undefined) return loaded;
  const reason = whyCannotFork();
  if (reason !== undefined) refuse(operation, reason);
  return (loaded = refusing(operation, forkingHost));
}

export function hostFor(operation: string): ForkingHost {
  if (forkHook.isBuilding) refuse(operation, "a build runs BEGIN blocks: move it to the main code");
  const system = loadHost(operation);
  if (hasTakenOver) return system;
  refusing(operation, () => movingSignals(() => system.takeOver(openFiles())));
  hasTakenOver = true;
  forkHook.exec = system.exec;
  return system;
}

/** Forks by one of the host's two calls, with every handle in the state that perl leaves it in. */
export function forkBy(call: "fork" | "forkThread", operation: string): Status {
  const system = hostFor(operation);
  for (const stream of openStreams) {
    stream.flush();
    stream.returnInput();
  }
  replaceFiles(system.shareable);
  const pid = refusing(operation, system[call]);
  if (pid === 0) forgetSignals();
  return pid;
}

function fork(): Status {
  const afterwards = [...aroundFork].map((prepare) => prepare());
  const pid = forkBy("fork", "fork");
  if (pid === 0) mainGlob("$").scalar.set(host.processId());
  for (const finish of afterwards) finish(pid === 0);
  return pid;
}

function forkPiped(isInput: boolean): { pid: number; file: HostFile } | Status {
  hostFor("fork");
  const ends = host.makePipe();
  if (typeof ends === "number") return ends;
  const [theirs, ours] = isInput ? ends : [ends[1], ends[0]];
  const pid = fork();
  if (pid > 0) return theirs.close() || { pid, file: ours };
  ours.close();
  if (pid < 0) return theirs.close() || pid;
  addDescriptor(theirs, isInput ? 0 : 1);
  findIo(mainGlob(isInput ? "STDIN" : "STDOUT"))?.stream?.restart();
  return 0;
}

let areSocketsPrepared = false;

function prepareSockets(): void {
  if (areSocketsPrepared) return;
  areSocketsPrepared = true;
  if (forkHook.isBuilding || whyCannotFork() !== undefined) return;
  try {
    (loaded ??= forkingHost()).takeOverSockets();
  } catch {
    // Node's own sockets serve, and a later `fork` reports what is wrong.
  }
}

export function install(): void {
  forkHook.forking = { hostFor, fork, forkPiped, prepareSockets };
}
