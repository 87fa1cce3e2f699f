// The two files of an sdbm database. Their layout and the hash follow perl's sdbm.c and pair.c, on
// a little-endian machine. A page of the .pag file holds pairs, and splits in two when it is full.
// The .dir file is a binary tree of bits that says which pages have split.
import { EINVAL, EPERM } from "../../host/errno.ts";
import { type HostFile, O_ACCMODE, O_RDONLY, SEEK_SET } from "../../host/types.ts";

const PAGE_SIZE = 1024;
const DIRECTORY_BLOCK = 4096;
const MOST_SPLITS = 10;
/** The most bytes that a key and its value may have together. */
export const LONGEST_PAIR = 1008;

type Page = Map<string, string>;

export class DatabaseError extends Error {
  readonly errno: number;

  constructor(errno: number) {
    super();
    this.errno = errno;
  }
}

/** The bytes count as signed, as C's `char` does. */
function hashOf(key: string): number {
  let hash = 0;
  for (let at = 0; at < key.length; at++)
    hash = (((key.charCodeAt(at) << 24) >> 24) + Math.imul(65599, hash)) | 0;
  return hash;
}

function sizeOf(page: Page): number {
  return [...page].reduce((size, [key, value]) => size + key.length + value.length + 4, 2);
}

/** A count, then where each key and value starts. Their bytes are packed from the end backwards. */
function packPage(page: Page): string {
  const short = (number: number): string => String.fromCharCode(number & 0xff, number >> 8);
  let [index, data] = [short(page.size * 2), ""];
  for (const item of [...page].flat()) {
    data = item + data;
    index += short(PAGE_SIZE - data.length);
  }
  return index.padEnd(PAGE_SIZE - data.length, "\0") + data;
}

function unpackPage(bytes: string): Page {
  const short = (index: number): number =>
    bytes.charCodeAt(2 * index) | (bytes.charCodeAt(2 * index + 1) << 8);
  const count = short(0);
  if (count % 2 === 1 || count >= PAGE_SIZE / 2) throw new DatabaseError(EINVAL);
  const page: Page = new Map();
  for (let index = 1, end = PAGE_SIZE; index < count; index += 2) {
    const [key, value] = [short(index), short(index + 1)];
    if (key > end || value > key || value <= 2 * count) throw new DatabaseError(EINVAL);
    page.set(bytes.slice(key, end), bytes.slice(value, key));
    end = value;
  }
  return page;
}

function checked<T>(result: T | number): T {
  if (typeof result === "number" && result < 0) throw new DatabaseError(-result);
  return result as T;
}

function readAt(file: HostFile, offset: number, length: number): string {
  checked(file.seek(offset, SEEK_SET));
  return checked<string>(file.read(length));
}

function writeAt(file: HostFile, offset: number, bytes: string): void {
  checked(file.seek(offset, SEEK_SET));
  checked(file.write(bytes));
}

export class Database {
  private readonly directory: HostFile;
  private readonly pages: HostFile;
  /** The blocks of the directory that have been read. */
  private readonly blocks = new Map<number, Uint8Array>();
  /** Where a walk over the keys has got to. */
  private walk = { page: 0, keys: [] as string[] };

  constructor(directory: HostFile, pages: HostFile) {
    this.directory = directory;
    this.pages = pages;
  }

  get(key: string): string | undefined {
    return this.readPage(this.locate(key).number).get(key);
  }

  delete(key: string): boolean {
    this.checkWritable();
    const { number } = this.locate(key);
    const page = this.readPage(number);
    if (!page.delete(key)) return false;
    this.writePage(number, page);
    return true;
  }

  set(key: string, value: string): void {
    this.checkWritable();
    if (key.length + value.length > LONGEST_PAIR) throw new DatabaseError(EINVAL);
    for (let splits = 0; splits <= MOST_SPLITS; splits++) {
      const { number, node, bit } = this.locate(key);
      const page = this.readPage(number);
      const changed = new Map(page);
      changed.delete(key);
      if (sizeOf(changed.set(key, value)) <= PAGE_SIZE) return this.writePage(number, changed);
      // In this order, a process that is killed leaves every pair where a look-up finds it.
      const half = (wanted: number): Page =>
        new Map([...page].filter(([each]) => (hashOf(each) & bit) === wanted));
      this.writePage(number | bit, half(bit));
      this.markSplit(node);
      this.writePage(number, half(0));
    }
    throw new DatabaseError(EINVAL);
  }

  firstKey(): string | undefined {
    this.walk = { page: 0, keys: [] };
    return this.nextKey();
  }

  nextKey(): string | undefined {
    const { walk } = this;
    while (walk.keys.length === 0) {
      const bytes = readAt(this.pages, walk.page++ * PAGE_SIZE, PAGE_SIZE);
      if (bytes === "") return undefined;
      walk.keys = [...unpackPage(bytes).keys()];
    }
    return walk.keys.shift();
  }

  isOfGdbm(): boolean {
    const start = this.pages.read(4);
    return typeof start === "string" && start.endsWith("\x9a\x57\x13");
  }

  close(): void {
    this.directory.close();
    this.pages.close();
  }

  private checkWritable(): void {
    if ((this.pages.flags & O_ACCMODE) === O_RDONLY) throw new DatabaseError(EPERM);
  }

  /** A key's page, that page's node in the tree, and the bit of the hash by which it would split. */
  private locate(key: string): { number: number; node: number; bit: number } {
    const hash = hashOf(key);
    let [node, bit] = [0, 1];
    for (; this.hasSplit(node); bit *= 2) node = 2 * node + (hash & bit ? 2 : 1);
    return { number: hash & (bit - 1), node, bit };
  }

  private blockOf(node: number): [block: Uint8Array, offset: number] {
    const offset = Math.floor(node / 8 / DIRECTORY_BLOCK) * DIRECTORY_BLOCK;
    if (!this.blocks.has(offset)) {
      const bytes = readAt(this.directory, offset, DIRECTORY_BLOCK).padEnd(DIRECTORY_BLOCK, "\0");
      this.blocks.set(
        offset,
        Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)),
      );
    }
    return [this.blocks.get(offset)!, offset];
  }

  private hasSplit(node: number): boolean {
    const [block, offset] = this.blockOf(node);
    return ((block[Math.floor(node / 8) - offset] >> (node % 8)) & 1) === 1;
  }

  private markSplit(node: number): void {
    const [block, offset] = this.blockOf(node);
    block[Math.floor(node / 8) - offset] |= 1 << (node % 8);
    writeAt(this.directory, offset, String.fromCharCode(...block));
  }

  private readPage(number: number): Page {
    return unpackPage(readAt(this.pages, number * PAGE_SIZE, PAGE_SIZE));
  }

  private writePage(number: number, page: Page): void {
    writeAt(this.pages, number * PAGE_SIZE, packPage(page));
  }
}
