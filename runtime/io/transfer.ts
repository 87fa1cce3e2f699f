// Reading and writing by count.
import {
  advanceCharacters,
  charsOf,
  countCharacters,
  fail,
  type Glob,
  integer,
  isWide,
  mainGlob,
  type PerlString,
  SCALAR,
  type Scalar,
  str,
  stringify,
  Text,
  type Value,
} from "../core/index.ts";
import { EBADF } from "../host/errno.ts";
import { setErrno, succeeded } from "../os/errno.ts";
import { callTied, findIo, handleGlob, reportUnusable } from "./handle.ts";
import { decodeInput } from "./read-line.ts";
import type { Stream } from "./stream.ts";
import { takeBytes, takeCharacters } from "./take.ts";

const LARGEST_SYSREAD = 1 << 26;

function take(stream: Stream, count: number): PerlString | undefined {
  stream.startReading();
  const bytes = stream.utf8 ? takeCharacters(stream, count) : takeBytes(stream, count);
  if (bytes === "" && stream.error !== 0) return setErrno(stream.error);
  return stream.utf8 ? decodeInput(bytes) : bytes;
}

function takeDirectly(stream: Stream, count: number): string | undefined {
  if (stream.utf8) fail("sysread() isn't allowed on :utf8 handles");
  if (stream.memory !== undefined) return setErrno(EBADF);
  const bytes = stream.readDirectly(Math.min(count, LARGEST_SYSREAD));
  return succeeded(bytes) ? bytes : undefined;
}

/** The first `offset` characters of a buffer, padded with NULs. */
function prefixOf(buffer: PerlString, offset: number): string {
  const start = offset < 0 ? buffer.length + offset : offset;
  if (start < 0) fail("Offset outside string");
  const chars = charsOf(buffer);
  if (start >= buffer.length) return chars + "\0".repeat(start - buffer.length);
  return chars.slice(0, typeof buffer === "string" ? start : advanceCharacters(chars, 0, start));
}

function readInto(
  op: "read" | "sysread",
  glob: Glob,
  target: Scalar,
  length: Value,
  rest: Value[],
): Value {
  const io = findIo(glob);
  if (io?.tiedTo !== undefined) return callTied(io, "READ", [target, length, ...rest], SCALAR);
  const old = stringify(target.get() ?? target.set(""));
  const count = integer(length, op, 2);
  if (count < 0) fail("Negative length");
  if (io === undefined || !io.canRead) return reportUnusable(glob, op);
  const prefix = rest.length === 0 ? "" : prefixOf(old, integer(rest[0], op, 3));
  const data = (op === "read" ? take : takeDirectly)(io.stream!, count);
  if (data === undefined) return undefined;
  const chars = prefix + charsOf(data);
  target.set(
    data instanceof Text || (old instanceof Text && prefix !== "") ? new Text(chars) : chars,
  );
  return typeof data === "string" ? data.length : countCharacters(data.chars);
}

export function read(handle: Value, target: Scalar, length: Value, ...offset: Value[]): Value {
  return readInto("read", handleGlob(handle), target, length, offset);
}

export function sysread(handle: Value, target: Scalar, length: Value, ...offset: Value[]): Value {
  return readInto("sysread", handleGlob(handle), target, length, offset);
}

export function getc(...operands: Value[]): Value {
  const glob = operands.length === 0 ? mainGlob("STDIN") : handleGlob(operands[0]);
  const io = findIo(glob);
  if (io?.tiedTo !== undefined) return callTied(io, "GETC", [], SCALAR);
  if (io === undefined || !io.canRead) return reportUnusable(glob, "getc");
  const character = take(io.stream!, 1);
  return character?.length ? character : undefined;
}

/** The bounds are a length, then an offset. */
export function syswrite(handle: Value, data: Value, ...bounds: Value[]): Value {
  const glob = handleGlob(handle);
  const io = findIo(glob);
  if (io?.tiedTo !== undefined)
    return callTied(
      io,
      "WRITE",
      [data, ...(bounds.length > 0 ? bounds : [stringify(data).length])],
      SCALAR,
    );
  if (io === undefined || !io.canWrite) return reportUnusable(glob, "syswrite");
  const stream = io.stream!;
  if (stream.memory !== undefined) return setErrno(EBADF);
  if (stream.utf8) fail("syswrite() isn't allowed on :utf8 handles");
  const bytes = str(data, "syswrite", 1);
  if (typeof data !== "string" && isWide(bytes)) fail("Wide character in syswrite");
  const length = bounds.length > 0 ? integer(bounds[0], "syswrite", 2) : bytes.length;
  if (length < 0) fail("Negative length");
  const offset = integer(bounds[1]);
  if (Math.abs(offset) > bytes.length) fail("Offset outside string");
  const start = offset < 0 ? bytes.length + offset : offset;
  const count = stream.writeDirectly(bytes.slice(start, start + length));
  return count < 0 ? undefined : count;
}
