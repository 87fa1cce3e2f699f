import { Glob, LIST, newScalarRef, temporary, type Value, VOID, type Want } from "../core/index.ts";
import { ENOSYS } from "../host/errno.ts";
import * as host from "../host/index.ts";
import { O_RDONLY } from "../host/types.ts";
import { defaultLayers, pushLayers } from "./layers.ts";
import { reopen } from "./open.ts";
import { handles } from "./handle.ts";
import { decodeInput, readLines } from "./read-line.ts";
import { ScalarFile } from "./scalar-file.ts";
import { Stream } from "./stream.ts";
import { takeBytes } from "./take.ts";
import { prepareCommand, startPiped, waitpid, warnOfExec } from "./commands.ts";
import { setChildStatus, systemBytes } from "../os/errno.ts";
import { addDescriptor } from "./descriptors.ts";

const OP = "quoted execution (``, qx)";

/** For a host that cannot make a pipe. Signals wait until the command has ended. */
function collectedByHost(line: string): string | undefined {
  const command = prepareCommand([line], OP);
  const finished = host.runCommand(command, true);
  if (typeof finished === "number") return void warnOfExec(command, finished);
  setChildStatus(finished.status);
  return finished.output;
}

function outputOf(line: string): string | undefined {
  const ends = host.hasThreads() ? host.makePipe() : -ENOSYS;
  // Only a shell can join the two streams when the host collects the output.
  if (typeof ends === "number")
    return collectedByHost(host.isWindows ? line : line.replace(/2>&1\s*$/, "$&;"));
  const started = startPiped([line], false, ends, OP);
  if (typeof started === "number") return undefined;
  const stream = new Stream(addDescriptor(started.file));
  pushLayers(stream, [{ name: "raw" }]);
  let output: string;
  try {
    output = takeBytes(stream, Infinity);
  } finally {
    stream.close();
  }
  waitpid(started.pid, 0);
  return output;
}

/** `qx//` and `readpipe` */
export function backticks(command: Value, want: Want): Value | Value[] {
  const output = outputOf(systemBytes(command, OP));
  if (output === undefined) setChildStatus(-1);
  if (output === undefined || want === VOID) return want === LIST ? [] : undefined;
  // The output passes through the layers of `use open`, and `$/` splits it.
  const glob = temporary(new Glob(undefined, ""));
  const stream = reopen(
    glob,
    O_RDONLY,
    [...(host.isWindows ? [{ name: "crlf" }] : []), ...defaultLayers(false)],
    () => new Stream(new ScalarFile(newScalarRef(output), O_RDONLY)),
  )!;
  if (want !== LIST) {
    const bytes = takeBytes(stream, Infinity);
    return stream.utf8 ? decodeInput(bytes) : bytes;
  }
  const { lastRead } = handles;
  const lines = readLines(glob);
  handles.lastRead = lastRead;
  return lines;
}
