// Descriptors, files and the process: <unistd.h>, <fcntl.h>, <sys/stat.h> and <sys/wait.h>.
import {
  type Frame,
  integer,
  LIST,
  looksLikeNumber,
  SCALAR,
  type Value,
} from "../../core/index.ts";
import { EACCES, EBADF, EEXIST, EINVAL, ENOTTY } from "../../host/errno.ts";
import { fork, forkingHostFor } from "../../io/fork.ts";
import * as host from "../../host/index.ts";
import {
  type HostFile,
  O_CREAT,
  O_TRUNC,
  O_WRONLY,
  S_IFMT,
  type Status,
} from "../../host/types.ts";
import { addBareDescriptor, closeDescriptor, fileAt } from "../../io/descriptors.ts";
import { absolutePath } from "../../io/directories.ts";
import { pathOf, setErrno, succeeded } from "../../os/errno.ts";
import { fileTest } from "../../io/file-tests.ts";
import { getpwuid, readWholeFile } from "../../os/index.ts";
import { endProcess } from "../../os/signal-delivery.ts";
import { statList } from "../../io/stat.ts";
import { FILE_TYPES } from "../Fcntl/constants.ts";
import { octetsOf } from "../../native/octets.ts";
import type { PosixFunction, PosixFunctions } from "./signature.ts";
import { runUtility } from "./run-utility.ts";

/** By the _SC_ and _PC_ constants. */
const SYSTEM_LIMITS: Readonly<Record<number, number>> = {
  0: 2097152,
  2: 100,
  3: 65536,
  5: 16,
  7: 1,
  8: 1,
  29: 200809,
  30: 4096,
};
const PATH_LIMITS = [127, 255, 255, 255, 4096, 4096, 1, 1, 0];
const [CHILD_MAX, OPEN_MAX, PROCESSORS_ONLINE] = [1, 4, 84];

/** Undef for a failure, and a true value even for zero. */
export function systemResult(status: Status): Value {
  return succeeded(status) ? status || "0 but true" : undefined;
}

function onFile(action: (file: HostFile, values: Value[]) => Status): PosixFunction {
  return ([descriptor, ...values]) => {
    const file = fileAt(integer(descriptor));
    return systemResult(file === undefined ? -EBADF : action(file, values));
  };
}

function open(path: Value, flags: number, mode: Value): Value {
  const file = host.openFile(pathOf(path, "open"), flags, integer(mode));
  return systemResult(typeof file === "number" ? file : addBareDescriptor(file));
}

export function readDescriptor(args: Frame): Value {
  const octets = fileAt(integer(args.get(0)))?.read(integer(args.get(2))) ?? -EBADF;
  return systemResult(typeof octets === "number" ? octets : args.cell(1).set(octets).length);
}

function write(file: HostFile, [buffer, count]: Value[]): Status {
  return file.write(octetsOf(buffer).slice(0, count === undefined ? undefined : integer(count)));
}

function access([path, mode]: Value[]): Value {
  if (!succeeded(host.stat(pathOf(path, "access")))) return undefined;
  const isAllowed = ["X", "W", "R"].every(
    (test, bit) => !((integer(mode) >> bit) & 1) || fileTest(test, path),
  );
  return systemResult(isAllowed ? 0 : -EACCES);
}

function mkfifo([name, mode]: Value[]): Value {
  const path = absolutePath(pathOf(name, "mkfifo"));
  if (typeof host.lstat(path) !== "number") return systemResult(-EEXIST);
  if (!succeeded(host.stat(path.replace(/[^/]*$/, "")))) return undefined;
  const permissions = (integer(mode) & 0o777 & ~host.umask()).toString(8);
  return systemResult(runUtility(["mkfifo", "-m", permissions, path]) === undefined ? -EACCES : 0);
}

function operatingSystem(): typeof import("node:os") | undefined {
  return host.nodeModule("os");
}

function uname(): Value[] {
  const os = operatingSystem();
  return [
    os?.type() ?? host.systemName(),
    host.hostName(),
    os?.release() ?? "",
    os?.version() ?? "",
    os?.machine() ?? "",
  ];
}

function sysconf([name]: Value[]): Value {
  const which = integer(name);
  if (which === PROCESSORS_ONLINE) return operatingSystem()?.availableParallelism() ?? 1;
  if (which !== CHILD_MAX && which !== OPEN_MAX) return SYSTEM_LIMITS[which] ?? setErrno(EINVAL);
  const limit = (which === OPEN_MAX ? /Max open files +(\d+)/ : /Max processes +(\d+)/).exec(
    readWholeFile("/proc/self/limits") ?? "",
  );
  return limit === null ? undefined : Number(limit[1]);
}

function pathLimit(name: Value): Status {
  return PATH_LIMITS[integer(name)] ?? -EINVAL;
}

function nice([increment]: Value[]): Value {
  const priority = Math.min((host.priority(0) ?? 0) + integer(increment), 19);
  return succeeded(host.setPriority(0, priority)) ? priority || "0 but true" : undefined;
}

