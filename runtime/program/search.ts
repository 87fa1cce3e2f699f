// Finding the source of a `require` or `do FILE`.
import { fail, warnIf, keep, mainGlob, Referent, str, type Value } from "../core/index.ts";
import { EACCES, EINVAL, EISDIR, EMFILE, ENOENT } from "../host/errno.ts";
import * as host from "../host/index.ts";
import { isAbsolutePath, withSlashes } from "../host/paths.ts";
import { LIBRARY_FOLDER } from "../host/tree/paths.ts";
import { O_RDONLY, S_IFBLK, S_IFDIR, S_IFMT, type Status } from "../host/types.ts";
import { osState, setErrno, succeeded, systemBytes } from "../os/errno.ts";
import { errorMessage } from "../os/error-messages.ts";
import { readToEnd } from "../os/read-file.ts";
import { askHook } from "./inc-hooks.ts";
import { portOfFile } from "./ports.ts";

export interface FoundSource {
  /** A hook's filter runs only now, so that a `die` in it counts as one in the file. */
  read(): string;
  /** The name for `__FILE__` and messages. */
  file: string;
  /** Its value in %INC. */
  entry: Value;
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
  return isAbsolutePath(name) || /^\.\.?\//.test(withSlashes(name));
}

function readCandidate(path: string, name: string, isRequire: boolean): FoundSource | undefined {
  // A `.pmc` file stands in for the `.pm` beside it.
  const compiled = path.endsWith(".pm") ? readSource(`${path}c`) : -ENOENT;
  const source = typeof compiled === "string" ? compiled : readSource(path);
  if (succeeded(source)) return { read: () => source, file: path, entry: path };
  // Going on to a later directory would silently load another version of the module.
  if (isRequire && (osState.errno === EACCES || osState.errno === EMFILE))
    fail(`Can't locate ${name}:   ${path}: ${errorMessage(osState.errno)}`);
  return undefined;
}

function findThroughHook(hook: Referent, name: string, operand: Value): FoundSource | undefined {
  const before = mainGlob("INC").hash.get(name);
  const read = askHook(hook, operand);
  if (read === undefined) return undefined;
  // The hook may name the file by setting its entry in %INC.
  const chosen = mainGlob("INC").hash.get(name);
  if (chosen !== undefined && chosen !== before) return { read, file: str(chosen), entry: chosen };
  return { read, file: `/loader/0x${hook.address().toString(16)}/${name}`, entry: hook };
}

function findInDirectory(entry: Value, name: string, isRequire: boolean): FoundSource | undefined {
  const op = isRequire ? "require" : "do";
  const directory = systemBytes(entry, op);
  if (directory.includes("\0")) {
    warnIf(
      "syscalls",
      `Invalid \\0 character in @INC entry for ${op}: ${directory.replaceAll("\0", "\\0")}`,
    );
    return undefined;
  }
  const path = `${directory.replace(/\/$/, "")}/${name}`.replace(/^\.\/+/, "");
  return readCandidate(path, name, isRequire);
}

/** Undefined, with `$!` set, if the file is nowhere. */
export function findSource(
  name: string,
  operand: Value,
  isRequire: boolean,
): FoundSource | undefined {
  const isExplicit = isExplicitPath(name);
  setErrno(ENOENT);
  const port = portOfFile(name);
  const shipped = `${LIBRARY_FOLDER}/${name}`;
  let found = isExplicit ? readCandidate(name, name, isRequire) : undefined;
  if (port?.isInCore) found = readCandidate(shipped, name, isRequire);
  // A hook may change @INC, or replace it.
  for (let index = 0; found === undefined && index < mainGlob("INC").array.length; index++) {
    const entry = keep(mainGlob("INC").array.get(index));
    if (entry instanceof Referent) found = findThroughHook(entry, name, operand);
    else if (!isExplicit) found = findInDirectory(entry, name, isRequire);
  }
  const standIn = port?.standIn;
  return found ?? (standIn ? { read: () => standIn, file: shipped, entry: shipped } : undefined);
}
