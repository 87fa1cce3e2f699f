// Reads an archive of files, as src/library/write-archive.ts makes them.
//
// It is a line of text, an index, and the blocks. The line is `pl2js-files 1 CODEC CODEC LENGTH`: how
// the blocks and the index are compressed, and the index's length. Small files share a block, which
// compresses better than each would alone, and a block is unpacked only when a file in it is opened.
import * as host from "../../host/index.ts";
import type { Codec } from "../types.ts";
import { ARCHIVE_SIGNATURE } from "./paths.ts";

export interface ArchiveIndex {
  /** The compressed length of each block. */
  blocks: number[];
  files: [name: string, block: number, offset: number, size: number][];
}

export type ReadBytes = (offset: number, length: number) => Uint8Array;

export interface ArchivedFile {
  /** As bytes. */
  name: string;
  size: number;
  read(): Uint8Array;
}

const LONGEST_HEADER = 64;
const BLOCKS_KEPT = 8;

function unpack(bytes: Uint8Array, codec: string): Uint8Array {
  return codec === "none" ? bytes : host.decompress(bytes, codec as Codec);
}

function asText(bytes: Uint8Array): string {
  return host.readLatin1(bytes, bytes.length);
}

/** Throws if this is no archive. */
export function readArchive(readBytes: ReadBytes): ArchivedFile[] {
  const [header] = asText(readBytes(0, LONGEST_HEADER)).split("\n");
  if (!header.startsWith(`${ARCHIVE_SIGNATURE} `)) throw new Error("not an archive of pl2js");
  const [codec, indexCodec, indexLength] = header.split(" ").slice(2);
  const index: ArchiveIndex = JSON.parse(
    asText(unpack(readBytes(header.length + 1, Number(indexLength)), indexCodec)),
  );
  const starts = [header.length + 1 + Number(indexLength)];
  for (const length of index.blocks) starts.push(starts.at(-1)! + length);

  const recent = new Map<number, Uint8Array>();
  function contentsOf(block: number): Uint8Array {
    const contents =
      recent.get(block) ?? unpack(readBytes(starts[block], index.blocks[block]), codec);
    recent.delete(block);
    recent.set(block, contents);
    if (recent.size > BLOCKS_KEPT) recent.delete(recent.keys().next().value!);
    return contents;
  }
  return index.files.map(([name, block, offset, size]) => ({
    name,
    size,
    read: () => contentsOf(block).subarray(offset, offset + size),
  }));
}

/** Decodes only the part that is asked for. */
export function base64Reader(text: string): ReadBytes {
  return (offset, length) => {
    const firstGroup = Math.floor(offset / 3);
    const decoded = atob(text.slice(firstGroup * 4, Math.ceil((offset + length) / 3) * 4));
    const bytes = new Uint8Array(decoded.length);
    host.writeLatin1(decoded, bytes, 0);
    return bytes.subarray(offset % 3, (offset % 3) + length);
  };
}
