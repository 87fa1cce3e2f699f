// Pipes. On Linux they are unlinked FIFOs where possible, since a child there cannot open /dev/stdin
// or /dev/stdout if that is a socket.
import { EINTR, EMFILE, ENOSYS, ENXIO, errorNumbers } from "../errno.ts";
import { type HostFile, O_NONBLOCK, O_RDONLY, O_RDWR, O_WRONLY, type Status } from "../types.ts";
import { attempt, builtin, fs, nativePath } from "./builtins.ts";
import { nativeFlags, NodeFile } from "./file.ts";
import { sharedIntegers, startHelperThread } from "./helper-thread.ts";
import { makeSocketPipe } from "./socket-pipes.ts";
import { runUtility } from "./utilities.ts";

/** Linux's flag for a descriptor that names a file without opening it. */
const O_PATH = 0o10000000;

/** The last FIFO. Making one takes a process, so it is used again if nobody has it open. */
let spare: NodeFile | undefined;
/** It takes the `mkfifo` utility and a temporary folder. */
let canMakeFifos = true;

function openEnds(path: string): [HostFile, HostFile] {
  // While this is open, opening either end does not wait for the other.
  const both = fs().openSync(path, O_RDWR);
  const end = (flags: number): HostFile => new NodeFile(fs().openSync(path, flags), flags, false);
  try {
    return [end(O_RDONLY), end(O_WRONLY)];
  } finally {
    fs().closeSync(both);
  }
}

function isUnused(path: string): boolean {
  const writer = attempt(() => fs().openSync(path, O_WRONLY | O_NONBLOCK));
  if (writer >= 0) fs().closeSync(writer);
  // That error says that there is no reader, and the end of the file that there is no writer.
  if (writer !== -ENXIO) return false;
  const reader = fs().openSync(path, O_RDONLY | O_NONBLOCK);
  const count = attempt(() => fs().readSync(reader, Buffer.alloc(1)));
  fs().closeSync(reader);
  return count === 0;
}

function newFifo(): [HostFile, HostFile] | Status {
  const directory = fs().mkdtempSync(`${builtin<typeof import("node:os")>("os").tmpdir()}/pl2js-`);
  const path = `${directory}/pipe`;
  try {
    if (runUtility("mkfifo", [path], "ignore") !== 0) return -ENOSYS;
    spare?.close();
    spare = undefined;
    spare = new NodeFile(fs().openSync(path, O_PATH), 0, false);
    return openEnds(path);
  } finally {
    fs().rmSync(directory, { recursive: true });
  }
}

export function makePipe(): [HostFile, HostFile] | Status {
  if (process.platform === "linux" && canMakeFifos) {
    const ends = attempt(() => (spare && isUnused(spare.path) ? openEnds(spare.path) : newFifo()));
    if (typeof ends !== "number" || ends === -EMFILE) return ends;
    canMakeFifos = false;
  }
  return attempt(makeSocketPipe);
}

const OPENER = `
  const { path, flags, result, errno } = require("worker_threads").workerData;
  try {
    result[1] = require("fs").openSync(typeof path === "string" ? path : Buffer.from(path), flags);
  } catch (error) {
    result[1] = -(errno[error.code] ?? errno.EINVAL);
  }
  Atomics.store(result, 0, 1);
  Atomics.notify(result, 0);`;

/** Milliseconds between the questions whether to give up. */
const PATIENCE = 10;

export function openFifo(path: string, flags: number, givesUp: () => boolean): HostFile | Status {
  const result = sharedIntegers(2);
  const name = nativePath(path);
  const errno = Object.fromEntries(errorNumbers());
  startHelperThread(OPENER, { path: name, flags: nativeFlags(flags), result, errno });
  while (Atomics.wait(result, 0, 0, PATIENCE) === "timed-out") {
    if (!givesUp()) continue;
    // The thread cannot be stopped in its call, but returns once both ends are open.
    const both = attempt(() => fs().openSync(name, O_RDWR));
    if (both < 0) return -EINTR;
    Atomics.wait(result, 0, 0);
    for (const descriptor of [both, result[1]]) if (descriptor >= 0) fs().closeSync(descriptor);
    return -EINTR;
  }
  return result[1] < 0 ? result[1] : new NodeFile(result[1], flags, false);
}
