// A C library that Emscripten has compiled to WebAssembly, run without Emscripten's own JavaScript,
// which loads asynchronously. It gets memory and callbacks, and no files.
import { copyBytes, narrowText, stringOfBytes, Text } from "../core/index.ts";
import { bufferClassFor } from "./octets.ts";

/** An address in the library's memory. 0 is C's null. */
export type Pointer = number;
export type CFunction = (...args: number[]) => number;

/** The parts of the WebAssembly API that are used, which ECMAScript's types lack. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Record<string, unknown> };
};

interface Memory {
  buffer: ArrayBuffer;
  grow(pages: number): number;
}

interface Table {
  get(index: number): CFunction;
  grow(count: number, value: unknown): number;
}

const PAGE = 1 << 16;
/** Emscripten's own stack has 64 KB, and nothing stops it from running over. */
const STACK_BYTES = 16 << 20;
/** Names recur, so short strings are kept in a table of this size. */
const RECENT_STRINGS = 2048;
const LONGEST_RECENT = 24;
const NO_SUCH_CALL = 52;

/** A module that exports the one function it imports, which is how JavaScript gets into a table. */
function wrapperModule(arity: number, hasResult: boolean): Uint8Array {
  const I32 = 0x7f;
  const type = [1, 0x60, arity, ...Array(arity).fill(I32), ...(hasResult ? [1, I32] : [0])];
  const [header, name] = [
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    [1, 0x66],
  ];
  const sections = [
    [1, type.length, ...type],
    [2, 7, 1, ...name, ...name, 0, 0],
    [7, 5, 1, ...name, 0, 0],
  ];
  return Uint8Array.from([...header, ...sections.flat()]);
}

export class CLibrary<Name extends string> {
  call!: Record<Name, CFunction>;
  /** Views of the memory. Any call may replace them. */
  bytes!: Uint8Array;
  words!: Int32Array;
  malloc!: CFunction;
  free!: CFunction;
  private buffer: Buffer | undefined;
  private memory!: Memory;
  private table!: Table;
  private getStack!: CFunction;
  private setStack!: CFunction;
  private readonly recent = Array<Text | undefined>(RECENT_STRINGS).fill(undefined);
  private readonly decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  private readonly encoder = new TextEncoder();