function ttyname([descriptor]: Value[]): Value {
  if (!fileAt(integer(descriptor))?.isTerminal()) return setErrno(ENOTTY);
  const name = host.readLink(`/proc/self/fd/${integer(descriptor)}`);
  return typeof name === "string" ? name : "/dev/tty";
}

function ofStatus(read: (signal: number, high: number) => boolean | number): PosixFunction {
  return ([status]) => Number(read(integer(status) & 0x7f, (integer(status) >> 8) & 0xff));
}

function hasType(type: number): PosixFunction {
  return ([mode]) => (integer(mode) & S_IFMT) === type;
}

export function systemFunctions(): PosixFunctions {
  return {
    "open(filename, flags=O_RDONLY, mode=0666)": ([path, flags, mode]) =>
      open(path, integer(flags), mode ?? 0o666),
    "creat(filename, mode)": ([path, mode]) => open(path, O_WRONLY | O_CREAT | O_TRUNC, mode),
    "close(fd)": ([descriptor]) => systemResult(closeDescriptor(integer(descriptor))),
    "dup(fd)": onFile((file) => addBareDescriptor(file)),
    "dup2(fd1, fd2)": onFile((file, [target]) =>
      integer(target) < 0 ? -EBADF : addBareDescriptor(file, integer(target)),
    ),
    "write(fd, buffer, nbytes = 0)": onFile(write),
    "lseek(fd, offset, whence)"([descriptor, offset, whence]) {
      const position =
        fileAt(integer(descriptor))?.seek(integer(offset), integer(whence)) ?? -EBADF;
      return succeeded(position) ? position : -1;
    },
    "fstat(fd)"([descriptor], want) {
      const status = fileAt(integer(descriptor))?.stat() ?? -EBADF;
      const fields = statList(succeeded(status) ? status : undefined);
      return want === LIST ? fields : fields.length > 0;
    },
    "pipe()"() {
      const ends = host.makePipe();
      return succeeded(ends) ? ends.map((end) => addBareDescriptor(end)) : [];
    },
    "isatty(filehandle)": ([file]) =>
      looksLikeNumber(file) ? fileAt(integer(file))?.isTerminal() === true : fileTest("t", file),
    "ttyname(fd)": ttyname,
    "ctermid(s = 0)": () => "/dev/tty",
    "cuserid(s = 0)": () => getpwuid(SCALAR, host.credentials().euid),
    "access(filename, mode)": access,
    "mkfifo(filename, mode)": mkfifo,
    "getcwd()"() {
      const directory = host.currentDirectory();
      return succeeded(directory) ? directory : undefined;
    },
    "fork()": fork,
    "setsid()": () => systemResult(forkingHostFor("POSIX::setsid").startSession()),
    "setpgid(pid, pgid)": ([pid, group]) =>
      systemResult(forkingHostFor("POSIX::setpgid").setProcessGroup(integer(pid), integer(group))),
    "setuid(uid)": ([id]) =>
      systemResult(forkingHostFor("POSIX::setuid").setRealId("uid", integer(id))),
    "setgid(gid)": ([id]) =>
      systemResult(forkingHostFor("POSIX::setgid").setRealId("gid", integer(id))),
    "getpid()": () => host.processId(),
    "getuid()": () => host.credentials().uid,
    "geteuid()": () => host.credentials().euid,
    "getgid()": () => host.credentials().gid,
    "getegid()": () => host.credentials().egid,
    "getgroups()": () => [...new Set([host.credentials().egid, ...host.credentials().groups])],
    "uname()": uname,
    "nice(incr)": nice,
    "sysconf(name)": sysconf,
    "pathconf(filename, name)": ([path, name]) =>
      succeeded(host.stat(pathOf(path, "pathconf"))) ? systemResult(pathLimit(name)) : undefined,
    "fpathconf(fd, name)": onFile((_file, [name]) => pathLimit(name)),
    "_exit(status)": ([status]) => endProcess((integer(status) & 0xff) << 8),
    "WIFEXITED(status)": ofStatus((signal) => signal === 0),
    "WIFSIGNALED(status)": ofStatus((signal) => signal !== 0 && signal !== 0x7f),
    "WIFSTOPPED(status)": ofStatus((signal) => signal === 0x7f),
    "WEXITSTATUS(status)": ofStatus((_signal, high) => high),
    "WSTOPSIG(status)": ofStatus((_signal, high) => high),
    "WTERMSIG(status)": ofStatus((signal) => signal),
    "S_ISBLK(mode)": hasType(FILE_TYPES.S_IFBLK),
    "S_ISCHR(mode)": hasType(FILE_TYPES.S_IFCHR),
    "S_ISDIR(mode)": hasType(FILE_TYPES.S_IFDIR),
    "S_ISFIFO(mode)": hasType(FILE_TYPES.S_IFIFO),
    "S_ISREG(mode)": hasType(FILE_TYPES.S_IFREG),
  };
}
