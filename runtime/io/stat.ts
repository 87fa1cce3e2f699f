// `stat` and `lstat`, and the result that the handle `_` keeps.
import { fail, type Glob, LIST, mainGlob, type Value, type Want, warnIf } from "../core/index.ts";
import { EBADF } from "../host/errno.ts";
import * as host from "../host/index.ts";
import type { FileStatus, Status } from "../host/types.ts";
import { asHandle, findIo, reportUnopened } from "./handle.ts";
import { pathOf, setErrno, succeeded, warnOfNewline } from "../os/errno.ts";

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

/** The status of the file that a handle has open. */
export function statHandle(glob: Glob, op: string): FileStatus | undefined {
  const io = findIo(glob);
  const status =
    io?.directory === undefined ? io?.stream?.file?.stat() : host.stat(io.directory.path);
  return (
    rememberStat(glob, status ?? -EBADF, false) ??
    (status === undefined ? reportUnopened(glob, op) : undefined)
  );
}

function warnOfHandle(glob: Glob, op: string): void {
  const name = glob.name === "$__ANONIO__" ? "" : ` ${glob.name}`;
  warnIf("io", `${op === "-l" ? "Use of -l" : "lstat()"} on filehandle${name}`);
}

/** `-l HANDLE`, with a bareword. Any other operand of `-l` is taken for a file's name. */
export function linkTestOfHandle(glob: Glob): undefined {
  rememberStat(glob, -EBADF, false);
  warnOfHandle(glob, "-l");
  return setErrno(EBADF);
}

/** The status of a file, a handle or `_`. `op` is "stat", "lstat" or a file test such as "-l". */
export function statusOf(operand: Value, op: string): FileStatus | undefined {
  const wantsLink = op === "lstat" || op === "-l";
  const glob = asHandle(operand);
  if (isStatCache(glob)) {
    if (wantsLink && !lastStat.wasLstat)
      fail(`The stat preceding ${op === "-l" ? "-l _" : "lstat()"} wasn't an lstat`);
    return lastStat.status ?? setErrno(EBADF);
  }
  if (glob !== undefined && wantsLink) warnOfHandle(glob, op);
  if (glob !== undefined && op !== "-l") return statHandle(glob, op);
  const path = pathOf(operand, op);
  const status = wantsLink ? host.lstat(path) : host.stat(path);
  if (typeof status === "number") warnOfNewline(path, op === "-l" ? "lstat" : "stat");
  return rememberStat(path, status, wantsLink);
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
