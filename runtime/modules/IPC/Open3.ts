// Perl's own version always forks. This one starts a command through the host, which works anywhere.
import {
  currentPackage,
  fail,
  type Glob,
  globNamed,
  globOf,
  pragmasAt,
  Referent,
  type Scalar,
  splitName,
  state,
  str,
  truthy,
  type Value,
  heldGlob,
} from "../../core/index.ts";
import * as host from "../../host/index.ts";
import type { HostFile } from "../../host/types.ts";
import { addDescriptor, closeDescriptor, fileAt } from "../../io/descriptors.ts";
import { findIo, ioOf, vivifyHandle } from "../../io/handle.ts";
import { close, reopen, streamFor } from "../../io/open.ts";
import { prepareCommand } from "../../io/commands.ts";
import { osState, succeeded } from "../../os/errno.ts";
import { errorMessage } from "../../os/error-messages.ts";
import { forking, forkingHostFor } from "../../io/fork.ts";
import { defineModule } from "../define.ts";
import { loadAtFirstCall } from "../../native/first-call.ts";
import { loadNative } from "../../program/registry.ts";
import { install as installCarp } from "../Carp.ts";

/** One of the child's standard files. */
interface Connection {
  file: HostFile;
  /** What the parent does once the child has its copy. */
  finish(): void;
  /** What a child does that is a fork of this program. */
  leave?(): void;
}

/** For whom the command is started: the sub that errors name, and the package of bare handle names. */
interface Caller {
  readonly name: string;
  readonly package: string;
}

function handleNamed(caller: Caller, name: string): Glob {
  return globNamed(splitName(name, caller.package).join("::"));
}

function isName(value: Value): boolean {
  return !(value instanceof Referent) && heldGlob(value) === undefined;
}

function failWithErrno(caller: Caller, what: string): never {
  return fail(`${caller.name}: ${what} failed: ${errorMessage(osState.errno)}`);
}

/** `"<&HANDLE"` or `">&HANDLE"`, where the handle may be a descriptor's number. */
function connectExisting(caller: Caller, name: string, isInput: boolean): Connection {
  const glob = /^=?\d+$/.test(name) ? undefined : handleNamed(caller, name);
  const descriptor =
    glob === undefined ? Number(name.replace("=", "")) : findIo(glob)?.stream?.descriptor;
  const file =
    fileAt(descriptor ?? -1) ?? fail(`${caller.name}: open(${name}) failed: Bad file descriptor`);
  const closeOurs = (): void =>
    void (glob === undefined ? closeDescriptor(descriptor!) : close(glob));
  return { file, finish: isInput ? closeOurs : (): void => {} };
}

function handleIn(caller: Caller, cell: Scalar): Glob {
  const value = cell.get();
  if (str(value) !== "") return isName(value) ? handleNamed(caller, str(value)) : globOf(value);
  if (cell.extras?.readOnly) fail(`${caller.name}: Modification of a read-only value attempted`);
  cell.set(undefined);
  return vivifyHandle(cell, "GEN0");
}

function connect(caller: Caller, cell: Scalar, isInput: boolean): Connection {
  const value = cell.get();
  if (isName(value) && /^[<>]&/.test(str(value)))
    return connectExisting(caller, str(value).slice(2), isInput);
  const glob = handleIn(caller, cell);
  const ends = host.makePipe();
  if (!succeeded(ends)) failWithErrno(caller, "pipe");
  const [theirs, ours] = isInput ? ends : [ends[1], ends[0]];
  reopen(glob, ours.flags, [], () => streamFor(ours));
  if (isInput) ioOf(glob).autoflush = true;
  return { file: theirs, finish: () => void theirs.close(), leave: () => void close(glob) };
}

function start(caller: Caller, cells: Scalar[]): number {
  const [input, output, errors] = cells;
  const words = cells.slice(3).map((cell) => cell.get());
  if (words.length === 0)
    fail(
      `${caller.name}(${cells.map((cell) => str(cell.get())).join(", ")}): not enough arguments`,
    );
  const forks = str(words[0]) === "-";
  if (forks && words.length > 1) fail("Arguments don't make sense when the command is '-'");
  if (forks) forkingHostFor("fork");
  const joinsOutput = !truthy(errors.get()) || str(errors.get()) === str(output.get());
  const connections = [connect(caller, input, true), connect(caller, output, false)];
  if (!joinsOutput) connections.push(connect(caller, errors, false));
  const files = { 0: connections[0].file, 1: connections[1].file, 2: connections.at(-1)!.file };
  const pid = forks
    ? forking().fork()
    : host.startCommand(prepareCommand(words, caller.name, undefined, files));
  if (pid === 0) {
    connections.forEach((connection) => connection.leave?.());
    Object.values(files).forEach((file, descriptor) => addDescriptor(file, descriptor));
    return 0;
  }
  for (const connection of connections) connection.finish();
  return succeeded(pid)
    ? pid
    : failWithErrno(caller, `exec of ${words.map((word) => str(word)).join(" ")}`);
}

export function install(): void {
  loadNative("Carp.pm", installCarp);
  loadAtFirstCall("Symbol");
  // Its handles close when they are freed.
  state.needsCounts = true;
  defineModule("IPC::Open3", {
    version: "1.22",
    export: ["open3"],
    subs: {
      open3: {
        copiesArguments: false,
        body: (args) => start({ name: "open3", package: currentPackage() }, args.cells()),
      },
      // IPC::Open2 calls this, with its own name.
      _open3: {
        copiesArguments: false,
        body(args) {
          const { package: calling } = pragmasAt(args.parent?.position);
          return start({ name: str(args.get(0)), package: calling }, args.cells().slice(1));
        },
      },
    },
  });
}