  /** Nothing else works before this. */
  start(binary: Uint8Array): void {
    const known: Record<string | symbol, unknown> = {
      emscripten_resize_heap: (size: number) => this.resize(size >>> 0),
      emscripten_memcpy_big: (to: Pointer, from: Pointer, length: number) =>
        void this.bytes.copyWithin(to, from, from + length),
      emscripten_date_now: Date.now,
      environ_sizes_get: () => 0,
      environ_get: () => 0,
      __syscall_openat: () => -NO_SUCH_CALL,
      fd_write: () => NO_SUCH_CALL,
    };
    const refusal = (name: string | symbol) => (): never => {
      throw new Error(`A C library has failed, in ${String(name)}`);
    };
    const system = new Proxy(known, { get: (_, name) => known[name] ?? refusal(name) });
    const imports = { env: system, wasi_snapshot_preview1: system };
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary), imports);
    const call = exports as Record<string, CFunction>;
    this.call = { ...call } as Record<Name, CFunction>;
    this.memory = exports.memory as Memory;
    this.table = exports.__indirect_function_table as Table;
    this.getStack = call.emscripten_stack_get_current;
    this.setStack = call._emscripten_stack_restore ?? call.stackRestore;
    this.malloc = call.malloc;
    this.free = call.free;
    this.renewViews();
    call.emscripten_stack_init?.();
    call.__wasm_call_ctors();
  }

  /** To be called once, when there is a `malloc`. */
  enlargeStack(): void {
    this.setStack((this.allocate(STACK_BYTES) + STACK_BYTES) & ~15);
  }

  /** For a call from which a callback may throw, and so leave C's stack as it was then. */
  guarded<T>(action: () => T): T {
    const top = this.getStack();
    try {
      return action();
    } finally {
      this.setStack(top);
    }
  }

  /** A C function pointer. It has as many parameters as `action` declares, and lasts for ever. */
  callback(action: (...args: number[]) => unknown, hasResult: boolean = false): Pointer {
    const module = new WebAssembly.Module(wrapperModule(action.length, hasResult));
    return this.table.grow(1, new WebAssembly.Instance(module, { f: { f: action } }).exports.f);
  }

  functionAt(pointer: Pointer): CFunction {
    return this.table.get(pointer);
  }

  /** The word at an offset, in bytes, into a struct. */
  get(struct: Pointer, offset: number): number {
    return this.words[(struct + offset) >> 2];
  }

  set(struct: Pointer, offset: number, value: number): void {
    this.words[(struct + offset) >> 2] = value;
  }

  allocate(size: number): Pointer {
    const pointer = this.malloc(size);
    if (pointer === 0) throw new RangeError("Out of memory for a C library");
    return pointer;
  }

  allocateZeroed(size: number): Pointer {
    const pointer = this.allocate(size);
    this.bytes.fill(0, pointer, pointer + size);
    return pointer;
  }

  /** A copy of a string of bytes, with a NUL after it, for the caller to free. */
  newBytes(octets: string): Pointer {
    const pointer = this.allocate(octets.length + 1);
    if (this.buffer !== undefined && octets.length > 64)
      this.buffer.write(octets, pointer, "latin1");
    else copyBytes(octets, this.bytes, pointer);
    this.bytes[pointer + octets.length] = 0;
    return pointer;
  }

  /** Likewise for characters, as UTF-8. Undefined gives null. */
  newString(chars: string | undefined): Pointer {
    if (chars === undefined) return 0;
    if (!/[^\0-\x7f]/.test(chars)) return this.newBytes(chars);
    const encoded = this.encoder.encode(chars);
    const pointer = this.allocate(encoded.length + 1);
    this.bytes.set(encoded, pointer);
    this.bytes[pointer + encoded.length] = 0;
    return pointer;
  }

  lengthOf(string: Pointer): number {
    const { bytes } = this;
    let end = string;
    while (bytes[end] !== 0) end++;
    return end - string;
  }

  octets(start: Pointer, length: number = this.lengthOf(start)): string {
    return (
      this.buffer?.toString("latin1", start, start + length) ??
      stringOfBytes(this.bytes.subarray(start, start + length))
    );
  }

  /** UTF-8 as a Perl string of characters. */
  text(start: Pointer, length: number = this.lengthOf(start)): Text {
    if (length > LONGEST_RECENT) return new Text(this.decode(start, length));
    const { bytes } = this;
    let hash = length;
    let bits = 0;
    for (let at = start; at < start + length; at++) {
      hash = (Math.imul(hash, 31) + bytes[at]) | 0;
      bits |= bytes[at];
    }
    if (bits > 0x7f) return new Text(this.decode(start, length));
    const known = this.recent[hash & (RECENT_STRINGS - 1)];
    if (known?.chars.length === length && this.startsWith(start, known.chars)) return known;
    return (this.recent[hash & (RECENT_STRINGS - 1)] = narrowText(this.octets(start, length)));
  }

  textOrUndef(start: Pointer): Text | undefined {
    return start === 0 ? undefined : this.text(start);
  }

  string(start: Pointer): string | undefined {
    return start === 0 ? undefined : this.text(start).chars;
  }

  private startsWith(start: Pointer, ascii: string): boolean {
    const { bytes } = this;
    for (let at = 0; at < ascii.length; at++)
      if (bytes[start + at] !== ascii.charCodeAt(at)) return false;
    return true;
  }

  private decode(start: Pointer, length: number): string {
    return (
      this.buffer?.toString("utf8", start, start + length) ??
      this.decoder.decode(this.bytes.subarray(start, start + length))
    );
  }

  private renewViews(): void {
    const { buffer } = this.memory;
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.buffer = bufferClassFor(buffer.byteLength)?.from(buffer);
  }

  /** Growing is slow, so it asks for more than is needed if it can have that. */
  private resize(size: number): boolean {
    const current = this.bytes.length;
    for (const target of [Math.max(size, current * 1.5), size]) {
      try {
        this.memory.grow(Math.ceil((target - current) / PAGE));
      } catch {
        continue;
      }
      this.renewViews();
      return true;
    }
    return false;
  }
}
