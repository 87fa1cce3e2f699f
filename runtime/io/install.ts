// Start-up and shut-down: the standard handles, and the variables that describe handles.
import {
  catchDie,
  defineSpecialVariables,
  fail,
  fromChars,
  type Glob,
  handleClass,
  HINT_LOCALIZE_HH,
  integer,
  keep,
  mainGlob,
  ref,
  Referent,
  ScalarRef,
  str,
  type Value,
  VOID,
  warningSettings,
} from "../core/index.ts";
import * as host from "../host/index.ts";
import { osState } from "../os/errno.ts";
import { errorMessage } from "../os/error-messages.ts";
import { makeMagic, processVariables } from "../os/variables.ts";
import { compiling, hintHash } from "../core/compiling.ts";
import { moduleHook } from "../core/module-hook.ts";
import { addDescriptor } from "./descriptors.ts";
import { callTied, findIo, handles, ioOf, ownSeparator, type Page, selected } from "./handle.ts";
import { installLayerSubs } from "./layer-subs.ts";
import { writeValue } from "./print.ts";
import { flushStreams, openStreams, Stream } from "./stream.ts";

function checkRecordSeparator(value: Value): void {
  if (!(value instanceof Referent)) return;
  if (!(value instanceof ScalarRef) || value.kind() === "REF") {
    const kind = value.stash === undefined ? str(ref(value)) : value.kind();
    fail(`Setting $/ to a${/^[AO]/.test(kind) ? "n" : ""} ${kind} reference is forbidden`);
  }
  const size = integer(value.cell.get());
  if (size <= 0)
    fail(`Setting $/ to a reference to ${size < 0 ? "a negative integer" : "zero"} is forbidden`);
}

function defineRecordSeparator({ scalar }: Glob): void {
  scalar.set("\n");
  scalar.extend().magic = {
    get: (cell) => cell.raw,
    set(value, cell): void {
      checkRecordSeparator(value);
      cell.store(value);
    },
  };
}

/** `print` uses this very variable, and not one that `for $\ (...)` has put in its place. */
function defineOutputSeparator({ scalar }: Glob): void {
  ownSeparator.output = scalar.own();
  scalar.extend().magic = { get: (cell) => cell.raw, set: (value, cell) => cell.store(value) };
}

function defineLineNumber(glob: Glob): void {
  // With no handle to describe, `$.` keeps the value that it was last seen to have.
  let last: Value;
  makeMagic(
    glob,
    () => (last = (handles.lastRead && findIo(handles.lastRead)?.lines) ?? last),
    (value) => {
      last = value;
      if (handles.lastRead && value !== undefined) ioOf(handles.lastRead).lines = integer(value);
    },
  );
  glob.scalar.extras!.magic!.localize = (): (() => void) => {
    // `local $.` saves which handle was last read, not its count.
    const { lastRead } = handles;
    const io = lastRead && findIo(lastRead);
    return () => (handles.lastRead = io?.stream === undefined ? undefined : lastRead);
  };
}

function setAutoflush(value: Value): void {
  const io = ioOf(selected());
  io.autoflush = integer(value) !== 0;
  if (io.autoflush) io.stream?.flush();
}

function page(): Page {
  return ioOf(selected()).page;
}

function definePageNumber(glob: Glob, field: "length" | "linesLeft" | "number"): void {
  makeMagic(
    glob,
    () => page()[field],
    (value) => {
      page()[field] = field === "linesLeft" ? Math.max(integer(value), 0) : integer(value);
    },
  );
}

function defineFormatName(glob: Glob, field: "formatName" | "topName", suffix: string): void {
  makeMagic(
    glob,
    () => page()[field] ?? fromChars(selected().name + suffix),
    (value) => (page()[field] = fromChars(str(value))),
  );
}

/** `${^OPEN}` lives in `%^H`, which makes it lexical. */
function defineDefaultLayers(glob: Glob): void {
  const keys = ["open<", "open>"];
  const get = (): Value =>
    hintHash().exists(keys[0]) ? keys.map((key) => str(hintHash().get(key))).join("\0") : undefined;
  makeMagic(glob, get, (value) => {
    compiling.hints |= HINT_LOCALIZE_HH;
    keys.forEach((key, index) => {
      if (value === undefined) hintHash().delete(key);
      else hintHash().set(key, str(value).split("\0")[index] ?? "");
    });
  });
}

function handleVariables(glob: Glob): void {
  switch (glob.name) {
    case "ARGV":
      return void ioOf(glob);
    case "/":
      return defineRecordSeparator(glob);
    case "\\":
      return defineOutputSeparator(glob);
    case ".":
      return defineLineNumber(glob);
    case "|":
      return makeMagic(glob, () => Number(ioOf(selected()).autoflush), setAutoflush);
    case "\x0cAST_FH":
      return makeMagic(glob, () => keep(handles.lastRead));
    case "\x0fPEN":
      return defineDefaultLayers(glob);
    case "~":
      return defineFormatName(glob, "formatName", "");
    case "^":
      return defineFormatName(glob, "topName", "_TOP");
    case "=":
      return definePageNumber(glob, "length");
    case "-":
      return definePageNumber(glob, "linesLeft");
    case "%":
      return definePageNumber(glob, "number");
    case ":":
      return void glob.scalar.set(" \n-");
    case "\x0c":
      return void glob.scalar.set("\f");
    case "\x01":
      return void glob.scalar.set("");
  }
}

/** Writes a warning, or the message of a `die`, wherever STDERR now leads. */
export function writeToStderr(message: Value, op: string = "warn"): void {
  const io = findIo(mainGlob("STDERR"));
  if (io?.tiedTo !== undefined) return void callTied(io, "PRINT", [message], VOID);
  if (io === undefined || !io.canWrite) return;
  writeValue(io.stream!, message, op);
  io.stream?.flush();
}

export function installIo(): void {
  if (handles.selected !== undefined) return;
  ["STDIN", "STDOUT", "STDERR"].forEach((name, descriptor) => {
    const io = ioOf(mainGlob(name));
    addDescriptor(host.standardFile(descriptor)!, descriptor);
    io.attach(new Stream(descriptor), descriptor === 0, descriptor !== 0);
    io.name = name;
    mainGlob(name.toLowerCase()).setIo(io);
  });
  handles.selected = mainGlob("STDOUT");
  handles.selected.owners++;
  osState.startTime = Math.floor(Date.now() / 1000);
  warningSettings.write = writeToStderr;
  handleClass.load = (): void => void moduleHook.loadNative("IO/File.pm");
  installLayerSubs();
  defineSpecialVariables(handleVariables);
  defineSpecialVariables(processVariables);
}

/** Writes out what every handle holds. False, after saying so, if standard output lost data. */
export function flushAll(): boolean {
  const output = [...openStreams].find((stream) => stream.descriptor === 1);
  const flushed = output?.flush() ?? true;
  if (!flushed) writeToStderr(`Unable to flush stdout: ${errorMessage(osState.errno)}\n`);
  flushStreams();
  return flushed;
}

/** What must be finished when the program ends, given whether it ends well. */
export const exitActions = /* @__PURE__ */ new Set<(succeeded: boolean) => void>();

/** Ends all I/O, as perl does on exit: gives the exit status, which lost output makes 1. */
export function finishIo(status: number): number {
  let isComplete = flushAll();
  for (const action of exitActions) {
    const death = catchDie(() => action(status === 0));
    if (death !== undefined) writeToStderr(death.value);
    isComplete &&= death === undefined;
  }
  return isComplete ? status : status || 1;
}
