import {
  codePointAt,
  encodeUtf8,
  enter,
  Glob,
  globOf,
  hasHint,
  HINT_BYTES,
  isAscii,
  isWide,
  leave,
  localScalar,
  SCALAR,
  state,
  stringify,
  type Value,
  warnByDefault,
} from "../core/index.ts";
import { callTied, findIo, type Io, ownSeparator, reportUnusable, separators } from "./handle.ts";
import type { Stream } from "./stream.ts";

/** Non-characters, and the stand-ins for surrogates and for what lies beyond Unicode. */
const UNUSUAL = /[\ufdd0-\ufdef\ufffe\uffff\udffe\udfff\udb00-\udb3f]/;

function warnOfUnusual(chars: string, op: string): void {
  for (const character of chars) {
    const code = codePointAt(character, 0);
    const hex = code.toString(16).toUpperCase();
    if (code > 0x10ffff)
      warnByDefault(
        "non_unicode",
        `Code point 0x${hex} is not Unicode, may not be portable in ${op}`,
      );
    else if (code >= 0xd800 && code < 0xe000)
      warnByDefault("surrogate", `Unicode surrogate U+${hex} is illegal in UTF-8`);
    else if (/^FD[DE].$|FFF[EF]$/.test(hex))
      warnByDefault(
        "nonchar",
        `Unicode non-character U+${hex} is not recommended for open interchange in ${op}`,
      );
  }
}

/** Writes one value in the form that the stream takes. */
export function writeValue(stream: Stream, value: Value, op: string, operand?: number): void {
  const string = stringify(value, op, operand);
  if (typeof string === "string") return stream.write(string);
  const { chars } = string;
  if (stream.utf8 && UNUSUAL.test(chars)) warnOfUnusual(chars, op);
  if (stream.utf8 || isAscii(chars)) return stream.write(chars);
  const wantsBytes = hasHint(HINT_BYTES);
  if (!wantsBytes && !isWide(chars)) return stream.write(chars);
  if (!wantsBytes) warnByDefault("utf8", `Wide character in ${op}`);
  stream.write(encodeUtf8(chars));
}

export function outputGlob(handle: Value): Glob {
  return handle instanceof Glob && !state.overloadsDereference ? handle : globOf(handle);
}

export function finishOutput(io: Io, stream: Stream): Value {
  if (io.autoflush) stream.flush();
  return stream.error === 0 ? true : undefined;
}

function writeList(io: Io, values: readonly Value[], ending: Value, op: string): Value {
  const stream = io.stream!;
  const between = values.length > 1 ? separators().field.slots.scalar.get() : undefined;
  for (let index = 0; index < values.length; index++) {
    if (between !== undefined && index > 0) writeValue(stream, between, op);
    writeValue(stream, values[index], op, index);
  }
  if (ending !== undefined) writeValue(stream, ending, op);
  return finishOutput(io, stream);
}

export function print(handle: Value, values: readonly Value[]): Value {
  const glob = outputGlob(handle);
  const io = findIo(glob);
  if (io?.tiedTo !== undefined) return callTied(io, "PRINT", values, SCALAR);
  if (io === undefined || !io.canWrite) return reportUnusable(glob, "print");
  return writeList(io, values, ownSeparator.output?.get(), "print");
}

function sayToTied(io: Io, values: readonly Value[]): Value {
  const scope = enter();
  localScalar(separators().output, true).set("\n");
  const result = callTied(io, "PRINT", values, SCALAR);
  leave(scope);
  return result;
}

export function say(handle: Value, values: readonly Value[]): Value {
  const glob = outputGlob(handle);
  const io = findIo(glob);
  if (io?.tiedTo !== undefined) return sayToTied(io, values);
  if (io === undefined || !io.canWrite) return reportUnusable(glob, "say");
  return writeList(io, values, "\n", "say");
}
