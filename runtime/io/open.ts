// Opening and closing handles.
import {
  fail,
  findGlob,
  type Glob,
  globOf,
  integer,
  isOverloaded,
  mainGlob,
  SCALAR,
  ScalarRef,
  str,
  type Value,
  warnIf,
} from "../core/index.ts";
import { EBADF, EEXIST, EINVAL, ENOENT } from "../host/errno.ts";
import * as host from "../host/index.ts";
import {
  type HostFile,
  O_ACCMODE,
  O_APPEND,
  O_CREAT,
  O_EXCL,
  O_NONBLOCK,
  O_RDONLY,
  O_RDWR,
  O_WRONLY,
  S_IFIFO,
  S_IFMT,
  SEEK_END,
  SEEK_SET,
  type Status,
} from "../host/types.ts";
import { scriptTextHook } from "./script-text-hook.ts";
import { startPiped, waitForPiped } from "./commands.ts";
import { environmentVariable } from "../os/environment.ts";
import { pathOf, setErrno, succeeded, warnOfNewline } from "../os/errno.ts";
import { addDescriptor, fileAt, setInherited, shareDescriptor } from "./descriptors.ts";
import { forking } from "./fork.ts";
import { asHandle, callTied, findIo, handleGlob, type Io, ioOf, selected } from "./handle.ts";
import { exitActions } from "./install.ts";
import {
  defaultLayers,
  type LayerRequest,
  layersOf,
  openLayers,
  parseLayers,
  prepareLayers,
} from "./layers.ts";
import { type OpenMode, parseThreeArgumentMode, parseTwoArgumentMode } from "./open-mode.ts";
import { openScalar, ScalarFile } from "./scalar-file.ts";
import { openStreams, Stream } from "./stream.ts";
import { interruption } from "../os/signal-delivery.ts";

/** `$^F`: descriptors up to this keep their number when reopened, and pass to children. */
function highestSystemDescriptor(): number {
  return integer(mainGlob("\x06").scalar.get());
}

export function streamFor(file: HostFile | Status): Stream | undefined {
  if (!succeeded(file)) return undefined;
  const descriptor = addDescriptor(file);
  setInherited(descriptor, descriptor <= highestSystemDescriptor());
  return new Stream(descriptor);
}

/** Whether opening may block while a signal is expected. */
function waitsForOtherEnd(path: string, flags: number): boolean {
  if (interruption.calls === undefined || (flags & (O_NONBLOCK | O_RDWR)) !== 0) return false;
  const status = host.stat(path);
  return typeof status !== "number" && (status.mode & S_IFMT) === S_IFIFO;
}

export function openPath(
  path: string,
  flags: number,
  permissions: number = 0o666,
): Stream | undefined {
  // These names must follow our table of descriptors, not the system's.
  const named = /^\/dev\/(?:std(in|out|err)|fd\/(\d+))$/.exec(path);
  const known =
    named && fileAt(named[1] ? ["in", "out", "err"].indexOf(named[1]) : Number(named[2]));
  if (known) return streamFor(known);
  const file = waitsForOtherEnd(path, flags)
    ? interruption.calls!.openFifo(path, flags)
    : host.openFile(path, flags, permissions);
  if (file === -ENOENT && (flags & O_ACCMODE) === O_RDONLY)
    return streamFor(scriptTextHook.open?.(path) ?? file);
  if (typeof file !== "number" && (flags & O_APPEND) !== 0) file.seek(0, SEEK_END);
  return streamFor(file);
}

/** Creates a file under a new name that starts with `prefix`. */
export function createUnique(
  prefix: string,
  flags: number,
): { path: string; file: HostFile | Status } {
  for (;;) {
    const path = prefix + Math.random().toString(36).slice(2, 10);
    const file = host.openFile(path, flags | O_CREAT | O_EXCL, 0o600);
    if (file !== -EEXIST) return { path, file };
  }
}

function openAnonymous(flags: number): Stream | undefined {
  const create = (directory: string): ReturnType<typeof createUnique> =>
    createUnique(`${directory}/PerlIO_`, O_RDWR | (flags & O_APPEND));
  let made = create(environmentVariable(host.isWindows ? "TEMP" : "TMPDIR") || "/tmp");
  if (typeof made.file === "number") made = create("/tmp");
  host.unlink(made.path);
  return streamFor(made.file);
}

function openInMemory(reference: ScalarRef, flags: number): Stream | undefined {
  const file = openScalar(reference, flags);
  return succeeded(file) ? new Stream(file) : undefined;
}

