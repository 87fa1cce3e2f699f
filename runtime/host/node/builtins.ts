// Node's modules, loaded on first use: a static import of each costs start-up time.
import type * as FileSystem from "node:fs";
import { createRequire } from "node:module";
import { EACCES, EINVAL, errorNumbers } from "../errno.ts";
import type { Status } from "../types.ts";
import { withoutTuning } from "./tuning.ts";

export const isWindows = process.platform === "win32";

export function nodeModule<T>(name: string): T | undefined {
  return builtin<T>(name);
}

export function builtin<T>(name: string): T {
  return withoutTuning(
    () => (process.getBuiltinModule ?? createRequire(process.execPath))(name) as T,
  );
}

let fileSystem: typeof FileSystem | undefined;

export function fs(): typeof FileSystem {
  return (fileSystem ??= builtin<typeof FileSystem>("fs"));
}

export function statusOf(error: unknown): Status {
  const { code, info } = error as { code?: string; info?: { code?: string } };
  if (code === undefined) throw error;
  // The first is Node's `--permission`. The second is its name for Windows' "Access is denied".
  if (code === "ERR_ACCESS_DENIED" || (isWindows && code === "EPERM")) return -EACCES;
  return -(errorNumbers().get(code === "EOF" ? "EPIPE" : (info?.code ?? code)) ?? EINVAL);
}

export function attempt<T>(action: () => T): T | Status {
  try {
    return action();
  } catch (error) {
    return statusOf(error);
  }
}

/**
 * Node's `realpathSync` looks at the last status that anyone asked for, and resolves no more links
 * if that was of a pipe. A later `import` through a link would then load a second copy of its module.
 */
export function statusBy<T extends FileSystem.Stats | undefined>(ask: () => T): T | Status {
  const status = attempt(ask);
  if (typeof status === "object" && (status.isFIFO() || status.isSocket()))
    attempt(() => fs().statSync("/"));
  return status;
}

export function perform(action: () => unknown): Status {
  return attempt(() => (action(), 0));
}

const NON_ASCII = /[^\0-\x7f]/;

/** A string of Node's as the bytes that the system holds. */
export function toBytes(text: string): string {
  return NON_ASCII.test(text) ? Buffer.from(text).toString("latin1") : text;
}

/** Bytes as a string, for the calls of Node's that take no Buffer. */
export function fromBytes(bytes: string): string {
  return NON_ASCII.test(bytes) ? Buffer.from(bytes, "latin1").toString() : bytes;
}

/** Where Node cannot change directory, as in an application's worker thread, the host keeps its own. */
export const emulated: { directory: string | undefined } = { directory: undefined };

/** Windows' names are text. Bytes that are not UTF-8 are taken for Latin-1. */
function windowsPath(path: string): string {
  // Node would take the name of a device for that of a file.
  const device = /(?:^|[\\/])(nul|con|conin\$|conout\$):?$|^\/dev\/(nul)l$/i.exec(path);
  if (device !== null) return `\\\\.\\${device[1] ?? device[2]}`;
  const text = fromBytes(path);
  // The read-only tree writes a drive as a folder.
  const name = (toBytes(text) === path ? text : path).replace(/^\/(?=[A-Z]:)/, "");
  if (emulated.directory === undefined || name === "") return name;
  return builtin<typeof import("node:path")>("path").resolve(fromBytes(emulated.directory), name);
}

export function nativePath(path: string): string | Buffer {
  if (isWindows) return windowsPath(path);
  const isRelative = emulated.directory !== undefined && path !== "" && path[0] !== "/";
  const full = isRelative ? `${emulated.directory}/${path}` : path;
  return NON_ASCII.test(full) ? Buffer.from(full, "latin1") : full;
}

/** A path of Node's as Perl is to see it. */
export function perlPath(path: string): string {
  return toBytes(isWindows ? path.replaceAll("\\", "/") : path);
}

/** A file under /proc/self; undefined where the system has none. */
export function readProcessFile(name: string): string | undefined {
  const contents = attempt(() => fs().readFileSync(`/proc/self/${name}`, "latin1"));
  return typeof contents === "string" ? contents : undefined;
}

export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
