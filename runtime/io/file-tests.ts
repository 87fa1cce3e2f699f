// `-e`, `-f` and the rest.
import {
  callCode,
  decodeUtf8,
  findOverload,
  type Glob,
  isAscii,
  isOverloaded,
  mainGlob,
  SCALAR,
  str,
  stringify,
  truthy,
  type Value,
} from "../core/index.ts";
import { EBADF, ENOTTY } from "../host/errno.ts";
import * as host from "../host/index.ts";
import {
  type FileStatus,
  O_RDONLY,
  S_IFBLK,
  S_IFCHR,
  S_IFDIR,
  S_IFIFO,
  S_IFLNK,
  S_IFMT,
  S_IFREG,
  S_IFSOCK,
} from "../host/types.ts";
import { fileAt } from "./descriptors.ts";
import { asHandle, findIo, handleGlob, Io } from "./handle.ts";
import { isAtEnd } from "./take.ts";
import { endOfWholeSequences } from "./utf8-input.ts";
import { osState, pathOf, setErrno, succeeded, warnOfNewline } from "../os/errno.ts";
import { isStatCache, lastStat, rememberStat, statHandle, statusOf, wholeSeconds } from "./stat.ts";

const TYPES: Readonly<Record<string, number>> = {
  f: S_IFREG,
  d: S_IFDIR,
  l: S_IFLNK,
  p: S_IFIFO,
  S: S_IFSOCK,
  b: S_IFBLK,
  c: S_IFCHR,
};
const MODE_BITS: Readonly<Record<string, number>> = { u: 0o4000, g: 0o2000, k: 0o1000 };
const AGES = { M: "mtimeMs", A: "atimeMs", C: "ctimeMs" } as const;
const SAMPLE_SIZE = 512;

/** `-r`, `-w` and `-x`, whose capitals ask about the real rather than the effective user. */
function isPermitted(letter: string, { mode, uid, gid }: FileStatus): boolean {
  const bit = 4 >> "rwx".indexOf(letter.toLowerCase());
  const ids = host.credentials();
  const [user, group] = letter >= "a" ? [ids.euid, ids.egid] : [ids.uid, ids.gid];
  if (user === 0 && !host.isWindows)
    return bit !== 1 || (mode & S_IFMT) === S_IFDIR || (mode & 0o111) !== 0;
  if (uid === user) return (mode & (bit << 6)) !== 0;
  return (mode & (gid === group || ids.groups.includes(gid) ? bit << 3 : bit)) !== 0;
}

function testStatus(letter: string, status: FileStatus): Value {
  if (letter in TYPES) return (status.mode & S_IFMT) === TYPES[letter];
  if (letter in MODE_BITS) return (status.mode & MODE_BITS[letter]) !== 0;
  switch (letter) {
    case "e":
      return true;
    case "z":
      return status.size === 0;
    case "s":
      return status.size;
    case "o":
      return status.uid === host.credentials().euid;
    case "O":
      return status.uid === host.credentials().uid;
    case "M":
    case "A":
    case "C":
      return (osState.startTime - wholeSeconds(status[AGES[letter]])) / 86400;
    default:
      return isPermitted(letter, status);
  }
}

function looksLikeText(sample: string): boolean {
  if (!isAscii(sample) && decodeUtf8(sample.slice(0, endOfWholeSequences(sample))) !== undefined)
    return true;
  const odd = sample.match(/[^ -~\b\t\n\f\r\x1b]/g)?.length ?? 0;
  return !sample.includes("\0") && odd * 3 <= sample.length;
}

/** The start of a file; null for a directory. */
function sampleOfPath(path: string): string | null | undefined {
  const file = host.openFile(path, O_RDONLY, 0);
  if (typeof file === "number") {
    warnOfNewline(path, "open");
    return void rememberStat(path, file, false);
  }
  rememberStat(path, file.stat(), false);
  const sample = file.read(SAMPLE_SIZE);
  file.close();
  return typeof sample === "number" ? null : sample;
}

function sampleOfHandle(glob: Glob, op: string): string | null | undefined {
  const stream = findIo(glob)?.stream;
  const status = statHandle(glob, op);
  if (stream === undefined || status === undefined) return undefined;
  if ((status.mode & S_IFMT) === S_IFDIR) return null;
  if (!findIo(glob)!.canRead) return "";
  return isAtEnd(stream) ? "" : stream.buffer.slice(stream.offset, stream.offset + SAMPLE_SIZE);
}

function testContents(letter: string, operand: Value): Value {
  const glob = asHandle(operand);
  const subject = isStatCache(glob) ? lastStat.subject : (glob ?? pathOf(operand, `-${letter}`));
  const sample =
    typeof subject === "string" ? sampleOfPath(subject) : sampleOfHandle(subject, `-${letter}`);
  if (sample === undefined) return undefined;
  if (sample === null) return letter === "B";
  return sample === "" || looksLikeText(sample) === (letter === "T");
}

function testTerminal(operand: Value): Value {
  const glob = asHandle(operand);
  const isNumber = glob === undefined && /^\d+$/.test(str(operand));
  const stream = isNumber ? undefined : findIo(glob ?? handleGlob(str(operand)))?.stream;
  const file = fileAt(isNumber ? Number(str(operand)) : (stream?.descriptor ?? -1));
  if (file === undefined) return setErrno(EBADF);
  return file.isTerminal() || succeeded(-ENOTTY);
}

function overloadOf(operand: Value): ReturnType<typeof findOverload> {
  return isOverloaded(operand) ? findOverload(operand.stash, "-X") : undefined;
}

export function fileTest(letter: string, operand: Value): Value {
  const overload = overloadOf(operand);
  if (overload !== undefined) return callCode(overload, [operand, letter, false], SCALAR);
  // These three take an overloaded IO object for the name that it converts to.
  const subject =
    operand instanceof Io && /[tTB]/.test(letter) && isOverloaded(operand)
      ? stringify(operand)
      : operand;
  if (letter === "t") return testTerminal(subject);
  if (letter === "T" || letter === "B") return testContents(letter, subject);
  const status = statusOf(operand, `-${letter}`);
  return status && testStatus(letter, status);
}

/** `-f -w $file` is `stackedFileTest("fw", $file)`: the last test is made first. */
export function stackedFileTest(letters: string, operand: Value): Value {
  let result: Value = true;
  let subject = operand;
  for (let at = letters.length - 1; at >= 0 && truthy(result); at--) {
    const letter = letters[at];
    result = fileTest(letter, letter === "t" ? operand : subject);
    if (overloadOf(operand) === undefined && letter !== "t") subject = mainGlob("_");
  }
  return result;
}