function openFile(target: Value, flags: number): Stream | undefined {
  if (target instanceof ScalarRef && !isOverloaded(target)) return openInMemory(target, flags);
  if (target === undefined && (flags & O_ACCMODE) === O_RDWR) return openAnonymous(flags);
  return openPath(pathOf(target, "open", 2), flags);
}

function openDescriptor(descriptor: number, shares: boolean): Stream | undefined {
  if (fileAt(descriptor) === undefined) {
    const inherited = descriptor > 2 ? host.standardFile(descriptor) : undefined;
    if (inherited === undefined) return setErrno(EBADF);
    addDescriptor(inherited, descriptor);
    if (shares) return new Stream(descriptor);
  }
  if (!shares) return streamFor(fileAt(descriptor)!);
  shareDescriptor(descriptor);
  return new Stream(descriptor);
}

function duplicate(target: Value, { kind, flags, target: inMode }: OpenMode): Stream | undefined {
  const name = asHandle(target) === undefined ? str(target) : undefined;
  if (name !== undefined && /^\d+$/.test(name))
    return openDescriptor(Number(name), kind === "alias");
  const glob = name === undefined ? asHandle(target) : findGlob(name);
  const io = glob && findIo(glob);
  if (target === undefined) fail("Can't use an undefined value as filehandle reference");
  if (io === undefined && inMode === undefined) fail(`Bad filehandle: ${name ?? glob!.name}`);
  const source = io?.stream;
  if (source === undefined) return setErrno(io === undefined ? EINVAL : EBADF);
  source.flush();
  source.returnInput();
  let stream: Stream | undefined;
  if (source.memory instanceof ScalarFile) {
    stream = new Stream(new ScalarFile(source.memory.reference, flags));
    stream.seek(source.tell(), SEEK_SET);
  } else {
    stream = openDescriptor(source.descriptor, kind === "alias");
  }
  if (stream !== undefined && kind === "dup") openLayers(stream, layersOf(source));
  return stream;
}

/** Perl waits for the command of each pipe left open, so that its output comes before the prompt. */
function finishPipes(): void {
  const standard = [0, 1, 2].map(fileAt);
  const others = [...openStreams].filter((stream) => !standard.includes(stream.file));
  for (const stream of others) stream.close();
  for (const { child } of others) if (child !== undefined) waitForPiped(child);
}

function openPipe(command: readonly Value[], flags: number): Stream | undefined {
  const isInput = flags === O_WRONLY;
  const forks = command.length === 1 && command[0] === "-";
  const started = forks ? forking().forkPiped(isInput) : startPiped(command, isInput);
  // The child has its end as a standard stream, and no new handle.
  if (!succeeded(started) || typeof started === "number") return undefined;
  const stream = streamFor(started.file)!;
  stream.child = started.pid;
  exitActions.add(finishPipes);
  return stream;
}

function openStream(mode: OpenMode, operands: readonly Value[]): Stream | undefined {
  if (mode.kind === "pipe") return openPipe(operands, mode.flags);
  if (mode.kind === "standard") return openDescriptor(mode.flags === O_RDONLY ? 0 : 1, true);
  if (operands.length > 1) {
    const what =
      mode.kind === "file" ? "open(,':perlio',)" : `'${mode.flags === O_RDONLY ? "<" : ">"}&' open`;
    fail(`More than one argument to ${what}`);
  }
  return mode.kind === "file" ? openFile(operands[0], mode.flags) : duplicate(operands[0], mode);
}

function warnOfReuse(glob: Glob, io: Io): void {
  const { descriptor } = io.stream!;
  if (!io.canWrite && (descriptor === 1 || descriptor === 2))
    warnIf(
      "io",
      `Filehandle STD${descriptor === 1 ? "OUT" : "ERR"} reopened as ${glob.name} only for input`,
    );
  else if (!io.canRead && descriptor === 0)
    warnIf("io", `Filehandle STDIN reopened as ${glob.name} only for output`);
}

/** Puts a new file under a standard descriptor. As in perl, the old stream's layers stay. */
function redirect(standard: Stream, replacement: Stream): boolean {
  if (replacement.memory !== undefined) {
    replacement.close();
    return setErrno(EBADF) ?? false;
  }
  standard.flush();
  standard.returnInput();
  addDescriptor(replacement.file!, standard.descriptor);
  standard.restart();
  standard.child = replacement.child;
  return replacement.close();
}

