// DBI's trace: its settings, where it goes, and the lines that describe a handle.
import {
  callMethodNamed,
  globNamed,
  heldGlob,
  integer,
  looksLikeNumber,
  mainGlob,
  newScalarRef,
  PerlHash,
  placeAt,
  Referent,
  release,
  retain,
  SCALAR,
  state,
  str,
  truthy,
  type Value,
  warnText,
} from "../../core/index.ts";
import { callingPackage, frameAbove } from "../../builtins/caller.ts";
import * as host from "../../host/index.ts";
import { asHandle, findIo, Io, vivifyHandle } from "../../io/handle.ts";
import { open } from "../../io/open.ts";
import { addressOf, DEFAULT_LONG_READ_LENGTH, FLAG, type Handle, isExiting } from "./handle.ts";
import { neat } from "./neat.ts";

/** A setting has the level in these bits, and flags in the others. */
export const LEVEL = 0xf;

export const tracing: { setting: number; output: Io | undefined } = {
  setting: 0,
  output: undefined,
};

export function traceLevel(): number {
  return tracing.setting & LEVEL;
}

export function log(text: string): void {
  const stream = (tracing.output ?? findIo(mainGlob("STDERR")))?.stream;
  stream?.write(text);
  stream?.flush();
}

/** Null if it cannot be used, and undefined for standard error. */
function outputFor(file: Value): Io | undefined | null {
  if (file instanceof Referent || heldGlob(file) !== undefined) {
    const glob = asHandle(file);
    const io = glob && findIo(glob);
    if (io?.stream !== undefined && io.canWrite) return io;
    warnText(`DBI trace filehandle ${file instanceof Referent ? "" : "from GLOB "}is not valid`);
    return null;
  }
  const name = str(file ?? "STDERR");
  if (name === "STDERR" || name === "*main::STDERR") return undefined;
  if (name === "STDOUT") return findIo(mainGlob(name));
  const glob = vivifyHandle(newScalarRef().cell, "$trace");
  if (truthy(open(glob, [">>", file]))) return findIo(glob);
  warnText(`Can't open trace file ${name}: ${str(mainGlob("!").scalar.get())}`);
  return null;
}

export function setTraceFile(file: Value): void {
  const output = outputFor(file);
  if (output === null) return;
  retain(output);
  release(tracing.output);
  tracing.output = output;
}

function parseSetting(invocant: Value, setting: Value): number {
  if (setting === undefined) return tracing.setting;
  if (!truthy(setting) || looksLikeNumber(setting)) return integer(setting) | 0;
  return integer(callMethodNamed("parse_trace_flags", [invocant, setting], SCALAR)) | 0;
}

function describeSetting(setting: number): string {
  return `0x${((setting & 0xff0fff00) >>> 0).toString(16)}/${setting & LEVEL}`;
}

function announce(before: string, after: string): void {
  const version = str(globNamed("DBI::XS_VERSION").scalar.get());
  log(`    ${before}DBI ${version}-nothread${after}\n`);
  if (!truthy(mainGlob("\x17").scalar.get()))
    log("    Note: perl is running without the recommended perl -w option\n");
}

/** `$h->trace`. `files` has the file, if one was given. */
export function traceHandle(handle: Handle, wanted: Value, files: Value[]): number {
  const old = tracing.setting;
  const setting = parseSetting(handle.inner, wanted);
  files.forEach(setTraceFile);
  if (setting === old) return old;
  if (setting & LEVEL)
    announce(
      `${neat(handle.inner)} trace level set to ${describeSetting(setting)} (DBI @ ${describeSetting(old)}) in `,
      ` (pid ${host.processId()})`,
    );
  handle.inner.set("TraceLevel", (handle.traceSetting = setting));
  return old;
}

/** `DBI->trace` */
export function traceAll(className: Value, wanted: Value, files: Value[]): number {
  const old = tracing.setting;
  const setting = parseSetting(className, wanted);
  if (setting !== 0) files.forEach(setTraceFile);
  if (setting !== old && setting & LEVEL)
    announce(
      "",
      ` default trace level set to ${describeSetting(setting)} (pid ${host.processId()} pi 0) at ${whereCalled({ line: true, caller: true })}`,
    );
  if (setting !== old) globNamed("DBI::dbi_debug").scalar.set((tracing.setting = setting));
  if (setting === 0) files.forEach(setTraceFile);
  return old;
}

/** The position of the innermost call from outside DBI and its drivers. */
function outsideCall(): number | undefined {
  for (let frame = frameAbove(state.frame, 1); frame; frame = frameAbove(frame, 1))
    if (!/^DB[DI](?:::|$)/.test(callingPackage(frame))) return frame.position;
  return undefined;
}

export function whereCalled(
  shows: { line?: boolean; caller?: boolean; path?: boolean },
  prefix: string = "",
): string {
  const describe = (position: number): string => {
    const { pragmas, line } = placeAt(position);
    const file = shows.path ? pragmas.file : pragmas.file.replace(/^.*[\\/]/, "");
    return prefix + file + (shows.line ? ` line ${line}` : "");
  };
  const via = shows.caller ? outsideCall() : undefined;
  const place = describe(state.position) + (via === undefined ? "" : ` via ${describe(via)}`);
  return (placeAt().line === 0 ? "" : place) + (isExiting() ? " during global destruction" : "");
}

export function dumpHandle(handle: Handle, title: string, showsAttributes: boolean): void {
  const { type, inner, longReadLength } = handle;
  const flags = Object.entries(FLAG).filter(
    ([name, bit]) => handle.has(bit) && !/Executed|InactiveDestroy/.test(name),
  );
  const lines = [
    `FLAGS 0x${handle.flags.toString(16)}: ${flags.map(([name]) => `${name} `).join("")}`,
  ];
  if (handle.err.get() !== undefined)
    lines.push(`ERR ${neat(handle.err.get())}`, `ERRSTR ${neat(handle.errstr.get())}`);
  lines.push(`PARENT ${neat(handle.parent?.inner)}`);
  lines.push(`KIDS ${handle.kids} (${handle.activeKids} Active)`);
  if (handle.privateData !== undefined) lines.push(`IMP_DATA ${neat(handle.privateData)}`);
  if (longReadLength !== DEFAULT_LONG_READ_LENGTH) lines.push(`LongReadLen ${longReadLength}`);
  if (type === "st")
    lines.push(`NUM_OF_FIELDS ${handle.fieldCount}`, `NUM_OF_PARAMS ${handle.parameterCount}`);
  const cached = inner.get("CachedKids");
  if (cached instanceof PerlHash) lines.push(`CachedKids ${cached.size}`);
  const key = type === "st" ? "Statement" : "Name";
  if (showsAttributes) {
    const show = (name: Value): string => `  '${str(name)}' => ${neat(inner.get(name))}`;
    lines.push("cached attributes:", ...inner.keys().map(show));
  } else if (type !== "dr" && inner.get(key) !== undefined) {
    lines.push(`${key} ${neat(inner.get(key))}`);
  }
  const addresses = `${addressOf(handle.outer)}, com ${addressOf(inner)}`;
  log(`    ${title} (${type}h ${addresses}, imp ${handle.implementor.name}):\n`);
  log(lines.map((line) => `       ${line}\n`).join(""));
}
