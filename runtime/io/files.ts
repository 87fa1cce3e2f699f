// The builtins that change the file system.
import { integer, type num, type Value } from "../core/index.ts";
import { EBADF, EINVAL, ENOTDIR } from "../host/errno.ts";
import * as host from "../host/index.ts";
import type { FileTarget, Status } from "../host/types.ts";
import { asHandle, findIo, reportUnopened } from "./handle.ts";
import { environmentVariable } from "../os/environment.ts";
import { pathOf, succeeded } from "../os/errno.ts";

function outcome(status: Status): number {
  return succeeded(status) ? 1 : 0;
}

/** How many of the files, given by name or by handle, a change worked on. */
function changeEach(
  files: readonly Value[],
  op: string,
  change: (target: FileTarget) => Status,
): number {
  return files.filter((file) => {
    const glob = asHandle(file);
    const io = glob && findIo(glob);
    const target =
      glob === undefined ? pathOf(file, op) : (io?.stream?.file ?? io?.directory?.path);
    return succeeded(target === undefined ? -EBADF : change(target));
  }).length;
}

export function chmod([mode, ...files]: readonly Value[]): number {
  return changeEach(files, "chmod", (target) =>
    host.setMode(target, integer(mode, "chmod") & 0o7777),
  );
}

export function chown([uid, gid, ...files]: readonly Value[]): number {
  return changeEach(files, "chown", (target) =>
    host.setOwner(target, integer(uid, "chown"), integer(gid, "chown", 1)),
  );
}

/** `utime`, for times that are read with `toSeconds`. */
export function setFileTimes(
  [accessed, modified, ...files]: readonly Value[],
  toSeconds: typeof num,
): number {
  const isNow = accessed === undefined && modified === undefined;
  const [first, second] = [accessed, modified].map((time, index) =>
    isNow ? Date.now() / 1000 : toSeconds(time, "utime", index),
  );
  return changeEach(files, "utime", (target) => host.setTimes(target, first, second));
}

export function utime(values: readonly Value[]): number {
  return setFileTimes(values, integer);
}

export function unlink(files: readonly Value[]): number {
  return files.filter((file, index) => succeeded(host.unlink(pathOf(file, "unlink", index))))
    .length;
}

export function rename(from: Value, to: Value): number {
  return outcome(host.rename(pathOf(from, "rename"), pathOf(to, "rename", 1)));
}

export function link(existing: Value, path: Value): boolean {
  return succeeded(host.link(pathOf(existing, "link"), pathOf(path, "link", 1)));
}

export function symlink(target: Value, path: Value): number {
  return outcome(host.symlink(pathOf(target, "symlink"), pathOf(path, "symlink", 1)));
}

export function readlink(path: Value): Value {
  const target = host.readLink(pathOf(path, "readlink"));
  return succeeded(target) ? target : undefined;
}

export function mkdir(path: Value, mode: Value = 0o777): number {
  return outcome(host.makeDirectory(pathOf(path, "mkdir"), integer(mode, "mkdir", 1) & 0o7777));
}

export function rmdir(path: Value): number {
  return outcome(host.removeDirectory(pathOf(path, "rmdir")));
}

export function chdir(...operands: Value[]): number {
  if (operands.length === 0) {
    const home = environmentVariable("HOME") ?? environmentVariable("LOGDIR");
    return outcome(home === undefined ? -EINVAL : host.changeDirectory(home));
  }
  const glob = asHandle(operands[0]);
  if (glob === undefined) return outcome(host.changeDirectory(pathOf(operands[0], "chdir")));
  const io = findIo(glob);
  if (io?.directory === undefined && io?.stream === undefined)
    return reportUnopened(glob, "chdir") ?? 0;
  const path = io.directory?.path ?? io.stream?.file?.path;
  return outcome(path === undefined ? -ENOTDIR : host.changeDirectory(path));
}

export function umask(mask?: Value): number {
  return host.umask(mask === undefined ? undefined : integer(mask) & 0o777);
}
