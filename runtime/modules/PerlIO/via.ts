// `:via(Class)`: a layer that is written in Perl.
import {
  callCode,
  findMethod,
  findStash,
  fromChars,
  Glob,
  integer,
  newScalarRef,
  Referent,
  release,
  retain,
  SCALAR,
  Scalar,
  type Slot,
  type Stash,
  state,
  str,
  truthy,
  type Value,
  warnIf,
} from "../../core/index.ts";
import { EINVAL, ENOSYS } from "../../host/errno.ts";
import { O_ACCMODE, O_APPEND, O_RDONLY, O_WRONLY, type Status } from "../../host/types.ts";
import { ioOf } from "../../io/handle.ts";
import { viaHook } from "../../io/layers.ts";
import { openScalar, type ScalarFile } from "../../io/scalar-file.ts";
import { openStreams, Stream } from "../../io/stream.ts";
import { osState, setErrno, systemBytes } from "../../os/errno.ts";
import { defineModule } from "../define.ts";

function modeOf(flags: number): string {
  const access = flags & O_ACCMODE;
  const letter = access === O_WRONLY ? "w" : "r";
  return (
    ((flags & O_APPEND) !== 0 ? "a" : letter) +
    (access === O_RDONLY || access === O_WRONLY ? "" : "+")
  );
}

/** The Perl side of one layer. */
class Layer {
  readonly stash: Stash;
  private object: Value;
  /** The handle on the layers below, which each method gets last. There is none while a file is being opened. */
  private below: Glob | undefined = undefined;

  constructor(stash: Stash) {
    this.stash = stash;
    this.object = stash.nameValue;
  }

  has(method: string): boolean {
    return findMethod(this.stash, method) !== undefined;
  }

  /** Undefined if the class lacks the method. */
  call(method: string, ...args: Slot[]): Value {
    const code = findMethod(this.stash, method);
    return (
      code && callCode(code, [this.object, ...args, ...(this.below ? [this.below] : [])], SCALAR)
    );
  }

  /** Calls PUSHED. False, with `$!` set, if the class refuses. */
  start(flags: number): boolean {
    if (!this.has("PUSHED")) return setErrno(ENOSYS) ?? false;
    const result = this.call("PUSHED", modeOf(flags));
    if (!(result instanceof Referent)) return integer(result) === 0;
    retain(result);
    this.object = result;
    return true;
  }

  /** Calls OPEN. The layer then has no file, so what is below it is empty. */
  open(target: Value, flags: number): Stream | undefined {
    const result = this.call("OPEN", target);
    if (!truthy(result)) return undefined;
    if (result instanceof Referent && result.stash !== undefined) {
      retain(result);
      release(this.object);
      this.object = result;
    }
    return new Stream(openScalar(newScalarRef(""), flags) as ScalarFile);
  }

  connect(below: Stream): void {
    this.below = new Glob(this.stash, "_GEN_0");
    const io = ioOf(this.below);
    io.attach(below, true, true);
    io.isBorrowed = true;
  }

  end(): void {
    this.call("POPPED");
    if (this.below !== undefined) ioOf(this.below).stream = undefined;
    release(this.object);
  }
}

/**
 * What a stream becomes, in place, while the layer is on it. A copy of what it was goes on as `below`.
 * Output is not buffered, so each `print` is one call of WRITE.
 */
class ViaStream extends Stream {
  declare layer: Layer;
  declare below: Stream;
  declare hasWritten: boolean;

  static push(stream: Stream, layer: Layer): ViaStream {
    const below: Stream = Object.assign(Object.create(Object.getPrototypeOf(stream)), stream);
    const blank = new Stream(stream.memory ?? stream.descriptor);
    openStreams.delete(blank);
    Object.assign(stream, blank, { layer, below, hasWritten: false, child: stream.child });
    layer.connect(below);
    return Object.setPrototypeOf(stream, ViaStream.prototype);
  }

  /** Becomes the stream below again. */
  private unwrap(): Layer {
    const { layer, below } = this;
    this.flush();
    Object.assign(Object.setPrototypeOf(this, Object.getPrototypeOf(below)), below);
    return layer;
  }

  pop(): void {
    this.unwrap().end();
  }

  override write(data: string): void {
    super.write(data);
    super.flush();
  }

  override writeDirectly(bytes: string): Status {
    this.hasWritten = true;
    const count = integer(this.layer.call("WRITE", bytes) ?? -1);
    return count < 0 ? -(osState.errno || EINVAL) : count;
  }

  override readDirectly(length: number): string {
    const { layer } = this;
    if (!layer.has("FILL")) {
      const buffer = new Scalar();
      const count = integer(layer.call("READ", buffer, length) ?? 0);
      return count > 0 ? systemBytes(buffer.get()).slice(0, count) : "";
    }
    // Only undef is the end of the file.
    for (;;) {
      const piece = layer.call("FILL");
      if (piece === undefined || str(piece) !== "") return systemBytes(piece ?? "");
    }
  }

  override flush(): boolean {
    if (!this.hasWritten) return true;
    this.hasWritten = false;
    const isFlushed = integer(this.layer.call("FLUSH") ?? 0) === 0;
    return this.below.flush() && isFlushed;
  }

  override tell(): Status {
    return Math.max(integer(this.layer.call("TELL") ?? -1), -1);
  }

  override seek(offset: number, whence: number): Status {
    this.restart();
    return integer(this.layer.call("SEEK", offset, whence) ?? -1) < 0 ? -EINVAL : 0;
  }

  override close(): boolean {
    const isFlushed = this.flush() && this.error === 0;
    const layer = this.unwrap();
    const isClosed = this.close();
    const isAccepted = integer(layer.call("CLOSE") ?? 0) === 0;
    layer.end();
    return isFlushed && isClosed && isAccepted;
  }
}

function findLayer(name: string | undefined): Layer | undefined {
  const stash =
    name === undefined ? undefined : (findStash(`PerlIO::via::${name}`) ?? findStash(name));
  if (stash !== undefined) return new Layer(stash);
  warnIf("layer", name === undefined ? "No package specified" : `Cannot find package '${name}'`);
  return setErrno(name === undefined ? EINVAL : ENOSYS);
}

function cover(stream: Stream, layer: Layer, start: () => boolean): boolean {
  const { layers, utf8 } = stream;
  const via = ViaStream.push(stream, layer);
  if (!start()) {
    via.pop();
    return false;
  }
  const argument = str(layer.call("GETARG") ?? fromChars(layer.stash.name));
  const own = {
    name: "via",
    argument,
    utf8: truthy(layer.call("UTF8", utf8)),
    pop: (): void => via.pop(),
  };
  // The layers below are listed for PerlIO::get_layers, and do their work in `below`.
  via.setLayers([...layers.map((each) => ({ ...each, filter: undefined })), own]);
  return true;
}

export function install(): void {
  // A layer writes what it holds when its handle is freed.
  state.needsCounts = true;
  viaHook.prepare = (name, flags) => {
    const layer = findLayer(name);
    if (!layer?.start(flags)) return undefined;
    return {
      apply: (stream) => cover(stream, layer, () => true),
      open: layer.has("OPEN") ? (target) => layer.open(target, flags) : undefined,
    };
  };
  viaHook.push = (stream, name) => {
    const layer = findLayer(name);
    return (
      layer !== undefined && cover(stream, layer, () => layer.start(stream.file?.flags ?? O_RDONLY))
    );
  };
  defineModule("PerlIO::via", { version: "0.18" });
}
