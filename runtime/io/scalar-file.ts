import {
  detached,
  isWide,
  release,
  retain,
  type ScalarRef,
  str,
  Text,
  type Value,
  warnIf,
} from "../core/index.ts";
import { EACCES, EBADF, EINVAL } from "../host/errno.ts";
import {
  O_ACCMODE,
  O_APPEND,
  O_RDONLY,
  O_TRUNC,
  SEEK_CUR,
  SEEK_END,
  SEEK_SET,
  type Status,
} from "../host/types.ts";
import { piecesOf, spliced } from "../ops/growth.ts";
import type { LiveFile } from "./stream.ts";

/** A file that is the contents of a scalar. */
export class ScalarFile implements LiveFile {
  flags: number;
  readonly reference: ScalarRef;
  private position = 0;
  /** The value that was last read. */
  private seen: Value = undefined;

  constructor(reference: ScalarRef, flags: number) {
    retain(reference);
    this.reference = reference;
    this.flags = flags;
    if ((flags & O_APPEND) !== 0) this.seek(0, SEEK_END);
  }

  hasChanged(): boolean {
    const { cell } = this.reference;
    return cell.raw !== this.seen || cell.extras?.magic !== undefined;
  }

  read(length: number): string | Status {
    const contents = bytesOf((this.seen = this.reference.cell.get()));
    if (contents === undefined) return -EINVAL;
    const end = Math.min(this.position + length, contents.length);
    const rest = (piecesOf(contents) ?? contents).slice(Math.min(this.position, end), end);
    this.position += rest.length;
    return detached(rest, contents.length);
  }

  write(bytes: string): Status {
    const { cell } = this.reference;
    const contents = bytesOf(cell.get());
    if (contents === undefined) return -EINVAL;
    const start = (this.flags & O_APPEND) !== 0 ? contents.length : this.position;
    this.position = start + bytes.length;
    const { length } = contents;
    const more = start > length ? "\0".repeat(start - length) + bytes : bytes;
    cell.set(spliced(contents, Math.min(start, length), Math.min(this.position, length), more));
    return bytes.length;
  }

  seek(offset: number, whence: number): Status {
    let target = offset;
    if (whence === SEEK_CUR) target += this.position;
    else if (whence === SEEK_END) target += str(this.reference.cell.get()).length;
    else if (whence !== SEEK_SET) return -EINVAL;
    if (target >= 0) return (this.position = target);
    warnIf("layer", "Offset outside string");
    return -EINVAL;
  }

  stat(): Status {
    return -EBADF;
  }

  truncate(): Status {
    return -EBADF;
  }

  isReadable(): boolean {
    return true;
  }

  isTerminal(): boolean {
    return false;
  }

  close(): Status {
    release(this.reference);
    return 0;
  }
}

function bytesOf(value: Value): string | undefined {
  if (typeof value === "string") return value;
  const chars = str(value);
  if ((value instanceof Text && !value.mayBeWide) || !isWide(chars)) return chars;
  warnIf(
    "utf8",
    "Strings with code points over 0xFF may not be mapped into in-memory file handles\n",
  );
  return undefined;
}

export function openScalar(reference: ScalarRef, flags: number): ScalarFile | Status {
  const { cell } = reference;
  if ((flags & O_ACCMODE) !== O_RDONLY && cell.extras?.readOnly) {
    warnIf("layer", "Modification of a read-only value attempted");
    return -EACCES;
  }
  const old = cell.get();
  // An undefined scalar stays so, but a tied one is told.
  const contents = (flags & O_TRUNC) === 0 ? old : cell.set(old === undefined ? old : "");
  return bytesOf(contents) === undefined ? -EINVAL : new ScalarFile(reference, flags);
}
