// Where a handle is in its file.
import { type Glob, integer, mainGlob, SCALAR, type Value, warnIf } from "../core/index.ts";
import { EBADF } from "../host/errno.ts";
import { setErrno, succeeded } from "../os/errno.ts";
import { openNextArgument } from "./argv.ts";
import { callTied, findIo, handleGlob, handles, ioOf, streamOf } from "./handle.ts";
import { noteRead } from "./read-line.ts";
import { isAtEnd } from "./take.ts";

function operandOrLastRead(operands: Value[]): Glob | undefined {
  if (operands.length > 0) noteRead(handleGlob(operands[0]));
  return handles.lastRead;
}

/** `eof` and `eof HANDLE` */
export function eof(...operands: Value[]): Value {
  const glob = operandOrLastRead(operands);
  const io = glob && findIo(glob);
  if (io?.tiedTo !== undefined) return callTied(io, "EOF", [operands.length], SCALAR);
  if (io?.stream === undefined) return true;
  if (!io.canRead) warnIf("io", `Filehandle ${glob!.name} opened only for output`);
  return !io.canRead || isAtEnd(io.stream);
}

/** `eof()`: whether the last of the files in @ARGV has ended. */
export function eofAll(): Value {
  const glob = mainGlob("ARGV");
  const io = ioOf(glob);
  noteRead(glob);
  if (io.tiedTo !== undefined) return callTied(io, "EOF", [2], SCALAR);
  if (io.stream === undefined && !openNextArgument(glob, false)) return true;
  while (isAtEnd(io.stream!))
    if (glob.array.length === 0 || !openNextArgument(glob, false)) return true;
  return false;
}

export function tell(...operands: Value[]): Value {
  const glob = operandOrLastRead(operands);
  if (glob === undefined) return setErrno(EBADF) ?? -1;
  const io = ioOf(glob);
  if (io.tiedTo !== undefined) return callTied(io, "TELL", [], SCALAR);
  const position = streamOf(glob, "tell")?.tell() ?? -EBADF;
  return succeeded(position) ? position : -1;
}

export function seek(handle: Value, offset: Value, whence: Value): Value {
  const glob = operandOrLastRead([handle])!;
  const io = findIo(glob);
  if (io?.tiedTo !== undefined) return callTied(io, "SEEK", [offset, whence], SCALAR);
  const stream = streamOf(glob, "seek");
  return succeeded(stream?.seek(integer(offset, "seek", 1), integer(whence, "seek", 2)) ?? -EBADF);
}

export function sysseek(handle: Value, offset: Value, whence: Value): Value {
  const glob = operandOrLastRead([handle])!;
  const io = findIo(glob);
  if (io?.tiedTo !== undefined) return callTied(io, "SEEK", [offset, whence], SCALAR);
  const stream = streamOf(glob, "sysseek");
  const file = stream?.memory === undefined ? stream?.file : undefined;
  const position =
    file?.seek(integer(offset, "sysseek", 1), integer(whence, "sysseek", 2)) ?? -EBADF;
  return succeeded(position) ? position || "0 but true" : undefined;
}
