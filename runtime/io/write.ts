// `write`: running a format, and breaking its output into pages.
import {
  type Format,
  callCode,
  charsOf,
  type Code,
  fail,
  findGlob,
  fromChars,
  type Glob,
  keep,
  mainGlob,
  type PerlString,
  str,
  stringify,
  Text,
  type Value,
  VOID,
  warnIf,
} from "../core/index.ts";
import { findIo, handleGlob, type Io, makeSelected, reportUnusable, selected } from "./handle.ts";
import { finishOutput, writeValue } from "./print.ts";

function formatNamed(name: string, glob: Glob): Code | undefined {
  return (
    (findGlob(name) ?? glob.home?.globs.get(name))?.slots.format ??
    glob.home?.globs.get(name)?.slots.format
  );
}

/** Runs a format, and takes what it and earlier calls of `formline` have accumulated. */
function run(format: Code, glob: Glob): PerlString {
  // A format sees `$%` and its kin of the handle that it is written to.
  const outer = keep(selected());
  makeSelected(glob);
  try {
    callCode((format as Format).lines, [], VOID);
  } finally {
    makeSelected(outer);
  }
  const accumulator = mainGlob("\x01").scalar;
  const output = stringify(accumulator.get());
  accumulator.set("");
  return output;
}

function linesOf(output: PerlString): string[] {
  return charsOf(output).match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function topFormat(glob: Glob, io: Io): Code | undefined {
  const { page } = io;
  if (page.topName !== undefined) {
    const name = str(page.topName);
    return formatNamed(name, glob) ?? fail(`Undefined top format "${name}" called`);
  }
  const name = [`${glob.name}_TOP`, "top"].find((candidate) => formatNamed(candidate, glob));
  if (name === undefined) return undefined;
  page.topName = fromChars(name);
  return formatNamed(name, glob);
}

export function write(...operands: Value[]): Value {
  const glob = operands.length === 0 ? selected() : handleGlob(operands[0]);
  const io = findIo(glob);
  if (io === undefined) return false;
  const { page } = io;
  const name = page.formatName === undefined ? glob.name : str(page.formatName);
  const format = page.formatName === undefined ? glob.slots.format : formatNamed(name, glob);
  const body = run(format ?? fail(`Undefined format "${name}" called`), glob);
  if (!io.canWrite) return reportUnusable(glob, "write") ?? false;
  const stream = io.stream!;
  const lines = linesOf(body);
  const emit = (count: number): void => {
    const chars = lines.splice(0, count).join("");
    writeValue(stream, body instanceof Text ? new Text(chars) : chars, "write");
    page.linesLeft -= count;
  };
  for (let isFresh = false; page.linesLeft < lines.length; isFresh = true) {
    const top = topFormat(glob, io);
    if (top === undefined) {
      page.linesLeft = page.length;
      break;
    }
    // A record that is longer than a page is split.
    if (isFresh && page.linesLeft <= 0) break;
    if (isFresh) emit(page.linesLeft);
    if (page.number > 0) writeValue(stream, mainGlob("\f").scalar.get(), "write");
    page.number++;
    page.linesLeft = page.length;
    const heading = run(top, glob);
    writeValue(stream, heading, "write");
    page.linesLeft -= linesOf(heading).length;
  }
  emit(lines.length);
  if (page.linesLeft < 0) warnIf("io", "page overflow");
  page.linesLeft = Math.max(page.linesLeft, 0);
  return finishOutput(io, stream) ?? false;
}
