// The IO slot of a glob, and the way to it from whatever a program gives as a handle.
import {
  callMethodNamed,
  currentPackage,
  dereferenceOverloaded,
  findGlob,
  Glob,
  globOf,
  hasHint,
  heldGlob,
  HINT_STRICT_REFS,
  mainGlob,
  Referent,
  type ReferentKind,
  release,
  type Result,
  retain,
  type Scalar,
  ScalarRef,
  type Slot,
  stashNamed,
  state,
  str,
  temporary,
  type Value,
  type Want,
  warnByDefault,
  warnIf,
  warnUninitialized,
} from "../core/index.ts";
import { EBADF } from "../host/errno.ts";
import { osState, setErrno } from "../os/errno.ts";
import { errorMessage } from "../os/error-messages.ts";
import { releaseDescriptor } from "./descriptors.ts";
import type { Stream } from "./stream.ts";

export interface Directory {
  path: string;
  names: string[];
  position: number;
  /** Opened only if `fileno` asks. */
  descriptor?: number;
}

/** What `write` knows of a handle's pages. */
export class Page {
  /** `$~` */
  formatName: Value = undefined;
  /** `$^` */
  topName: Value = undefined;
  /** `$=` */
  length = 60;
  /** `$-` */
  linesLeft = 0;
  /** `$%` */
  number = 0;
}

export class Io extends Referent {
  stream: Stream | undefined = undefined;
  canRead = false;
  canWrite = false;
  wasClosed = false;
  /** `$|` */
  autoflush = false;
  /** `$.` */
  lines = 0;
  /** Whether a record has been read since the last open: slurping an empty file gives "" once. */
  hasRead = false;
  /** The object to which the handle is tied. */
  tiedTo: Value = undefined;
  directory: Directory | undefined = undefined;
  /** The name that it was last opened under. */
  name = "";
  /** What closing must do once the stream is closed: wait for a child, or finish an edit. */
  afterClose: ((succeeded: boolean, isExplicit: boolean) => boolean) | undefined = undefined;
  isBorrowed = false;
  private knownPage: Page | undefined = undefined;

  constructor() {
    super();
    this.stash = stashNamed("IO::File");
  }

  kind(): ReferentKind {
    return "IO";
  }

  get page(): Page {
    return (this.knownPage ??= new Page());
  }

  attach(stream: Stream, canRead: boolean, canWrite: boolean): void {
    this.stream = stream;
    this.canRead = canRead;
    this.canWrite = canWrite;
    this.hasRead = this.isBorrowed = false;
  }

  /** Reads from another handle's stream, which closing this one will leave open. */
  borrow(stream: Stream): void {
    this.attach(stream, true, false);
    this.isBorrowed = true;
  }

  /** Ties the handle or, with undef, unties it. */
  tie(object: Value): void {
    const old = this.tiedTo;
    // A handle tied to itself must not keep itself alive.
    if (heldGlob(object)?.io !== this) retain(object);
    this.tiedTo = object;
    if (heldGlob(old)?.io !== this) release(old);
  }

  close(isExplicit: boolean): boolean {
    const { stream, afterClose } = this;
    if (stream === undefined) return false;
    this.stream = this.afterClose = undefined;
    this.canRead = this.canWrite = false;
    this.wasClosed = true;
    const closed = this.isBorrowed || stream.close();
    return afterClose === undefined ? closed : afterClose(closed, isExplicit);
  }

  /** Closes a handle that the program did not close itself, and so cannot check. */
  closeImplicitly(): void {
    const mayLoseData = this.canWrite && this.stream!.child === undefined;
    const { errno, childStatus } = osState;
    if (!this.close(false) && mayLoseData) {
      const reason = errorMessage(osState.errno);
      warnByDefault("io", `Warning: unable to close filehandle ${this.name} properly: ${reason}`);
    }
    osState.errno = errno;
    osState.childStatus = childStatus;
  }

  closeDirectory(): void {
    if (this.directory?.descriptor !== undefined) releaseDescriptor(this.directory.descriptor);
    this.directory = undefined;
  }

  releaseContents(): void {
    this.closeDirectory();
    if (handles.lastRead?.io === this) handles.lastRead = undefined;
    this.tie(undefined);
    // The standard streams outlive their handles.
    if (this.stream !== undefined && !/^STD(IN|OUT|ERR)$/.test(this.name)) this.closeImplicitly();
  }
}

