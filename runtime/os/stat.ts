// `stat` and `lstat`, and the result that the handle `_` keeps.
import { fail, type Glob, LIST, mainGlob, type Value, type Want, warnIf } from "../core/index.ts";
import { EBADF } from "../host/errno.ts";
import * as host from "../host/index.ts";
import type { FileStatus, Status } from "../host/types.ts";
import { asHandle, findIo, reportUnopened } from "../io/handle.ts";
import { pathOf, succeeded, warnOfNewline } from "./errno.ts";

export const lastStat: {
  status: FileStatus | undefined;
  /** What was examined, which `-T _` reads. */
  subject: string | Glob;
  wasLstat: boolean;
} = { status: undefined, subject: "", wasLstat: false };

export function isStatCache(glob: Glob | undefined): boolean {
  return glob?.name === "_" && glob.slots === mainGlob("_").slots;
}

export function rememberStat(
  subject: string | Glob,
  status: FileStatus | Status,
  wasLstat: boolean,
): FileStatus | undefined {
  lastStat.subject = subject;
  lastStat.wasLstat = wasLstat;
  return (lastStat.status = succeeded(status) ? status : undefined);
}

function statHandle(glob: Glob, op: string): FileStatus | Status {
  const io = findIo(glob);
  if (io?.directory !== undefined) return host.stat(io.directory.path);
  return io?.stream?.file?.stat() ?? reportUnopened(glob, op) ?? -EBADF;
}

/** The status of a file, a handle or `_`. `op` is "stat", "lstat" or a file test such as "-l". */
export function statusOf(operand: Value, op: string): FileStatus | undefined {
  const wantsLink = op === "lstat" || op === "-l";
  const glob = asHandle(operand);
  if (glob === undefined) {
    const path = pathOf(operand, op);
    const status = wantsLink ? host.lstat(path) : host.stat(path);
    if (typeof status === "number") warnOfNewline(path, op === "-l" ? "lstat" : "stat");
    return rememberStat(path, status, wantsLink);
  }
  if (isStatCache(glob)) {
    if (wantsLink && !lastStat.wasLstat)
      fail(`The stat preceding ${op === "-l" ? "-l _" : "lstat()"} wasn't an lstat`);
    return lastStat.status ?? void succeeded(-EBADF);
  }
  const name = glob.name === "$__ANONIO__" ? "" : ` ${glob.name}`;
  if (op === "lstat") warnIf("io", `lstat() on filehandle${name}`);
  if (op !== "-l") return rememberStat(glob, statHandle(glob, op), false);
  warnIf("io", `Use of -l on filehandle${name}`);
  return rememberStat(glob, -EBADF, false);
}

/** The thirteen values of `stat`. `toTime` takes milliseconds. */
export function statList(
  status: FileStatus | undefined,
  toTime: (milliseconds: number) => number = wholeSeconds,
): Value[] {
  if (status === undefined) return [];
  const { dev, ino, mode, nlink, uid, gid, rdev, size, blksize, blocks } = status;
  const times = [status.atimeMs, status.mtimeMs, status.ctimeMs].map(toTime);
  return [
    dev,
    ino < 1e15 ? ino : BigInt(ino),
    mode,
    nlink,
    uid,
    gid,
    rdev,
    size,
    ...times,
    blksize,
    blocks,
  ];
}

export function wholeSeconds(milliseconds: number): number {
  return Math.floor(milliseconds / 1000);
}

function report(want: Want, operands: Value[], op: string): Value | Value[] {
  const status = statusOf(operands.length === 0 ? mainGlob("_").scalar.get() : operands[0], op);
  return want === LIST ? statList(status) : status !== undefined;
}

export function stat(want: Want, ...operands: Value[]): Value | Value[] {
  return report(want, operands, "stat");
}

export function lstat(want: Want, ...operands: Value[]): Value | Value[] {
  return report(want, operands, "lstat");
}
