// The builtins that work on sockets.
import {
  fail,
  type Glob,
  globOf,
  integer,
  isWide,
  type Scalar,
  str,
  type Value,
  warnIf,
} from "../../core/index.ts";
import { littleEndian } from "../../host/addresses.ts";
import { EBADF, ENOSYS, ENOTSOCK, EOPNOTSUPP, EPIPE } from "../../host/errno.ts";
import * as host from "../../host/index.ts";
import { type HostSocket, MSG_NOSIGNAL } from "../../host/socket-types.ts";
import { O_NONBLOCK, O_RDWR, S_IFMT, S_IFSOCK, type Status } from "../../host/types.ts";
import { setErrno, succeeded } from "../../os/errno.ts";
import { deliverSignal } from "../../os/signal-delivery.ts";
import { findIo, handleGlob, ioOf } from "../handle.ts";
import { reopen, streamFor } from "../open.ts";
import { findForking } from "../fork.ts";
import { SocketFile } from "./socket-file.ts";

/** The bits of a type that are no flags, as `SOCK_NONBLOCK` and `SOCK_CLOEXEC` are. */
const TYPE_BITS = 0xf;

/** The socket of a handle. Of any other, this complains. */
function socketOf(handle: Value, op: string): SocketFile | undefined {
  const glob = handleGlob(handle);
  const io = findIo(glob);
  if (io?.stream === undefined) {
    const condition = io?.wasClosed ? "closed" : "unopened";
    warnIf(condition, `${op}() on ${condition} socket${glob.name && " "}${glob.name}`);
    return setErrno(EBADF);
  }
  const { file, memory } = io.stream;
  if (file instanceof SocketFile) return file;
  if (memory !== undefined) return setErrno(EBADF);
  // A socket that the process was started with can only be read and written.
  const status = file?.stat();
  const isSocket = typeof status === "object" && (status.mode & S_IFMT) === S_IFSOCK;
  return setErrno(isSocket ? EOPNOTSUPP : ENOTSOCK);
}

function bytesOf(value: Value, op: string, operand: number): string {
  const bytes = str(value, op, operand);
  return typeof value !== "string" && isWide(bytes) ? fail(`Wide character in ${op}`) : bytes;
}

/** What most of these give: true, or undef with `$!` set. */
function outcome(status: Status | undefined): Value {
  return (status !== undefined && succeeded(status)) || undefined;
}

function text(result: string | Status | undefined): Value {
  return succeeded(result) ? result : undefined;
}

function attach(glob: Glob, file: SocketFile): void {
  ioOf(glob).close(false);
  // On Windows a stream would otherwise translate line ends.
  reopen(glob, O_RDWR, [{ name: "raw" }], () => streamFor(file));
}

function openIn(
  op: string,
  handles: Value[],
  operands: Value[],
  open: (family: number, type: number, protocol: number) => HostSocket | HostSocket[] | Status,
): Value {
  findForking()?.prepareSockets();
  const globs = handles.map((handle) => globOf(handle));
  const [family, type, protocol] = operands.map((each, at) =>
    integer(each, op, handles.length + at),
  );
  for (const glob of globs) ioOf(glob).close(false);
  const opened = open(family, type & TYPE_BITS, protocol);
  if (opened === -ENOSYS) fail(`${op} is not supported by pl2js in a browser or a function`);
  if (!succeeded(opened)) return undefined;
  [opened].flat().forEach((socket, at) => {
    const file = new SocketFile(socket, type & TYPE_BITS);
    file.flags |= type & O_NONBLOCK;
    attach(globs[at], file);
  });
  return true;
}

export function socket(handle: Value, family: Value, type: Value, protocol: Value): Value {
  return openIn("socket", [handle], [family, type, protocol], host.openSocket);
}

export function socketpair(
  first: Value,
  second: Value,
  family: Value,
  type: Value,
  protocol: Value,
): Value {
  return openIn("socketpair", [first, second], [family, type, protocol], host.openSocketPair);
}

export function bind(handle: Value, address: Value): Value {
  return outcome(socketOf(handle, "bind")?.socket.bind(str(address, "bind", 1)));
}

export function listen(handle: Value, backlog: Value): Value {
  return outcome(socketOf(handle, "listen")?.socket.listen(integer(backlog, "listen", 1)));
}

export function connect(handle: Value, address: Value): Value {
  return outcome(socketOf(handle, "connect")?.connect(str(address, "connect", 1)));
}

export function accept(handle: Value, listener: Value): Value {
  const glob = globOf(handle);
  const accepted = socketOf(listener, "accept")?.accept();
  if (accepted === undefined || !succeeded(accepted)) return undefined;
  attach(glob, accepted[0]);
  return accepted[1];
}

export function shutdown(handle: Value, how: Value): Value {
  const file = socketOf(handle, "shutdown");
  if (file === undefined) return findIo(handleGlob(handle))?.stream && 0;
  return Number(succeeded(file.socket.shutdown(integer(how, "shutdown", 1))));
}

export function getsockname(handle: Value): Value {
  return text(socketOf(handle, "getsockname")?.socket.localAddress());
}

export function getpeername(handle: Value): Value {
  return text(socketOf(handle, "getpeername")?.socket.peerAddress());
}

export function getsockopt(handle: Value, level: Value, name: Value): Value {
  const op = "getsockopt";
  return text(socketOf(handle, op)?.getOption(integer(level, op, 1), integer(name, op, 2)));
}

/** A string is the option's bytes, and a number stands for an `int`. */
export function setsockopt(handle: Value, level: Value, name: Value, value: Value): Value {
  const op = "setsockopt";
  const isString = typeof value === "string" || typeof value === "object";
  const bytes = isString ? bytesOf(value, op, 3) : littleEndian(integer(value, op, 3));
  return outcome(
    socketOf(handle, op)?.setOption(integer(level, op, 1), integer(name, op, 2), bytes),
  );
}

function refuseCharacters(handle: Value, op: string): void {
  if (findIo(handleGlob(handle))?.stream?.utf8) fail(`${op}() isn't allowed on :utf8 handles`);
}

export function send(handle: Value, message: Value, flags: Value, ...to: Value[]): Value {
  refuseCharacters(handle, "send");
  const file = socketOf(handle, "send");
  if (file === undefined) return undefined;
  const bits = integer(flags, "send", 2);
  const address = to.length === 0 ? "" : str(to[0], "send", 3);
  const count = file.send(bytesOf(message, "send", 1), bits, address || undefined);
  if (count === -EPIPE && (bits & MSG_NOSIGNAL) === 0) deliverSignal("PIPE");
  return succeeded(count) ? count : undefined;
}

export function recv(handle: Value, target: Scalar, length: Value, flags: Value): Value {
  if (target.get() === undefined) target.set("");
  const count = integer(length, "recv", 2);
  if (count < 0) fail("Negative length");
  refuseCharacters(handle, "recv");
  const received = socketOf(handle, "recv")?.receive(count, integer(flags, "recv", 3));
  if (received === undefined || !succeeded(received)) return undefined;
  target.set(received[0]);
  return received[1];
}