export const handles: {
  /** The default for `print`, which `select` sets. */
  selected: Glob | undefined;
  /** The handle that `$.` describes. It is not kept alive. */
  lastRead: Glob | undefined;
} = { selected: undefined, lastRead: undefined };

export function selected(): Glob {
  return handles.selected!;
}

export function makeSelected(glob: Glob): void {
  const old = selected();
  retain(glob);
  handles.selected = glob;
  release(old);
}

export function findIo(glob: Glob): Io | undefined {
  return glob.slots.io as Io | undefined;
}

/** A glob's handle, made if need be. */
export function ioOf(glob: Glob): Io {
  if (glob.slots.io === undefined) {
    glob.setIo(new Io());
    release(glob.io);
  }
  return glob.io as Io;
}

/** The glob that an operand stands for. Unlike `print`, most builtins take a name under `strict`. */
export function handleGlob(operand: Value, op?: string): Glob {
  if (operand instanceof Glob && !state.overloadsDereference) return operand;
  if (operand instanceof Referent || heldGlob(operand) !== undefined) return globOf(operand);
  if (operand === undefined) {
    if (op !== "readline" && hasHint(HINT_STRICT_REFS)) return globOf(operand);
    warnUninitialized(op === "readline" ? "<HANDLE>" : "ref-to-glob cast");
    return new Glob(undefined, "");
  }
  return findGlob(str(operand)) ?? new Glob(undefined, "");
}

/** The glob, if an operand that may also be a file's name is a handle. */
export function asHandle(operand: Value): Glob | undefined {
  if (typeof operand !== "object") return undefined;
  // A reference to a tied variable is a handle if that holds a glob now.
  if (operand instanceof ScalarRef && operand.cell.extras?.magic !== undefined) operand.cell.get();
  const isIo = dereferenceOverloaded(operand, "*{}") instanceof Io;
  return heldGlob(operand) ?? (isIo ? globOf(operand) : undefined);
}

/** The glob for `open my $fh`, which is put in the variable if that is undefined. */
export function vivifyHandle(cell: Scalar, name: string): Glob {
  const value = cell.get();
  if (value !== undefined) return globOf(value);
  return cell.set(temporary(new Glob(stashNamed(currentPackage()), name)));
}

export function callTied<W extends Want>(
  io: Io,
  method: string,
  args: readonly Slot[],
  want: W,
): Result<W> {
  return callMethodNamed(method, [io.tiedTo, ...args], want);
}

/** Warns that an operation was given a handle that is not open, and sets `$!`. */
export function reportUnopened(glob: Glob, op: string): undefined {
  const io = findIo(glob);
  const condition = io?.wasClosed ? "closed" : "unopened";
  const call = op[0] === "-" ? op : `${op}()`;
  const name = glob.name === "" ? "" : ` ${glob.name}`;
  warnIf(condition, `${call} on ${condition} filehandle${name}`);
  if (io?.directory !== undefined)
    warnIf(condition, `\t(Are you trying to call ${call} on dirhandle${name}?)\n`);
  return setErrno(EBADF);
}

/** The same for a handle that is closed, or open only in the other direction. */
export function reportUnusable(glob: Glob, op: string): undefined {
  const io = findIo(glob);
  if (io?.stream === undefined) return reportUnopened(glob, op);
  warnIf("io", `Filehandle ${glob.name} opened only for ${io.canRead ? "in" : "out"}put`);
  return setErrno(EBADF);
}

/** The stream of an open handle. Of any other, this complains. */
export function streamOf(glob: Glob, op: string): Stream | undefined {
  return findIo(glob)?.stream ?? reportUnopened(glob, op);
}

/** `$\`, once a program has named it. */
export const ownSeparator: { output: Scalar | undefined } = { output: undefined };

let separatorGlobs: Record<"field" | "output" | "input", Glob> | undefined;

/** The globs of `$,`, `$\` and `$/`. */
export function separators(): Record<"field" | "output" | "input", Glob> {
  return (separatorGlobs ??= {
    field: mainGlob(","),
    output: mainGlob("\\"),
    input: mainGlob("/"),
  });
}
