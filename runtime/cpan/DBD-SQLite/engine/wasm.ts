// SQLite as WebAssembly, without the JavaScript that comes with it: that loads asynchronously, and
// has no real files. Pointers are numbers, and strings are of bytes.
import { copyBytes, LIST } from "../../../core/index.ts";
import * as host from "../../../host/index.ts";
import { libraryFile, MissingLibrary } from "../../../host/libraries.ts";
import { localtime } from "../../../os/time.ts";
import { SQLITE, WASM_FILE } from "../port.ts";

type Callback = (...args: never[]) => number | void;
type CFunction = (...args: (number | bigint)[]) => number;

interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

interface Table {
  grow(count: number): number;
  set(index: number, entry: unknown): void;
}

declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number }) => Memory;
  Module: { new (bytes: Uint8Array): object; imports(module: object): { name: string }[] };
  Instance: new (module: object, imports: object) => { exports: Record<string, CFunction> };
};

const PAGE = 0x10000;
/** What the module was linked for: 8 MB at first, and 2 GB at most. */
const LIMITS = { initial: 128, maximum: 32768 };
/** WASI's number for a call that does not exist. */
const NO_SUCH_CALL = 52;

/** SQLite's functions, without their `sqlite3_`. A 64-bit integer crosses as a bigint, though the type says number. */
export const sqlite: Record<string, CFunction> = {};

let memory: Memory;
let table: Table;

/** Views of the memory, which are replaced when it grows. */
export const heap = { bytes: new Uint8Array(0), view: new DataView(new ArrayBuffer(0)) };

function renewViews(): void {
  heap.bytes = new Uint8Array(memory.buffer);
  heap.view = new DataView(memory.buffer);
}

export function intAt(address: number): number {
  return heap.view.getInt32(address, true);
}

/** Writes pointers or 32-bit integers, one after the other. */
export function setInts(address: number, ...values: number[]): void {
  values.forEach((value, index) => heap.view.setInt32(address + index * 4, value, true));
}

export function bytesAt(address: number, length: number): string {
  return host.readLatin1(heap.bytes, length, address);
}

/** Undefined for a null pointer. */
export function stringAt(address: number): string | undefined {
  return address === 0 ? undefined : bytesAt(address, heap.bytes.indexOf(0, address) - address);
}

/** Zeroed memory, for `sqlite.free`. */
export function allocate(size: number): number {
  const address = sqlite.malloc(size);
  if (address === 0) throw new Error("Out of memory in SQLite");
  heap.bytes.fill(0, address, address + size);
  return address;
}

export function newString(bytes: string): number {
  const address = allocate(bytes.length + 1);
  copyBytes(bytes, heap.bytes, address);
  return address;
}

/** Calls a function with pointers to strings, or null pointers, that last as long as the call. */
export function withStrings<T>(
  strings: (string | undefined)[],
  use: (...pointers: number[]) => T,
): T {
  const pointers = strings.map((bytes) => (bytes === undefined ? 0 : newString(bytes)));
  try {
    return use(...pointers);
  } finally {
    pointers.forEach((pointer) => sqlite.free(pointer));
  }
}

/** Calls a function with room for some results, and gives its own result and then those. */
export function withResults(count: number, use: (...pointers: number[]) => number): number[] {
  const start = allocate(count * 4);
  const pointers = Array.from({ length: count }, (_, index) => start + index * 4);
  try {
    return [use(...pointers), ...pointers.map(intAt)];
  } finally {
    sqlite.free(start);
  }
}

const TYPE_CODES: Record<string, number> = { i: 0x7f, j: 0x7e };

/** A module that exports the one function that it imports, which makes it fit for the table. */
function adapterFor(signature: string): Uint8Array {
  const [parameters, result] = signature
    .split(">")
    .map((part) => [...part].map((type) => TYPE_CODES[type]));
  const section = (id: number, ...bytes: number[]): number[] => [id, bytes.length, ...bytes];
  const name = [1, "f".charCodeAt(0)];
  return Uint8Array.of(
    ...[0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    ...section(1, 1, 0x60, parameters.length, ...parameters, result.length, ...result),
    ...section(2, 1, ...name, ...name, 0, 0),
    ...section(7, 1, ...name, 0, 0),
  );
}

const adapters = new Map<string, object>();
const pointers = new Map<Callback, number>();

/** A C pointer to a function. In `signature`, such as `iij>i`, `i` is 32 bits and `j` is 64. */
export function pointerTo(signature: string, callback: Callback): number {
  if (pointers.has(callback)) return pointers.get(callback)!;
  if (!adapters.has(signature))
    adapters.set(signature, new WebAssembly.Module(adapterFor(signature)));
  const index = table.grow(1);
  table.set(
    index,
    new WebAssembly.Instance(adapters.get(signature)!, { f: { f: callback } }).exports.f,
  );
  pointers.set(callback, index);
  return index;
}

function growMemory(size: number): number {
  const pages = memory.buffer.byteLength / PAGE;
  const wanted = Math.max(Math.ceil((size >>> 0) / PAGE), Math.min(pages * 2, LIMITS.maximum));
  try {
    memory.grow(wanted - pages);
  } catch {
    return 0;
  }
  renewViews();
  return 1;
}

/** What its C library asks of the system, beyond the calls on files that vfs.ts makes needless. */
const SYSTEM: Record<string, Callback> = {
  emscripten_resize_heap: growMemory,
  emscripten_get_heap_max: () => LIMITS.maximum * PAGE,
  emscripten_date_now: () => Date.now(),
  emscripten_get_now: () => performance.now(),
  environ_sizes_get(count: number, size: number) {
    setInts(count, 0);
    setInts(size, 0);
  },
  environ_get: () => 0,
  // Perl's list has the order of a `struct tm`.
  _localtime_js: (seconds: bigint, fields: number) =>
    setInts(fields, ...(localtime(LIST, Number(seconds)) as number[])),
};

function instantiate(module: object, env: object): Record<string, CFunction> {
  try {
    return new WebAssembly.Instance(module, { env, wasi_snapshot_preview1: env }).exports;
  } catch (error) {
    if ((error as Error).name !== "LinkError") throw error;
    const { message } = new MissingLibrary(SQLITE, "is installed in another version");
    throw new Error(`DBD::SQLite needs ${message}`, { cause: error });
  }
}

export function loadSqlite(): void {
  const module = new WebAssembly.Module(libraryFile(SQLITE, WASM_FILE));
  memory = new WebAssembly.Memory(LIMITS);
  renewViews();
  const calls = WebAssembly.Module.imports(module).map(({ name }) => [
    name,
    SYSTEM[name] ?? (() => (name.startsWith("__syscall") ? -NO_SUCH_CALL : NO_SUCH_CALL)),
  ]);
  const env = { ...Object.fromEntries(calls), memory };
  const exports = instantiate(module, env);
  table = exports.__indirect_function_table as unknown as Table;
  exports.__wasm_call_ctors();
  for (const [name, exported] of Object.entries(exports))
    if (name.startsWith("sqlite3_")) sqlite[name.slice("sqlite3_".length)] = exported;
  // An object that serves as a prototype is given fast properties.
  Object.create(sqlite).initialize();
}
