// Finding the source of a `require` or `do FILE`.
import { fail, fromChars, keep, mainGlob, Referent, str, type Value } from "../core/index.ts";
import { EACCES, EINVAL, EISDIR, ENOENT } from "../host/errno.ts";
import * as host from "../host/index.ts";
import { type HostFile, O_RDONLY, S_IFBLK, S_IFDIR, S_IFMT, type Status } from "../host/types.ts";
import { osState, setErrno, succeeded, systemBytes } from "../os/errno.ts";
import { errorMessage } from "../os/error-messages.ts";
import { askHook } from "./inc-hooks.ts";

export interface FoundSource {
  source: string;
  /** The name for `__FILE__` and messages. */
  file: string;
  /** Its value in %INC. */
  entry: Value;
}

const READ_SIZE = 1 << 16;

export function readToEnd(file: HostFile): string | Status {
  let bytes = "";
  for (;;) {
    const more = file.read(READ_SIZE);
    if (typeof more === "number") return more;
    if (more === "") return bytes;
    bytes += more;
  }
}

export function readSource(path: string): string | Status {
  const status = host.stat(path);
  if (typeof status === "number") return status;
  if ((status.mode & S_IFMT) === S_IFDIR) return -EISDIR;
  if ((status.mode & S_IFMT) === S_IFBLK) return -EINVAL;
  const file = host.openFile(path, O_RDONLY, 0);
  if (typeof file === "number") return file;
  const source = readToEnd(file);
  file.close();
  return source;
}

/** Whether `@INC` plays no part in finding the file. */
export function isExplicitPath(name: string): boolean {
  return /^\.{0,2}\//.test(name);
}

function readCandidate(path: string, name: string, isRequire: boolean): FoundSource | undefined {
  const source = readSource(path);
  if (succeeded(source)) return { source, file: path, entry: path };
  // Going on to a later directory would silently load another version of the module.
  if (isRequire && osState.errno === EACCES)
    fail(`Can't locate ${name}:   ${path}: ${errorMessage(EACCES)}`);
  return undefined;
}

/** Undefined, with `$!` set, if the file is nowhere. */
export function findSource(name: string, isRequire: boolean): FoundSource | undefined {
  if (isExplicitPath(name)) return readCandidate(name, name, isRequire);
  setErrno(ENOENT);
  // A hook may change @INC, or replace it.
  for (let index = 0; index < mainGlob("INC").array.length; index++) {
    const entry = keep(mainGlob("INC").array.get(index));
    if (entry instanceof Referent) {
      const source = askHook(entry, name);
      if (source === undefined) continue;
      const chosen = mainGlob("INC").hash.get(name);
      const file = `/loader/0x${entry.address().toString(16)}/${name}`;
      return { source, file: chosen === undefined ? file : str(chosen), entry: chosen ?? entry };
    }
    const directory = str(entry, "require");
    if (directory.includes("\0")) continue;
    const path = `${directory.replace(/\/$/, "")}/${name}`.replace(/^\.\/+/, "");
    const found = readCandidate(pathBytes(path), name, isRequire);
    if (found !== undefined) return found;
    if (osState.errno === EACCES) return undefined;
  }
  return undefined;
}

function pathBytes(path: string): string {
  return systemBytes(fromChars(path));
}
