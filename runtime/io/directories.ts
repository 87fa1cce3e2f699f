// Directory handles.
import { fail, globOf, integer, LIST, type Value, type Want, warnIf } from "../core/index.ts";
import { EBADF } from "../host/errno.ts";
import * as host from "../host/index.ts";
import { isAbsolutePath } from "../host/paths.ts";
import { type Directory, findIo, handleGlob, ioOf } from "./handle.ts";
import { pathOf, setErrno, succeeded } from "../os/errno.ts";

/** A path that stays good when the program changes directory. */
export function absolutePath(path: string): string {
  const directory = isAbsolutePath(path) ? undefined : host.currentDirectory();
  return typeof directory === "string" ? `${directory}/${path}` : path;
}

export function opendir(handle: Value, name: Value): Value {
  const glob = globOf(handle);
  const io = ioOf(glob);
  if (io.stream !== undefined)
    fail(`Cannot open ${glob.name} as a dirhandle: it is already open as a filehandle`);
  io.closeDirectory();
  const path = pathOf(name, "opendir", 1);
  const names = host.listDirectory(path);
  if (!succeeded(names)) return undefined;
  io.directory = { path: absolutePath(path), names: [".", "..", ...names], position: 0 };
  return true;
}

function directoryOf(handle: Value, op: string): Directory | undefined {
  const glob = handleGlob(handle);
  const directory = findIo(glob)?.directory;
  if (directory !== undefined) return directory;
  warnIf("io", `${op}() attempted on invalid dirhandle ${glob.name}`);
  return setErrno(EBADF);
}

export function readdir(want: Want, handle: Value): Value | Value[] {
  const directory = directoryOf(handle, "readdir");
  if (directory === undefined) return want === LIST ? [] : undefined;
  const { names, position } = directory;
  directory.position = want === LIST ? names.length : Math.min(position + 1, names.length);
  return want === LIST ? names.slice(position) : names[position];
}

export function telldir(handle: Value): Value {
  return directoryOf(handle, "telldir")?.position;
}

export function seekdir(handle: Value, position: Value): Value {
  const directory = directoryOf(handle, "seekdir");
  if (directory !== undefined) directory.position = Math.max(integer(position, "seekdir", 1), 0);
  return directory && true;
}

export function rewinddir(handle: Value): Value {
  const directory = directoryOf(handle, "rewinddir");
  if (directory === undefined) return undefined;
  const names = host.listDirectory(directory.path);
  directory.names = typeof names === "number" ? [] : [".", "..", ...names];
  directory.position = 0;
  return true;
}

export function closedir(handle: Value): Value {
  if (directoryOf(handle, "closedir") === undefined) return undefined;
  ioOf(handleGlob(handle)).closeDirectory();
  return true;
}
