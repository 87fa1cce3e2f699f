// Reading and writing by count.
import {
  charsOf,
  detached,
  fail,
  type Glob,
  integer,
  isWide,
  mainGlob,
  type PerlString,
  SCALAR,
  Scalar,
  str,
  stringify,
  type Value,
} from "../core/index.ts";
import { EBADF } from "../host/errno.ts";
import {
  checkStringLength,
  concatStrings,
  MAX_STRING_LENGTH,
  replacedPart,
} from "../ops/concat.ts";
import { piecesOf } from "../ops/growth.ts";
import { unitsBefore } from "../ops/offsets.ts";
import { setErrno, succeeded } from "../os/errno.ts";
import { callTied, findIo, handleGlob, reportUnusable } from "./handle.ts";
import { decodeInput } from "./read-line.ts";
import { inputMemory, type Stream } from "./stream.ts";
import { takeBytes, takeCharacters } from "./take.ts";

function take(stream: Stream, count: number): PerlString | undefined {
  stream.startReading();
  const taken = stream.utf8 ? takeCharacters(stream, count) : takeBytes(stream, count);
  const bytes = inputMemory.copiesLines ? detached(taken, stream.buffer.length) : taken;
  const error = stream.error || (count > 0 ? stream.readError : 0);
  if (bytes === "" && error !== 0) return setErrno(error);
  return stream.utf8 ? decodeInput(bytes) : bytes;
}

function takeDirectly(stream: Stream, count: number): string | undefined {
  if (stream.utf8) fail("sysread() isn't allowed on :utf8 handles");
  if (stream.memory !== undefined) return setErrno(EBADF);
  const bytes = stream.readDirectly(Math.min(count, MAX_STRING_LENGTH));
  return succeeded(bytes) ? bytes : undefined;
}

function startIn(buffer: PerlString, offset: number): number {
  const start = offset < 0 ? buffer.length + offset : offset;
  return start < 0 ? fail("Offset outside string") : start;
}

/** The first `start` characters of a buffer, padded with NULs, and then the data. */
function withDataAt(buffer: PerlString, start: number, data: PerlString): PerlString {
  if (start === 0) return data;
  checkStringLength(start - buffer.length);
  const kept = unitsBefore(buffer, Math.min(start, buffer.length));
  const more = concatStrings("\0".repeat(Math.max(start - buffer.length, 0)), data);
  return replacedPart(buffer, kept, charsOf(buffer).length, more);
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
  const start = rest.length === 0 ? 0 : startIn(old, integer(rest[0], op, 3));
  const data = (op === "read" ? take : takeDirectly)(io.stream!, count);
  if (data === undefined) return undefined;
  target.set(withDataAt(old, start, data));
  return data.length;
}

export function read(handle: Value, target: Scalar, length: Value, ...offset: Value[]): Value {
  return readInto("read", handleGlob(handle), target, length, offset);
}

export function sysread(handle: Value, target: Scalar, length: Value, ...offset: Value[]): Value {
  return readInto("sysread", handleGlob(handle), target, length, offset);
}

/** Perl keeps what a tied `getc` gave until the next one, so an object lives that long. */
let lastTiedCharacter: Scalar | undefined;

export function getc(...operands: Value[]): Value {
  const glob = operands.length === 0 ? mainGlob("STDIN") : handleGlob(operands[0]);
  const io = findIo(glob);
  if (io?.tiedTo !== undefined)
    return (lastTiedCharacter ??= new Scalar().own()).set(callTied(io, "GETC", [], SCALAR));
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
  const count = stream.writeDirectly(
    (piecesOf(bytes) ?? bytes).slice(start, Math.min(start + length, bytes.length)),
  );
  return count < 0 ? undefined : count;
}
