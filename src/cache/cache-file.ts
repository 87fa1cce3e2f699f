// A file of the cache: a checksum, the lengths of its sections, and the sections. It holds what was
// compiled from one Perl file, or from the string evals of one program.
import { Script } from "node:vm";
import { withoutTuning } from "../../runtime/host/node/tuning.ts";
import type { DataSection, Key, Piece } from "../compile/protocol.ts";
import type { CacheDirectory } from "./directory.ts";
import type { Exchange } from "./transcript.ts";

/** One compiled unit. */
export interface Entry {
  transcript: Exchange[];
  data: DataSection | undefined;
  pieces: Map<Key, Piece>;
}

/** The entries without their code. */
type Description = [string, Omit<Entry, "pieces">, [Key, Omit<Piece, "make">][]][];

const MOST_VARIANTS = 4;
const SECTIONS = 4;
const HEADER_SIZE = 4 * (1 + SECTIONS);

/** Guards against accidents, not forgery. Node's own hashes take longer to load than this to run. */
function checksum(bytes: Buffer, stride: number = 1): number {
  const aligned = bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes);
  const words = new Int32Array(aligned.buffer, aligned.byteOffset, bytes.length >>> 2);
  let sum = bytes.length;
  for (let at = 0; at < words.length; at += stride)
    sum = Math.imul(sum ^ (sum >>> 15), 0x2c1b3c6d) ^ words[at];
  for (let at = words.length * 4; at < bytes.length; at++)
    sum = Math.imul(sum, 0x2c1b3c6d) ^ bytes[at];
  return sum >>> 0;
}

/** Keeps the latest few entries of a unit: what it sees differs with what was loaded before it. */
export function addEntry(entries: Map<string, Entry[]>, name: string, entry: Entry): void {
  const others = entries.get(name)?.filter((other) => other !== entry) ?? [];
  entries.set(name, [entry, ...others].slice(0, MOST_VARIANTS));
}

export class CacheFile {
  readonly entries = new Map<string, Entry[]>();
  private readonly name: string;
  /** All that the contents were made from. It is stored whole, so no hash has to be trusted. */
  private readonly identity: Buffer;
  /** What the code was loaded from, until an entry changes. */
  private script: { text: Buffer; compiled: Script } | undefined;

  /** `label` names the code in JavaScript's stack traces and profiles. */
  constructor(
    private readonly directory: CacheDirectory,
    label: string,
    identity: string,
  ) {
    this.identity = Buffer.from(identity);
    // Two sources with one name only displace each other, so a sample of a long one will do.
    const stride = 1 + (this.identity.length >> 15);
    this.name = `${checksum(this.identity, stride).toString(16)}-${this.identity.length}.unit`;
    const file = directory.read(this.name);
    if (file !== undefined && this.isSound(file)) this.decode(file, label);
  }

  private isSound(file: Buffer): boolean {
    const end = file.length - this.identity.length;
    return (
      end >= HEADER_SIZE &&
      file.readUInt32LE(4 * SECTIONS) === this.identity.length &&
      this.identity.equals(file.subarray(end)) &&
      file.readUInt32LE(0) === checksum(file.subarray(4, end))
    );
  }

  private decode(file: Buffer, label: string): void {
    const textStart = HEADER_SIZE + file.readUInt32LE(4);
    const textEnd = textStart + file.readUInt32LE(8);
    const codeCache = file.subarray(textEnd, textEnd + file.readUInt32LE(12));
    const text = file.subarray(textStart, textEnd);
    const cachedData = codeCache.length > 0 ? codeCache : undefined;
    const compiled = withoutTuning(
      () => new Script(text.toString(), { filename: label, cachedData }),
    );
    const makers: Piece["make"][] = compiled.runInThisContext();
    const description: Description = JSON.parse(file.toString("utf8", HEADER_SIZE, textStart));
    let next = 0;
    for (const [name, { transcript, data }, described] of description) {
      const pieces = new Map<Key, Piece>();
      for (const [key, piece] of described)
        pieces.set(key, Object.assign(piece, { make: makers[next++] }));
      this.entries.set(name, [...(this.entries.get(name) ?? []), { transcript, data, pieces }]);
    }
    this.script = { text, compiled };
  }

  set(name: string, entry: Entry): void {
    addEntry(this.entries, name, entry);
    this.script = undefined;
  }

  remove(): void {
    this.directory.remove(this.name);
  }

  private sections(): Buffer[] {
    const all = [...this.entries].flatMap(([name, entries]) =>
      entries.map((entry) => ({ name, ...entry })),
    );
    const description: Description = all.map(({ name, pieces, ...rest }) => [
      name,
      rest,
      [...pieces],
    ]);
    const pieces = all.flatMap((entry) => [...entry.pieces.values()]);
    return [
      Buffer.from(JSON.stringify(description)),
      this.script?.text ?? Buffer.from(`[${pieces.map(({ make }) => make).join(",\n")}]`),
      // Made after a run, V8's code cache holds just the functions that were called.
      withoutTuning(() => this.script?.compiled.createCachedData()) ?? Buffer.alloc(0),
      this.identity,
    ];
  }

  /** Writes what has changed. A file that has not gains a code cache, if it lacks one. */
  save(): void {
    if (this.entries.size === 0 || this.script?.compiled.cachedDataRejected === false) return;
    const sections = this.sections();
    const file = Buffer.concat([Buffer.alloc(HEADER_SIZE), ...sections]);
    sections.forEach((section, index) => file.writeUInt32LE(section.length, 4 + 4 * index));
    file.writeUInt32LE(checksum(file.subarray(4, file.length - this.identity.length)));
    this.directory.write(this.name, file);
  }
}
