import { Glob, LIST, newScalarRef, temporary, type Value, VOID, type Want } from "../core/index.ts";
import * as host from "../host/index.ts";
import { O_RDONLY } from "../host/types.ts";
import { defaultLayers } from "./layers.ts";
import { reopen } from "./open.ts";
import { handles } from "./handle.ts";
import { decodeInput, readLines } from "./read-line.ts";
import { ScalarFile } from "./scalar-file.ts";
import { Stream } from "./stream.ts";
import { takeBytes } from "./take.ts";
import { prepareCommand, startPiped, waitForPiped, warnOfExec } from "./commands.ts";
import { setChildStatus, systemBytes } from "../os/errno.ts";
import { alarmClock } from "../os/signal-watch.ts";
import { addDescriptor } from "./descriptors.ts";

/** Slower than letting the host collect the output, but a true pipe, and one that an alarm can leave. */
function readThroughPipe(line: string): string | undefined {
  const started = startPiped([line], false);
  if (typeof started === "number") return undefined;
  const stream = new Stream(addDescriptor(started.file));
  let output: string;
  try {
    output = takeBytes(stream, Infinity);
  } finally {
    stream.close();
  }
  waitForPiped(started.pid);
  return output;
}

function outputOf(line: string): string | undefined {
  if (alarmClock.due !== Infinity || /\/dev\/(std|fd)/.test(line)) return readThroughPipe(line);
  const command = prepareCommand([line], "quoted execution (``, qx)");
  // Only a shell can join the two streams when the host makes the pipe.
  if (/2>&1\s*$/.test(line) && command.argv[0] !== "sh") return readThroughPipe(line);
  const finished = host.runCommand(command, true);
  if (typeof finished === "number") return void warnOfExec(command, finished);
  setChildStatus(finished.status);
  return finished.output;
}

/** `qx//` and `readpipe` */
export function backticks(command: Value, want: Want): Value | Value[] {
  const output = outputOf(systemBytes(command, "quoted execution (``, qx)"));
  if (output === undefined) setChildStatus(-1);
  if (output === undefined || want === VOID) return want === LIST ? [] : undefined;
  // The output passes through the layers of `use open`, and `$/` splits it.
  const glob = temporary(new Glob(undefined, ""));
  const stream = reopen(
    glob,
    O_RDONLY,
    defaultLayers(false),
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
