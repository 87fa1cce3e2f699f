// `<HANDLE>`
import {
  callCode,
  decodeUtf8,
  detached,
  encodeUtf8,
  fail,
  type Glob,
  integer,
  isWide,
  iteratorOf,
  LIST,
  mainGlob,
  narrowText,
  SCALAR,
  ScalarRef,
  state,
  str,
  Text,
  type Value,
  warnIf,
} from "../core/index.ts";
import { openNextArgument } from "./argv.ts";
import {
  callTied,
  findIo,
  handleGlob,
  handles,
  type Io,
  ioOf,
  reportUnusable,
  separators,
} from "./handle.ts";
import { inputMemory, type Stream } from "./stream.ts";
import { takeBytes, takeCharacters } from "./take.ts";
import { replaceMalformed } from "./utf8-input.ts";

function describeInput(): string {
  const glob = handles.lastRead;
  const lines = glob && findIo(glob)?.lines;
  if (!lines) return "";
  const unit = separators().input.scalar.get() === "\n" ? "line" : "chunk";
  return `, <${isArgv(glob) ? "" : glob.name}> ${unit} ${lines}`;
}

/** Makes a handle the one that `$.` and error messages describe. */
export function noteRead(glob: Glob): void {
  handles.lastRead = glob;
  state.describeInput = describeInput;
}

let argvGlob: Glob | undefined;

export function isArgv(glob: Glob): boolean {
  return glob.slots === (argvGlob ??= mainGlob("ARGV")).slots;
}

function takeThrough(stream: Stream, separator: string): string | undefined {
  let head = "";
  for (;;) {
    const { buffer, offset } = stream;
    const found = buffer.indexOf(separator, offset);
    if (found >= 0) {
      stream.offset = found + separator.length;
      return head + buffer.slice(offset, stream.offset);
    }
    // What might be the start of the separator stays in the buffer.
    stream.offset = Math.max(offset, buffer.length - separator.length + 1);
    head += buffer.slice(offset, stream.offset);
    if (!stream.fill()) {
      head += stream.buffer.slice(stream.offset);
      stream.offset = stream.buffer.length;
      return head === "" ? undefined : head;
    }
  }
}

function skipNewlines(stream: Stream): void {
  while (
    (stream.offset < stream.buffer.length || stream.fill()) &&
    stream.buffer[stream.offset] === "\n"
  )
    stream.offset++;
}

function takeParagraph(stream: Stream): string | undefined {
  skipNewlines(stream);
  const paragraph = takeThrough(stream, "\n\n");
  if (paragraph?.endsWith("\n\n")) skipNewlines(stream);
  return paragraph;
}

function takeRecord(
  io: Io,
  stream: Stream,
  separator: Value,
  mayBeEmpty: boolean,
): string | undefined {
  if (separator === undefined) {
    const all = takeBytes(stream, Infinity);
    return all !== "" || (mayBeEmpty && !io.hasRead && stream.error === 0) ? all : undefined;
  }
  if (separator instanceof ScalarRef) {
    const take = stream.utf8 ? takeCharacters : takeBytes;
    return take(stream, integer(separator.cell.get())) || undefined;
  }
  const chars = str(separator);
  if (chars === "") return takeParagraph(stream);
  if (!stream.utf8 && isWide(chars)) fail("Wide character in $/");
  return takeThrough(stream, stream.utf8 ? encodeUtf8(chars) : chars);
}

/** Bytes from a `:utf8` handle as characters. One that is not UTF-8 stands for itself. */
export function decodeInput(bytes: string): Text {
  const chars = decodeUtf8(bytes);
  if (chars !== undefined)
    return new Text(chars, chars.length === bytes.length ? chars.length : -1);
  let warned = false;
  const repaired = replaceMalformed(bytes, false, (malformed) => {
    const hex = malformed.charCodeAt(0).toString(16).toUpperCase();
    if (!warned) warnIf("utf8", `utf8 "\\x${hex}" does not map to Unicode`);
    warned = true;
    return encodeUtf8(malformed);
  });
  return new Text(decodeUtf8(repaired)!);
}

function nextRecord(io: Io, mayBeEmpty: boolean): Value {
  const stream = io.stream!;
  stream.startReading();
  const separator = separators().input.slots.scalar.get();
  const { buffer, offset } = stream;
  // Nearly always a whole line is waiting in the buffer.
  const end = separator === "\n" ? buffer.indexOf("\n", offset) + 1 : 0;
  let record =
    end > 0
      ? buffer.slice(offset, (stream.offset = end))
      : takeRecord(io, stream, separator, mayBeEmpty);
  if (record === undefined) return undefined;
  if (inputMemory.copiesLines) record = detached(record, stream.buffer.length);
  io.lines++;
  io.hasRead = true;
  if (!stream.utf8) return record;
  return end > 0 && stream.isAscii(offset, end) ? narrowText(record) : decodeInput(record);
}

/** There is no record at hand: ARGV moves on to its next file, and a bad handle is reported. */
function recordAfterEnd(glob: Glob, doubleDiamond: boolean, mayBeEmpty: boolean): Value {
  if (!isArgv(glob)) return findIo(glob)?.canRead ? undefined : reportUnusable(glob, "readline");
  while (openNextArgument(glob, doubleDiamond)) {
    const record = nextRecord(ioOf(glob), mayBeEmpty);
    if (record !== undefined) return record;
  }
  return undefined;
}

/** In scalar context. `doubleDiamond` is for `<<>>`, which takes its arguments only as file names. */
export function readLine(handle: Value, doubleDiamond: boolean = false): Value {
  const overload = iteratorOf(handle);
  if (overload !== undefined) return callCode(overload, [handle, undefined, false], SCALAR);
  const glob = handleGlob(handle, "readline");
  const io = findIo(glob);
  if (handles.lastRead !== glob) noteRead(glob);
  if (io?.tiedTo !== undefined) return callTied(io, "READLINE", [], SCALAR);
  return (
    (io?.canRead ? nextRecord(io, true) : undefined) ?? recordAfterEnd(glob, doubleDiamond, true)
  );
}

/** In list context. */
export function readLines(handle: Value, doubleDiamond: boolean = false): Value[] {
  const overload = iteratorOf(handle);
  if (overload !== undefined) return callCode(overload, [handle, undefined, false], LIST);
  const glob = handleGlob(handle, "readline");
  noteRead(glob);
  if (findIo(glob)?.tiedTo !== undefined) return callTied(ioOf(glob), "READLINE", [], LIST);
  const records: Value[] = [];
  for (;;) {
    const io = findIo(glob);
    const record =
      (io?.canRead ? nextRecord(io, false) : undefined) ??
      recordAfterEnd(glob, doubleDiamond, false);
    if (record === undefined) return records;
    records.push(record);
  }
}
