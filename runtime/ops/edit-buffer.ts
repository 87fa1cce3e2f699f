// JavaScript strings cannot be changed, so each `vec` or `substr` assignment would copy the whole
// string, as would each read that follows an append.
// A variable that keeps being edited holds its bytes in an array until it is read whole.
import {
  copyBytes,
  type Magic,
  Scalar,
  type Slot,
  str,
  stringOfBytes,
  type Value,
} from "../core/index.ts";
import { append } from "./concat.ts";

/** Shorter strings are copied quickly enough. */
const MIN_LENGTH = 200;

/** Going to an array and back costs about as much as this many edits of a short string. */
const EDITS_PER_CONVERSION = 64;
/** An edit of a long string, which is held as a rope, costs as much as converting this many bytes. */
const BYTES_PER_EDIT = 512;
let edits = 0;
let lastAppended: Scalar | undefined;
/** How many appends in a row it has had. */
let appends = 0;

export class EditBuffer implements Magic {
  bytes: Uint8Array;
  length: number;

  constructor(string: string) {
    this.bytes = new Uint8Array(string.length);
    this.length = string.length;
    copyBytes(string, this.bytes, 0);
  }

  get(cell: Scalar): Value {
    cell.extras!.magic = undefined;
    return (cell.raw = stringOfBytes(this.bytes, this.length));
  }

  set(value: Value, cell: Scalar): void {
    cell.extras!.magic = undefined;
    cell.store(value);
  }

  append(string: string): void {
    const { length, bytes } = this;
    if (string.length === 1 && length < bytes.length) {
      bytes[this.length++] = string.charCodeAt(0);
      return;
    }
    this.extendTo(length + string.length);
    copyBytes(string, this.bytes, length);
  }

  pop(): string {
    const last = String.fromCharCode(this.bytes[--this.length]);
    this.bytes[this.length] = 0;
    return last;
  }

  /** Adds zero bytes to make it at least this long. */
  extendTo(length: number): void {
    if (length > this.bytes.length) {
      const bytes = new Uint8Array(Math.max(length, Math.floor(this.length * 1.5)));
      bytes.set(this.bytes);
      this.bytes = bytes;
    }
    this.length = Math.max(this.length, length);
  }
}

export function editBufferOf(slot: Slot): EditBuffer | undefined {
  const magic = slot instanceof Scalar ? slot.extras?.magic : undefined;
  return magic instanceof EditBuffer ? magic : undefined;
}

/** Notes an edit to a variable, and gives its buffer if it has or now deserves one. */
export function bufferForEdit(cell: Scalar): EditBuffer | undefined {
  const { raw, extras } = cell;
  if (extras?.readOnly) return undefined;
  if (extras?.magic !== undefined) return editBufferOf(cell);
  if (typeof raw !== "string" || raw.length < MIN_LENGTH) return undefined;
  if (++edits < EDITS_PER_CONVERSION + raw.length / BYTES_PER_EDIT) return undefined;
  edits = 0;
  cell.raw = "";
  return (cell.extend().magic = new EditBuffer(raw));
}

/** The same for a read of part of a variable, which counts as an edit if it follows an append. */
export function bufferForRead(cell: Scalar): EditBuffer | undefined {
  if (cell !== lastAppended) return editBufferOf(cell);
  lastAppended = undefined;
  return bufferForEdit(cell);
}

/** `.=` on a variable that is also read or edited in parts. */
export function appendToEdited(cell: Scalar, value: Value): void {
  const buffer = editBufferOf(cell);
  if (buffer !== undefined && typeof value !== "object" && value !== undefined) {
    buffer.append(str(value));
    return;
  }
  cell.update(append, value);
  appends = cell === lastAppended ? appends + 1 : 0;
  lastAppended = cell;
  // A long run of tiny appends has cost more than the conversion will.
  if (appends > MIN_LENGTH && typeof cell.raw === "string" && cell.raw.length < appends * 4) {
    appends = 0;
    edits = cell.raw.length;
    bufferForEdit(cell);
  }
}
