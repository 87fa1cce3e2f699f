// `$!` and `$?`, and the paths that system calls take.
import { encodeUtf8, type Value, stringify, warnIf } from "../core/index.ts";
import { ENOENT } from "../host/errno.ts";
import type { Status } from "../host/types.ts";

export const osState = {
  /** `$!` */
  errno: 0,
  /** `$?` */
  childStatus: 0,
  /** `${^CHILD_ERROR_NATIVE}` */
  nativeChildStatus: 0,
  /** `$^T` */
  startTime: 0,
};

/** Sets `$!`, and gives the undef with which most builtins fail. */
export function setErrno(errno: number): undefined {
  osState.errno = errno;
  return undefined;
}

/** Whether a host call worked. If it did not, `$!` says why. */
export function succeeded<T>(result: T | Status): result is T {
  if (typeof result !== "number" || result >= 0) return true;
  osState.errno = -result;
  return false;
}

export function setChildStatus(status: number): number {
  osState.nativeChildStatus = status;
  return (osState.childStatus = status);
}

/** A string as C and the system see it: a flagged one is in UTF-8. */
export function systemBytes(value: Value, op?: string, operand?: number): string {
  const string = stringify(value, op, operand);
  return typeof string === "string" ? string : encodeUtf8(string.chars);
}

/** A file's name. One with a NUL inside names nothing, so it becomes the empty name. */
export function pathOf(value: Value, op: string, operand?: number): string {
  const path = systemBytes(value, op, operand);
  const nul = path.indexOf("\0");
  if (nul < 0) return path;
  if (nul === path.length - 1) return path.slice(0, nul);
  const shown = `${path.slice(0, nul)}\\0${path.slice(nul + 1).split("\0")[0]}`;
  warnIf(
    "syscalls",
    `Invalid \\0 character in ${op === "glob" ? "pattern" : "pathname"} for ${op}: ${shown}`,
  );
  setErrno(ENOENT);
  return "";
}

/** Perl's hint when a file is missing and its name was probably not chomped. */
export function warnOfNewline(path: string, op: string): void {
  if (path.endsWith("\n")) warnIf("newline", `Unsuccessful ${op} on filename containing newline`);
}
