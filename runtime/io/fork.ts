// The builtins that need a real second process. Their code is a native module, so that a program
// which never calls one does not load it, and one that cannot call one does not carry it.
import { fail, integer, mainGlob, type Value } from "../core/index.ts";
import { moduleHook } from "../core/module-hook.ts";
import type { ForkingHost } from "../host/fork-types.ts";
import * as host from "../host/index.ts";
import type { Command, HostFile, Status } from "../host/types.ts";
import { succeeded } from "../os/errno.ts";

export const FORK_MODULE = "Internals/Fork.pm";
export const NOT_CARRIED = "this program was built with no sign of it: --include Internals::Fork";

export interface Forking {
  /** The host, which from now on does the program's work with processes. Dies if there is none. */
  hostFor(operation: string): ForkingHost;
  /** Gives the child's id, or 0 in the child. */
  fork(): Status;
  /** The same, with a pipe to the child's standard input or from its output. */
  forkPiped(isInput: boolean): { pid: number; file: HostFile } | Status;
  /** Has sockets opened so that a child could share them, if this process can fork. */
  prepareSockets(): void;
}

export const forkHook: {
  forking?: Forking;
  /** Set once the program has forked. It returns only if it fails. */
  exec?: (command: Command) => Status;
  /** Set while a tool runs a program's compile time. */
  isBuilding?: boolean;
} = {};

export function findForking(): Forking | undefined {
  if (forkHook.forking === undefined && moduleHook.loadNative(FORK_MODULE))
    mainGlob("INC").hash.delete(FORK_MODULE);
  return forkHook.forking;
}

export function refuse(operation: string, reason: string): never {
  return fail(`${operation} is not supported by pl2js here (${reason})`);
}

export function forking(operation: string = "fork"): Forking {
  return findForking() ?? refuse(operation, host.forkObstacle() ?? NOT_CARRIED);
}

export function forkingHostFor(operation: string): ForkingHost {
  return forking(operation).hostFor(operation);
}

export function fork(): Value {
  const pid = forking().fork();
  return succeeded(pid) ? pid : undefined;
}

export function setpgrp(pid: Value = 0, group: Value = 0): number {
  const status = forkingHostFor("setpgrp").setProcessGroup(integer(pid), integer(group));
  return Number(succeeded(status));
}