/** Closes what a handle has open, then gives it the stream that `make` opens. */
export function reopen(
  glob: Glob,
  flags: number,
  layers: readonly LayerRequest[],
  make: () => Stream | undefined,
): Stream | undefined {
  const io = ioOf(glob);
  if (io.directory !== undefined)
    fail(`Cannot open ${glob.name} as a filehandle: it is already open as a dirhandle`);
  const old = io.stream;
  const isStandard =
    old !== undefined &&
    !io.isBorrowed &&
    old.descriptor >= 0 &&
    old.descriptor <= highestSystemDescriptor();
  if (old !== undefined && !isStandard) io.closeImplicitly();
  const made = prepareLayers(layers, flags) ? make() : undefined;
  if (!isStandard) io.wasClosed = true;
  if (made === undefined) return undefined;
  if (!openLayers(made, layers)) {
    made.close();
    return setErrno(EINVAL);
  }
  if (isStandard && !redirect(old, made)) return undefined;
  const stream = isStandard ? old : made;
  io.attach(stream, (flags & O_ACCMODE) !== O_WRONLY, (flags & O_ACCMODE) !== O_RDONLY);
  io.name = glob.name;
  const { child } = stream;
  io.afterClose = child === undefined ? undefined : (closed) => waitForPiped(child) && closed;
  if (!isStandard) warnOfReuse(glob, io);
  return stream;
}

export function open(handle: Value, args: readonly Value[]): Value {
  const glob = globOf(handle);
  const io = ioOf(glob);
  if (io.tiedTo !== undefined) return callTied(io, "OPEN", args, SCALAR);
  const modeText = args.length === 0 ? glob.scalar.get() : args[0];
  const mode =
    args.length > 1
      ? parseThreeArgumentMode(str(modeText, "open", 1))
      : parseTwoArgumentMode(pathOf(modeText, "open", 1));
  if (mode === undefined) return undefined;
  const isOutput = (mode.flags & O_CREAT) !== 0 || mode.flags === O_WRONLY;
  const inherits = mode.kind === "dup" || args[1] instanceof ScalarRef;
  const layers =
    mode.layers !== "" || inherits ? parseLayers(mode.layers) : defaultLayers(isOutput);
  if (layers === undefined) return undefined;
  const operands = mode.target === undefined ? args.slice(1) : [mode.target];
  const opener = host.processId();
  const stream = reopen(glob, mode.flags, layers, () => {
    const own = layers.findLast((layer) => layer.open !== undefined);
    return own === undefined ? openStream(mode, operands) : own.open!(operands[0]);
  });
  if (host.processId() !== opener) return 0;
  if (stream === undefined && mode.flags === O_RDONLY) warnOfNewline(str(modeText), "open");
  return stream && (stream.child ?? 1);
}

export function sysopen(
  handle: Value,
  path: Value,
  flags: Value,
  permissions: Value = 0o666,
): Value {
  const bits = integer(flags, "sysopen", 2);
  const layers = defaultLayers((bits & O_ACCMODE) !== O_RDONLY);
  const make = (): Stream | undefined =>
    openPath(pathOf(path, "sysopen", 1), bits, integer(permissions));
  return reopen(globOf(handle), bits, layers, make) && 1;
}

export function pipe(reader: Value, writer: Value): Value {
  const globs = [globOf(reader), globOf(writer)];
  for (const glob of globs) ioOf(glob).close(false);
  const ends = host.makePipe();
  if (!succeeded(ends)) return undefined;
  ends.forEach((end, index) =>
    reopen(globs[index], end.flags, defaultLayers(index === 1), () => streamFor(end)),
  );
  return true;
}

export function close(...operands: Value[]): Value {
  const glob = operands.length === 0 ? selected() : handleGlob(operands[0]);
  // Perl gives a bareword its handle when it compiles it, so only a name in a string can lack one.
  const io = glob === operands[0] ? ioOf(glob) : findIo(glob);
  if (io?.tiedTo !== undefined) return callTied(io, "CLOSE", [], SCALAR);
  if (io === undefined)
    warnIf("unopened", `close() on unopened filehandle${glob.name && " "}${glob.name}`);
  if (io === undefined) return setErrno(EBADF) ?? false;
  const closed = io.stream === undefined ? (setErrno(EBADF) ?? false) : io.close(true);
  io.wasClosed = true;
  io.lines = io.page.number = 0;
  io.page.linesLeft = io.page.length;
  return closed;
}
