// The file that holds one compiled unit: a checksum, the lengths of four sections, and the sections.
import { Script } from "node:vm";
import type { DataSection, Key, Piece } from "../compile/protocol.ts";
import type { Exchange } from "./transcript.ts";

export interface Entry {
  transcript: Exchange[];
  data: DataSection | undefined;
  pieces: Map<Key, Piece>;
  /** What the pieces were loaded from, unless some have been added since. */
  script?: { text: Buffer; compiled: Script; hasCodeCache: boolean };
}

interface Description extends Omit<Entry, "pieces" | "script"> {
  pieces: [Key, Omit<Piece, "make">][];
}

const SECTIONS = 4;
const HEADER_SIZE = 4 * (1 + SECTIONS);

/** Guards against accidents, not forgery. Node's own hashes take longer to load than this to run. */
export function checksum(bytes: Buffer): number {
  const aligned = bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes);
  const words = new Int32Array(aligned.buffer, aligned.byteOffset, bytes.length >>> 2);
  let sum = bytes.length;
  for (let at = 0; at < words.length; at++)
    sum = Math.imul(sum ^ (sum >>> 15), 0x2c1b3c6d) ^ words[at];
  for (let at = words.length * 4; at < bytes.length; at++)
    sum = Math.imul(sum, 0x2c1b3c6d) ^ bytes[at];
  return sum >>> 0;
}

/** `identity` is all that the entry was made from: the source, its name and the build of pl2js. */
export function encodeEntry(identity: Buffer, { transcript, data, pieces, script }: Entry): Buffer {
  const description: Description = { transcript, data, pieces: [...pieces] };
  const sections = [
    Buffer.from(JSON.stringify(description)),
    script?.text ?? Buffer.from(`[${[...pieces.values()].map(({ make }) => make).join(",\n")}]`),
    // Made after the run, the code cache holds just the functions that were called.
    script?.compiled.createCachedData() ?? Buffer.alloc(0),
    identity,
  ];
  const file = Buffer.concat([Buffer.alloc(HEADER_SIZE), ...sections]);
  sections.forEach((section, index) => file.writeUInt32LE(section.length, 4 + 4 * index));
  file.writeUInt32LE(checksum(file.subarray(4, file.length - identity.length)));
  return file;
}

/** Undefined if the file is damaged, or was made from anything else. */
export function decodeEntry(identity: Buffer, file: Buffer, name: string): Entry | undefined {
  const end = file.length - identity.length;
  if (end < HEADER_SIZE || !identity.equals(file.subarray(end))) return undefined;
  if (file.readUInt32LE(4 * SECTIONS) !== identity.length) return undefined;
  if (file.readUInt32LE(0) !== checksum(file.subarray(4, end))) return undefined;
  const textStart = HEADER_SIZE + file.readUInt32LE(4);
  const textEnd = textStart + file.readUInt32LE(8);
  const { transcript, data, pieces }: Description = JSON.parse(
    file.toString("utf8", HEADER_SIZE, textStart),
  );
  const text = file.subarray(textStart, textEnd);
  const cachedData = textEnd < end ? file.subarray(textEnd, end) : undefined;
  const compiled = new Script(text.toString(), { filename: name, cachedData });
  const makers: Piece["make"][] = compiled.runInThisContext();
  return {
    transcript,
    data,
    pieces: new Map(pieces.map(([key, piece], index) => [key, { ...piece, make: makers[index] }])),
    script: { text, compiled, hasCodeCache: compiled.cachedDataRejected === false },
  };
}
