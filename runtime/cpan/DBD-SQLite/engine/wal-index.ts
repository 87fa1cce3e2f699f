// The `-shm` file of a database in WAL mode. Other processes map it into memory, which WebAssembly
// cannot. So SQLite is given a copy, which is reconciled with the file at each lock and memory barrier:
// the only points at which SQLite counts on seeing another process's writes, or on its own being seen.
import type { LockMode } from "../../../host/range-locks.ts";
import type { StoredFile } from "./stored-file.ts";
import { allocate, heap, sqlite } from "./wasm.ts";

const REGION = 0x8000;

// The first region starts with two copies of a header, then the marks of the checkpoint and the
// readers, then the bytes that are locked. The rest is hash tables, which only the writer changes.
const SALT = { start: 32, end: 40 };
const MARKS = 96;
const LOCKS = 120;
const TABLES = 136;
/** Each connection holds this byte shared, so the first one knows that the contents are stale. */
const IN_USE = 128;

const [WRITE_LOCK, CHECKPOINT_LOCK, FIRST_READ_LOCK] = [0, 1, 3];

interface Region {
  address: number;
  /** What the file held when it was last read or written. */
  known: Int32Array;
}

export class WalIndex {
  private readonly regions: Region[] = [];
  private readonly modes: LockMode[] = [];
  private readonly header = new Int32Array(LOCKS / 4);
  private saltAtCheckpoint: string | undefined;

  constructor(readonly file: StoredFile) {}

  /** False if another process is doing the same. */
  join(): boolean {
    const others = this.file.heldByOthers(IN_USE);
    if (others === "none" && this.file.lock(IN_USE, 1, "exclusive")) this.file.truncate(0);
    else if (others !== "shared") return false;
    return this.file.lock(IN_USE, 1, "shared");
  }

  /** The address of a region, or 0 if the file has none and is not to be extended. */
  map(index: number, extendsFile: boolean): number {
    const end = (index + 1) * REGION;
    const size = index < this.regions.length ? end : this.file.status().size;
    if (size < end && !extendsFile) return 0;
    // Writing, not truncating, so that a full disk is an error here and no crash in a process that maps it.
    if (size < end) this.file.write(new Uint8Array(end - size), size);
    while (this.regions.length <= index) {
      this.regions.push({ address: allocate(REGION), known: new Int32Array(REGION / 4) });
      if (this.regions.length === 1) this.pull(true);
      else this.pullTable(this.regions.length - 1);
    }
    return this.regions[index].address;
  }

  private copyOf({ address }: Region): Int32Array {
    return new Int32Array(heap.bytes.buffer, address, REGION / 4);
  }

  private pullTable(index: number): void {
    const region = this.regions[index];
    const start = index === 0 ? TABLES : 0;
    this.file.read(new Uint8Array(region.known.buffer, start), index * REGION + start);
    this.copyOf(region).set(region.known.subarray(start / 4), start / 4);
  }

  /** The header is read first, so that the tables are never older than it. */
  private pull(includesTables: boolean): void {
    const [first] = this.regions;
    this.file.read(new Uint8Array(this.header.buffer), 0);
    const isNew = this.header.some((word, at) => at < MARKS / 4 && word !== first.known[at]);
    first.known.set(this.header);
    this.copyOf(first).set(this.header);
    if (isNew || includesTables) this.regions.forEach((_, index) => this.pullTable(index));
  }

  /** Writes from the first changed word to the last, between two offsets of a region. */
  private pushSpan(index: number, from: number, to: number): void {
    const { known } = this.regions[index];
    const copy = this.copyOf(this.regions[index]);
    let [start, end] = [from / 4, to / 4];
    while (start < end && copy[start] === known[start]) start++;
    while (start < end && copy[end - 1] === known[end - 1]) end--;
    if (start === end) return;
    known.set(copy.subarray(start, end), start);
    const bytes = new Uint8Array(known.buffer, start * 4, (end - start) * 4);
    this.file.write(bytes, index * REGION + start * 4);
  }

  /** The header is written after the tables that it announces. Each mark may be another's, so goes alone. */
  private push(): void {
    if (this.modes[WRITE_LOCK] === "exclusive") {
      this.regions.forEach((_, index) => this.pushSpan(index, index === 0 ? TABLES : 0, REGION));
      this.pushSpan(0, MARKS / 2, MARKS);
      this.pushSpan(0, 0, MARKS / 2);
    }
    for (let mark = MARKS; mark < LOCKS; mark += 4) this.pushSpan(0, mark, mark + 4);
  }

  barrier(): void {
    if (this.regions.length === 0) return;
    this.push();
    this.pull(false);
  }

  private setModes(first: number, count: number, mode: LockMode): boolean {
    for (let slot = first; slot < first + count; slot++) {
      if (!this.file.lock(LOCKS + slot, 1, mode)) {
        this.setModes(first, slot - first, "none");
        return false;
      }
      this.modes[slot] = mode;
    }
    return true;
  }

  /**
   * Before 3.51.3, a checkpoint that a writer overtakes by starting the log afresh goes on with the
   * old header, and marks frames as copied that never were. Such a checkpoint is made to give up.
   */
  private isOvertaken(slot: number): boolean {
    const salt = this.header.subarray(SALT.start / 4, SALT.end / 4).join();
    if (slot === CHECKPOINT_LOCK) this.saltAtCheckpoint = salt;
    const isPassive =
      this.modes[CHECKPOINT_LOCK] === "exclusive" && this.modes[WRITE_LOCK] !== "exclusive";
    return slot === FIRST_READ_LOCK && isPassive && salt !== this.saltAtCheckpoint;
  }

  /** False if the slots are busy. */
  lock(first: number, count: number, mode: LockMode): boolean {
    if (this.regions.length === 0) return this.setModes(first, count, mode);
    this.push();
    if (!this.setModes(first, count, mode)) return false;
    if (mode === "none") return true;
    // A writer that died has left entries that no header announces, which the next must clear.
    this.pull(first === WRITE_LOCK);
    if (mode === "shared" || !this.isOvertaken(first)) return true;
    this.setModes(first, count, "none");
    return false;
  }

  close(): void {
    for (const { address } of this.regions) sqlite.free(address);
    this.file.close();
  }
}
