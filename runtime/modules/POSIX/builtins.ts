// The functions of POSIX that are Perl's builtins, or little more, under C's names.
import {
  fail,
  Glob,
  globNamed,
  integer,
  mainGlob,
  str,
  temporary,
  truthy,
  type Value,
  encodeUtf8,
  decodeUtf8At,
  utf8SequenceLength,
  charOf,
  type Frame,
  newHash,
  type SubBody,
} from "../../core/index.ts";
import * as host from "../../host/index.ts";
import * as io from "../../io/index.ts";
import { strCmp } from "../../ops/compare.ts";
import {
  abs,
  atan2,
  cos,
  exp,
  index,
  log,
  power,
  sin,
  sprintf,
  sqrt,
  srand,
} from "../../ops/index.ts";
import * as os from "../../os/index.ts";
import type { PosixFunctions } from "./signature.ts";
import { systemBytes } from "../../os/errno.ts";
import { fromSystemErrno, toSystemErrno } from "../../host/system-numbers.ts";

function perror([prefix]: Value[]): Value {
  const message = `${os.errorMessage(os.osState.errno)}\n`;
  return io.print(globNamed("STDERR"), str(prefix) === "" ? [message] : [prefix, ": ", message]);
}

/** The length of the UTF-8 sequence that starts a string; -1 if it is malformed. */
function mblen([value, most]: Value[]): number {
  const octets = systemBytes(value ?? "").slice(0, most === undefined ? undefined : integer(most));
  if (octets === "" || octets[0] === "\0") return 0;
  return decodeUtf8At(octets, 0) === undefined ? -1 : utf8SequenceLength(octets.charCodeAt(0));
}

/** These write to their first argument. */
export const MULTIBYTE_FUNCTIONS: Readonly<Record<string, SubBody>> = {
  mbtowc(args: Frame): Value {
    const source = args.get(1);
    const length = mblen([source, args.get(2)]);
    if (length > 0) args.cell(0).set(decodeUtf8At(systemBytes(source), 0));
    return length;
  },
  // A literal undef asks whether the encoding has shift states.
  wctomb: (args) =>
    args.cell(0).extras?.readOnly && args.get(0) === undefined
      ? 0
      : args.cell(0).set(encodeUtf8(charOf(integer(args.get(1))))).length,
};

export function builtinFunctions(): PosixFunctions {
  return {
    "abs(x)": ([x]) => abs(x),
    "fabs(x)": ([x]) => abs(x),
    "atan2(x, y)": ([y, x]) => atan2(y, x),
    "cos(x)": ([x]) => cos(x),
    "exp(x)": ([x]) => exp(x),
    "log(x)": ([x]) => log(x),
    "sin(x)": ([x]) => sin(x),
    "sqrt(x)": ([x]) => sqrt(x),
    "pow(x, exponent)": ([x, exponent]) => power(x, exponent),
    "srand(seed)": ([seed]) => srand(seed),
    "assert(expr)": ([condition]) => truthy(condition) || fail("Assertion failed"),
    "errno()": () => toSystemErrno(os.osState.errno),
    "strerror(errno)": ([number]) => os.errorMessage(fromSystemErrno(integer(number))),
    "perror(prefix = 0)": perror,
    "getenv(name)": ([name]) => mainGlob("ENV").hash.get(name),
    "localeconv()": () => newHash(["decimal_point", "."]),
    "strcoll(s1, s2)": ([left, right]) => strCmp(left, right),
    "strxfrm(src)": ([string]) => string,
    "strstr(big, little)": ([big, little]) => index(big, little),
    "mblen(s, n = ~0)": mblen,
    "sprintf(pattern, args...)": (values) => sprintf(values),
    "printf(pattern, args...)": (values) => io.printf(globNamed("STDOUT"), values),
    "getc(handle)": ([handle]) => io.getc(handle),
    "getchar()": () => io.getc(globNamed("STDIN")),
    "gets()": () => io.readLine(globNamed("STDIN")),
    "rewind(filehandle)": ([handle]) => io.seek(handle, 0, 0),
    "fcntl(filehandle, cmd, arg)": ([handle, request, argument]) =>
      io.fcntl(handle, request, argument),
    "alarm(seconds)": ([seconds]) => os.alarm(seconds),
    "sleep(seconds)": ([seconds]) => integer(seconds) - os.sleep(seconds),
    "time()": () => os.time(),
    "gmtime(time)": ([time], want) => os.gmtime(want, time),
    "localtime(time)": ([time], want) => os.localtime(want, time),
    "exit(status)": ([status]) => os.exit(status),
    "kill(pid, sig)": ([pid, signal]) => os.kill([signal, pid]),
    "raise(sig)": ([signal]) => os.kill([signal, host.processId()]),
    "system(command)": (values) => io.system(values),
    "wait()": () => io.wait(),
    "waitpid(pid, options)": ([pid, flags]) => io.waitpid(pid, flags),
    "getpgrp()": () => os.getpgrp(),
    "getppid()": () => os.getppid(),
    "getlogin()": () => os.getlogin(),
    "getgrgid(gid)": ([id], want) => os.getgrgid(want, id),
    "getgrnam(name)": ([name], want) => os.getgrnam(want, name),
    "getpwnam(name)": ([name], want) => os.getpwnam(want, name),
    "getpwuid(uid)": ([id], want) => os.getpwuid(want, id),
    "chdir(directory)": ([path]) => io.chdir(path),
    "chmod(mode, filename)": (values) => io.chmod(values),
    "chown(uid, gid, filename)": (values) => io.chown(values),
    "link(oldfilename, newfilename)": ([existing, path]) => Number(truthy(io.link(existing, path))),
    "mkdir(directoryname, mode)": ([path, mode]) => io.mkdir(path, mode),
    "rename(oldfilename, newfilename)": ([from, to]) => io.rename(from, to),
    "rmdir(directoryname)": ([path]) => io.rmdir(path),
    "unlink(filename)": (values) => io.unlink(values),
    "remove(filename)": ([path]) =>
      truthy(io.fileTest("d", path)) ? io.rmdir(path) : io.unlink([path]),
    "stat(filename)": ([path], want) => io.stat(want, path),
    "umask(mask)": ([mask]) => io.umask(mask),
    "utime(filename, atime, mtime)": ([path, accessed, modified]) =>
      io.utime([accessed, modified, path]),
    "opendir(directory)"([path]) {
      const handle = temporary(new Glob(undefined, "$dh"));
      return truthy(io.opendir(handle, path)) ? handle : undefined;
    },
    "readdir(dirhandle)": ([handle], want) => io.readdir(want, handle),
    "rewinddir(dirhandle)": ([handle]) => io.rewinddir(handle),
    "closedir(dirhandle)": ([handle]) => io.closedir(handle),
  };
}
