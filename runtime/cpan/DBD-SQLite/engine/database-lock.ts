// SQLite's five levels of lock on a database, on the bytes that its own Unix and Windows code uses.
import type { StoredFile } from "./stored-file.ts";

const [NONE, SHARED, RESERVED, PENDING, EXCLUSIVE] = [0, 1, 2, 3, 4];

/** A writer holds this one to keep new readers out while it waits for the others. */
const PENDING_BYTE = 0x40000000;
const RESERVED_BYTE = PENDING_BYTE + 1;
const READERS: [start: number, length: number] = [PENDING_BYTE + 2, 510];

export class DatabaseLock {
  private level = NONE;

  constructor(private readonly file: StoredFile) {}

  /** False if the database is busy. */
  raise(level: number): boolean {
    const isRaised = level <= this.level || this.take(level);
    if (isRaised) this.level = Math.max(this.level, level);
    return isRaised;
  }

  private take(level: number): boolean {
    const { file } = this;
    if (level === RESERVED) return file.lock(RESERVED_BYTE, 1, "exclusive");
    if (level === SHARED) {
      if (!file.lock(PENDING_BYTE, 1, "shared")) return false;
      const isTaken = file.lock(...READERS, "shared");
      file.lock(PENDING_BYTE, 1, "none");
      return isTaken;
    }
    if (this.level < PENDING && !file.lock(PENDING_BYTE, 1, "exclusive")) return false;
    const isTaken = file.lock(...READERS, "exclusive");
    // Only a writer waits. One that came straight from reading, to recover or to close, steps back.
    if (!isTaken && this.level === SHARED) file.lock(PENDING_BYTE, 1, "none");
    else this.level = PENDING;
    return isTaken;
  }

  /** `level` is SHARED or NONE. */
  lower(level: number): void {
    if (level >= this.level) return;
    const { file } = this;
    if (level === NONE) file.lock(...READERS, "none");
    else if (this.level === EXCLUSIVE) file.lock(...READERS, "shared");
    if (this.level >= RESERVED) file.lock(RESERVED_BYTE, 1, "none");
    if (this.level >= PENDING) file.lock(PENDING_BYTE, 1, "none");
    this.level = level;
  }

  /** Whether any connection is about to write, so that its journal is not one to recover from. */
  isReserved(): boolean {
    return this.level > SHARED || this.file.heldByOthers(RESERVED_BYTE) === "exclusive";
  }
}
