// Makes an archive of files. runtime/host/tree/archive.ts reads it, and describes the format.
import { brotliCompressSync, constants, deflateRawSync } from "node:zlib";
import type { ArchiveIndex } from "../../runtime/host/tree/archive.ts";
import { ARCHIVE_SIGNATURE } from "../../runtime/host/tree/paths.ts";
import type { Codec } from "../../runtime/host/types.ts";

export interface ArchiveOptions {
  codec: Codec;
  /** Larger blocks compress better, and make the first opening of a file slower. */
  blockSize: number;
  /** An index that is not compressed can say that a file is absent without loading the codec. */
  compressesIndex: boolean;
}

/** Beyond this, brotli takes ten times as long to save a tenth. */
const BROTLI_QUALITY = 9;

export function compress(bytes: Uint8Array, codec: Codec): Buffer {
  if (codec === "deflate") return deflateRawSync(bytes, { level: 9, memLevel: 9 });
  const params = {
    [constants.BROTLI_PARAM_QUALITY]: BROTLI_QUALITY,
    [constants.BROTLI_PARAM_SIZE_HINT]: bytes.length,
  };
  return brotliCompressSync(bytes, { params });
}

/** The names are bytes. Names that are given the very same array share it in the archive. */
export function makeArchive(
  files: ReadonlyMap<string, Uint8Array>,
  { codec, blockSize, compressesIndex }: ArchiveOptions,
): Buffer {
  const blocks: Uint8Array[][] = [[]];
  const places = new Map<Uint8Array, [block: number, offset: number]>();
  let filled = 0;
  const listed = [...files.keys()].sort().map((name): ArchiveIndex["files"][number] => {
    const contents = files.get(name)!;
    if (!places.has(contents)) {
      if (filled > 0 && filled + contents.length > blockSize) {
        blocks.push([]);
        filled = 0;
      }
      places.set(contents, [blocks.length - 1, filled]);
      blocks.at(-1)!.push(contents);
      filled += contents.length;
    }
    return [name, ...places.get(contents)!, contents.length];
  });
  const packed = blocks.map((parts) => compress(Buffer.concat(parts), codec));
  const index: ArchiveIndex = { blocks: packed.map(({ length }) => length), files: listed };
  const text = Buffer.from(JSON.stringify(index), "latin1");
  const stored = compressesIndex ? compress(text, codec) : text;
  const header = [ARCHIVE_SIGNATURE, codec, compressesIndex ? codec : "none", stored.length];
  return Buffer.concat([Buffer.from(`${header.join(" ")}\n`), stored, ...packed]);
}
