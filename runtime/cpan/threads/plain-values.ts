// Values other than references, as they lie in the common heap. Each is written once and never changed.
import { charsOf, Dual, type Numeric, type PerlString, Text, text } from "../../core/index.ts";
import * as host from "../../host/index.ts";
import { type Address, allocate, byteOffset, free, heap } from "./heap.ts";

export type Plain = undefined | boolean | Numeric | PerlString | Dual;

/** These need no block. `ABSENT` is an element that does not exist. */
export const ABSENT = 0;
const [UNDEF, FALSE, TRUE] = [1, 2, 3];

/** The first word of a block. Those of shared variables come after these. */
const [NUMBER, BIG_INTEGER, BYTES, TEXT, DUAL] = [1, 2, 3, 4, 5];
export const FIRST_VARIABLE_KIND = 6;
const LENGTH = 1;
const CONTENTS = 2;
/** So many characters are made into a string at a time. */
const PIECE = 4096;

export function isPlainAt(address: Address): boolean {
  return address <= TRUE || heap().words[address] < FIRST_VARIABLE_KIND;
}

function newBlock(kind: number, count: number): Address {
  const address = allocate(CONTENTS + count);
  heap().words[address] = kind;
  return address;
}

function bytesAt(address: Address, length: number): Uint8Array {
  return new Uint8Array(heap().memory.buffer, byteOffset(address + CONTENTS), length);
}

function unitsAt(address: Address, length: number): Uint16Array {
  return new Uint16Array(heap().memory.buffer, byteOffset(address + CONTENTS), length);
}

function writeString(kind: number, chars: string): Address {
  const { length } = chars;
  const address = newBlock(kind, Math.ceil(length / (kind === TEXT ? 2 : 4)));
  heap().words[address + LENGTH] = length;
  if (kind !== TEXT) host.writeLatin1(chars, bytesAt(address, length), 0);
  else {
    const units = unitsAt(address, length);
    for (let index = 0; index < length; index++) units[index] = chars.charCodeAt(index);
  }
  return address;
}

export function writePlain(value: Plain): Address {
  if (value === undefined) return UNDEF;
  if (typeof value === "boolean") return value ? TRUE : FALSE;
  if (typeof value === "bigint") return writeString(BIG_INTEGER, String(value));
  if (typeof value === "string") return writeString(BYTES, value);
  if (value instanceof Text) return writeString(TEXT, charsOf(value));
  const address = newBlock(typeof value === "number" ? NUMBER : DUAL, 2);
  const { words, floats } = heap();
  if (typeof value === "number") floats[(address + CONTENTS) / 2] = value;
  else words.set([writePlain(value.number), writePlain(value.string)], address + CONTENTS);
  return address;
}

function readText(address: Address, length: number): Text {
  const units = unitsAt(address, length);
  let chars = "";
  for (let at = 0; at < length; at += PIECE)
    chars += String.fromCharCode(...units.subarray(at, at + PIECE));
  return text(chars);
}

export function readPlain(address: Address): Plain {
  if (address <= TRUE) return address <= UNDEF ? undefined : address === TRUE;
  const { words, floats } = heap();
  const length = words[address + LENGTH];
  switch (words[address]) {
    case NUMBER:
      return floats[(address + CONTENTS) / 2];
    case BYTES:
      return host.readLatin1(bytesAt(address, length), length);
    case BIG_INTEGER:
      return BigInt(host.readLatin1(bytesAt(address, length), length));
    case TEXT:
      return readText(address, length);
    default:
      return new Dual(
        readPlain(words[address + CONTENTS]) as Numeric,
        readPlain(words[address + CONTENTS + 1]) as PerlString,
      );
  }
}

export function freePlain(address: Address): void {
  if (address <= TRUE) return;
  const { words } = heap();
  if (words[address] === DUAL)
    words.subarray(address + CONTENTS, address + CONTENTS + 2).forEach(freePlain);
  free(address);
}
