// The Win32:: functions that perl on Windows has without `use Win32`.
import { integer, LIST, str, truthy, type Value } from "../core/index.ts";
import { EACCES, EEXIST, ENOENT, ENOSPC, ENOTEMPTY } from "../host/errno.ts";
import * as host from "../host/index.ts";
import { volumeOf } from "../host/paths.ts";
import {
  type HostFile,
  O_CREAT,
  O_EXCL,
  O_RDONLY,
  O_TRUNC,
  O_WRONLY,
  type Status,
} from "../host/types.ts";
import { chdir } from "../io/files.ts";
import { environmentVariable } from "../os/environment.ts";
import { osState, pathOf, setErrno, succeeded } from "../os/errno.ts";
import { errorMessage } from "../os/error-messages.ts";
import { pause } from "../os/signal-watch.ts";
import { parentOf, splitStart, workingDirectory } from "./Cwd/real-path.ts";
import { defineSubs } from "../core/native-subs.ts";

/** Windows' own numbers for the errors that `$!` can tell of. */
const WINDOWS_ERRORS: [errno: number, code: number, message: string][] = [
  [0, 0, "The operation completed successfully."],
  [ENOENT, 2, "The system cannot find the file specified."],
  [EACCES, 5, "Access is denied."],
  [ENOSPC, 112, "There is not enough space on the disk."],
  [ENOTEMPTY, 145, "The directory is not empty."],
  [EEXIST, 183, "Cannot create a file when that file already exists."],
];
/** Set in the codes that an application defines. Any other errno is given as one. */
const APPLICATION_ERROR = 1 << 29;

const COPY_SIZE = 1 << 20;
const WINDOWS_NT = 2;

function withBackslashes(path: string): string {
  return path.replaceAll("/", "\\");
}

/** From the text alone: the file need not exist. */
function fullPath(path: string): string | undefined {
  const [start, names] = splitStart(path);
  if (start === undefined) return undefined;
  const whole = names
    .filter((name) => name !== ".")
    .reduce((folder, name) => (name === ".." ? parentOf(folder) : `${folder}/${name}`), start);
  return withBackslashes(whole === volumeOf(whole) || /[\\/]$/.test(path) ? `${whole}/` : whole);
}

/** Every file can be opened by its long name here, so that serves as its short one. */
function existingPath(name: Value): Value {
  return succeeded(host.stat(pathOf(name, "subroutine entry"))) ? name : undefined;
}

function copyContents(source: HostFile, target: HostFile): Status {
  for (;;) {
    const bytes = source.read(COPY_SIZE);
    if (typeof bytes === "number" || bytes === "") return Number(bytes);
    const count = target.write(bytes);
    if (count !== bytes.length) return count < 0 ? count : -ENOSPC;
  }
}

/** The copy has the time of the original. */
function copyFile(from: string, to: string, overwrites: boolean): Status {
  const [status, existing] = [host.stat(from), host.stat(to)];
  if (typeof status === "number") return status;
  if (typeof existing !== "number" && existing.ino === status.ino && existing.dev === status.dev)
    if (fullPath(from)?.toLowerCase() === fullPath(to)?.toLowerCase() || status.nlink > 1)
      return -EACCES;
  const source = host.openFile(from, O_RDONLY, 0);
  if (typeof source === "number") return source;
  const target = host.openFile(to, O_WRONLY | O_CREAT | (overwrites ? O_TRUNC : O_EXCL), 0o666);
  const copied = typeof target === "number" ? target : copyContents(source, target);
  source.close();
  if (typeof target !== "number") target.close();
  return copied < 0 ? copied : host.setTimes(to, status.atimeMs / 1000, status.mtimeMs / 1000);
}

function operatingSystem(): typeof import("node:os") {
  return host.nodeModule("os")!;
}

function osVersion(): Value[] {
  return ["", ...operatingSystem().release().split(".").map(Number), WINDOWS_NT];
}

export function install(): void {
  defineSubs("Win32", {
    GetCwd: () => withBackslashes(workingDirectory() ?? "") || undefined,
    SetCwd: (args) => truthy(chdir(args.get(0))),
    GetFullPathName(args, want) {
      const path = fullPath(pathOf(args.get(0), "subroutine entry"));
      if (want !== LIST || path === undefined) return path;
      const end = path.lastIndexOf("\\") + 1;
      return [path.slice(0, end), path.slice(end)];
    },
    GetLongPathName: (args) => existingPath(args.get(0)),
    GetShortPathName: (args) => existingPath(args.get(0)),
    CopyFile(args) {
      const [from, to] = [0, 1].map((index) => pathOf(args.get(index), "subroutine entry"));
      return succeeded(copyFile(from, to, truthy(args.get(2))));
    },
    GetLastError: () =>
      WINDOWS_ERRORS.find(([errno]) => errno === osState.errno)?.[1] ??
      osState.errno | APPLICATION_ERROR,
    SetLastError(args) {
      const wanted = integer(args.get(0));
      const known = WINDOWS_ERRORS.find(([, code]) => code === wanted);
      return setErrno(known?.[0] ?? wanted & ~APPLICATION_ERROR);
    },
    FormatMessage(args) {
      const wanted = integer(args.get(0));
      const known = WINDOWS_ERRORS.find(([, code]) => code === wanted)?.[2];
      const isOurs = (wanted & APPLICATION_ERROR) !== 0;
      return `${known ?? (isOurs ? errorMessage(wanted ^ APPLICATION_ERROR) : `Error ${str(wanted)}`)}\r\n`;
    },
    LoginName: () => environmentVariable("USERNAME"),
    DomainName: () => environmentVariable("USERDOMAIN"),
    NodeName: () => environmentVariable("COMPUTERNAME") ?? host.hostName(),
    GetOSVersion: (_args, want) => (want === LIST ? osVersion() : WINDOWS_NT),
    IsWinNT: () => 1,
    IsWin95: () => 0,
    GetTickCount: () => Math.floor(operatingSystem().uptime() * 1000) % 2 ** 32,
    Sleep: (args) => (pause(integer(args.get(0))), true),
  });
}
