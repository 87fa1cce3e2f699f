// A file of the cache. It holds what was compiled from one Perl file, or from the string evals of
// one program: the length of an index, the index, the records that it lists, and the file's identity.
import type { DataSection, Key } from "../compile/protocol.ts";
import type { CacheDirectory } from "./directory.ts";
import { KeptOutline, KeptPiece } from "./kept.ts";
import { entryName, packRecord, unpackRecord } from "./record.ts";
import type { Exchange } from "./transcript.ts";

/** One compiled unit. If it died in a `use` or BEGIN, the transcript ends with that, and has no outcome for it. */
export interface Entry {
  transcript: Exchange[];
  data: DataSection | undefined;
  /** For a unit with a syntax error: the message, cut at each mention of the file's name. */
  error?: string[];
  outline: KeptOutline;
  pieces: Map<Key, KeptPiece>;
  /** Set if it was made in this run. */
  isNew?: boolean;
}

/** An entry, with the lengths of its records in their place. */
interface Listing extends Pick<Entry, "transcript" | "data" | "error"> {
  name: string;
  outline: number;
  pieces: [Key, number][];
}

const MOST_VARIANTS = 4;
const INDEX_START = 4;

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

  constructor(
    private readonly directory: CacheDirectory,
    identity: string,
  ) {
    this.identity = Buffer.from(identity);
    this.name = entryName(this.identity);
    const file = directory.read(this.name);
    const end = (file?.length ?? 0) - this.identity.length;
    if (end > INDEX_START && this.identity.equals(file!.subarray(end)))
      this.decode(file!.subarray(0, end));
  }

  private decode(file: Buffer): void {
    let position = INDEX_START;
    const take = (length: number): Buffer => file.subarray(position, (position += length));
    const index = unpackRecord(take(file.readUInt32LE(0)), 1);
    const listings: Listing[] = index === undefined ? [] : JSON.parse(index[0].toString());
    for (const { name, transcript, data, error, outline, pieces } of listings) {
      const entry: Entry = {
        transcript,
        data,
        error,
        outline: new KeptOutline(take(outline)),
        pieces: new Map(pieces.map(([key, length]) => [key, new KeptPiece(take(length))])),
      };
      this.entries.set(name, [...(this.entries.get(name) ?? []), entry]);
    }
    // Were there bytes to spare, they would be the start of a longer identity.
    if (position !== file.length) this.entries.clear();
  }

  remove(): void {
    this.directory.remove(this.name);
  }

  private hasChanged(): boolean {
    for (const variants of this.entries.values())
      for (const { pieces, isNew } of variants) {
        if (isNew) return true;
        for (const piece of pieces.values()) if (piece.hasChanged) return true;
      }
    return false;
  }

  /** Writes the file if it has gained an entry, a piece, or bytecode for one. */
  save(): void {
    if (!this.hasChanged()) return;
    const records: Buffer[] = [];
    const add = (part: KeptOutline | KeptPiece): number => {
      records.push(part.encode());
      return records.at(-1)!.length;
    };
    const listings = [...this.entries].flatMap(([name, variants]) =>
      variants.map(({ transcript, data, error, outline, pieces }): Listing => ({
        name,
        transcript,
        data,
        error,
        outline: add(outline),
        pieces: [...pieces].map(([key, piece]) => [key, add(piece)]),
      })),
    );
    const index = packRecord([Buffer.from(JSON.stringify(listings))]);
    const length = Buffer.alloc(INDEX_START);
    length.writeUInt32LE(index.length);
    this.directory.write(this.name, Buffer.concat([length, index, ...records, this.identity]));
  }
}
