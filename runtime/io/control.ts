// Asking about and adjusting open handles.
import {
  findGlob,
  fromChars,
  globNamed,
  globOf,
  integer,
  keep,
  SCALAR,
  str,
  type Value,
} from "../core/index.ts";
import { EAGAIN, EBADF, EINTR, EINVAL, ENOSYS, ENOTTY } from "../host/errno.ts";
import * as host from "../host/index.ts";
import {
  type HostFile,
  LOCK_NB,
  O_CREAT,
  O_EXCL,
  O_NONBLOCK,
  O_RDONLY,
  O_TRUNC,
  O_WRONLY,
  type Status,
} from "../host/types.ts";
import { pathOf, setErrno, succeeded } from "../os/errno.ts";
import { mayBeInterrupted, pause } from "../os/signal-watch.ts";
import { addDescriptor, isInherited, lowestFreeDescriptor, setInherited } from "./descriptors.ts";
import {
  asHandle,
  callTied,
  findIo,
  handleGlob,
  ioOf,
  makeSelected,
  selected,
  streamOf,
} from "./handle.ts";
import { parseLayers, pushLayers } from "./layers.ts";

/** Milliseconds between attempts at a lock. */
const LOCK_RETRY = 50;

/** `select` and `select HANDLE` */
export function selectHandle(...operands: Value[]): Value {
  const old = selected();
  const hasName = findGlob(old.fullName)?.slots === old.slots;
  const result = hasName ? fromChars(old.fullName) : keep(old);
  if (operands.length === 0) return result;
  // What `select` gave, a name, must be good under `strict refs` too.
  const [operand] = operands;
  const glob = typeof operand === "string" ? globNamed(operand) : globOf(operand);
  ioOf(glob);
  makeSelected(glob);
  return result;
}

export function binmode(handle: Value, ...layers: Value[]): Value {
  const glob = handleGlob(handle);
  const io = findIo(glob);
  if (io?.tiedTo !== undefined) return callTied(io, "BINMODE", layers, SCALAR);
  const stream = streamOf(glob, "binmode");
  const requests =
    stream && parseLayers(layers.length === 0 ? ":raw" : str(layers[0], "binmode", 1));
  return (requests && pushLayers(stream, requests)) || undefined;
}

export function fileno(handle: Value): Value {
  const io = findIo(handleGlob(handle));
  if (io?.tiedTo !== undefined) return callTied(io, "FILENO", [], SCALAR);
  const directory = io?.directory;
  if (directory === undefined) return io?.stream?.descriptor;
  if (directory.descriptor !== undefined) return directory.descriptor;
  const file = host.openFile(directory.path, O_RDONLY, 0);
  return succeeded(file) ? (directory.descriptor = addDescriptor(file)) : undefined;
}

/** While a signal may come, waiting for a lock must leave room for its handler. */
function lock(file: HostFile, operation: number): Status {
  if (!mayBeInterrupted() || (operation & LOCK_NB) !== 0) return host.lockFile(file, operation);
  for (;;) {
    const status = host.lockFile(file, operation | LOCK_NB);
    if (status !== -EAGAIN) return status;
    if (!pause(LOCK_RETRY)) return -EINTR;
  }
}

export function flock(handle: Value, operation: Value): Value {
  const stream = streamOf(handleGlob(handle), "flock");
  stream?.flush();
  const file = stream?.file;
  return Number(
    succeeded(file === undefined ? -EBADF : lock(file, integer(operation, "flock", 1))),
  );
}

function truncatePath(path: string, length: number): Status {
  const file = host.openFile(path, O_WRONLY, 0);
  if (typeof file === "number") return file;
  const status = file.truncate(length);
  file.close();
  return status;
}

export function truncate(target: Value, length: Value): Value {
  const size = integer(length, "truncate", 1);
  const glob = asHandle(target);
  if (glob === undefined)
    return succeeded(truncatePath(pathOf(target, "truncate"), size)) || undefined;
  const stream = findIo(glob)?.stream;
  stream?.flush();
  return succeeded(stream?.file?.truncate(size) ?? -EBADF) || undefined;
}

export const FILE_CONTROLS = {
  F_DUPFD: 0,
  F_GETFD: 1,
  F_SETFD: 2,
  F_GETFL: 3,
  F_SETFL: 4,
} as const;
/** The rest up to this one lock records and choose who gets signals. */
const LAST_FILE_CONTROL = 11;
const FD_CLOEXEC = 1;

function control(descriptor: number, file: HostFile, request: number, argument: number): Status {
  switch (request) {
    case FILE_CONTROLS.F_DUPFD:
      return addDescriptor(file, lowestFreeDescriptor(argument));
    case FILE_CONTROLS.F_GETFD:
      return isInherited(descriptor) ? 0 : FD_CLOEXEC;
    case FILE_CONTROLS.F_SETFD:
      setInherited(descriptor, (argument & FD_CLOEXEC) === 0);
      return 0;
    case FILE_CONTROLS.F_GETFL:
      return file.flags & ~(O_CREAT | O_EXCL | O_TRUNC);
    case FILE_CONTROLS.F_SETFL:
      file.flags = (file.flags & ~O_NONBLOCK) | (argument & O_NONBLOCK);
      return 0;
    default:
      return request > 0 && request <= LAST_FILE_CONTROL ? -ENOSYS : -EINVAL;
  }
}

export function fcntl(handle: Value, request: Value, argument: Value): Value {
  const stream = streamOf(handleGlob(handle), "fcntl");
  if (stream?.file === undefined || stream.memory !== undefined) return setErrno(EBADF);
  const result = control(stream.descriptor, stream.file, integer(request), integer(argument));
  return succeeded(result) ? result || "0 but true" : undefined;
}

/** Linux's FIONREAD, FIONCLEX and FIOCLEX, which any file would answer. */
const FILE_REQUESTS = [0x541b, 0x5450, 0x5451];
/** FIONBIO on Linux and on Windows, where it is the only way to keep a socket from blocking. */
const SETS_NON_BLOCKING = [0x5421, 0x8004667e];

/** No request can be passed on. One that perl could make fails as not implemented. */
export function ioctl(handle: Value, request?: Value, argument?: Value): Value {
  const file = streamOf(handleGlob(handle), "ioctl")?.file;
  if (file !== undefined && SETS_NON_BLOCKING.includes(integer(request))) {
    // Old programs pass a reference, which perl takes for the address of something that is not 0.
    const isSet = typeof argument === "string" ? /[^\0]/.test(argument.slice(0, 4)) : true;
    file.flags = (file.flags & ~O_NONBLOCK) | (isSet ? O_NONBLOCK : 0);
    return "0 but true";
  }
  return (
    file &&
    setErrno(file.isTerminal() || FILE_REQUESTS.includes(integer(request)) ? ENOSYS : ENOTTY)
  );
}
