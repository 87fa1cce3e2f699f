// The files that a program carries, as text for its JavaScript.
import { createHash } from "node:crypto";
import type { Codec } from "../../runtime/host/types.ts";
import { makeArchive } from "../library/write-archive.ts";

export interface Archive {
  /** What its files have in common, such as `DateTime`. */
  group: string;
  /** A relative path with no extension, which only an archive with the same files has. */
  name: string;
  /** In base 64. */
  text: string;
}

/** Brotli finds repeats across a whole block, and Node undoes it quickly. DEFLATE looks back 32 KB. */
const BLOCK_SIZES: Record<Codec, number> = { brotli: 1 << 20, deflate: 1 << 17 };

/** The entries of one build often carry the same groups. */
const made = new Map<string, string>();
const MOST_KEPT = 200;

function groupOf(path: string): string {
  return /^\/pl2js\/lib\/(?:auto\/share\/\w+\/|auto\/)?(\w+)/.exec(path)?.[1] ?? "project";
}

function archiveOf(group: string, files: ReadonlyMap<string, Uint8Array>, codec: Codec): Archive {
  const hash = createHash("sha256").update(codec);
  for (const name of [...files.keys()].sort())
    hash.update(`\0${name}\0${files.get(name)!.length}\0`).update(files.get(name)!);
  const name = `pl2js-files/${group}-${hash.digest("hex").slice(0, 10)}`;
  const options = { codec, blockSize: BLOCK_SIZES[codec], compressesIndex: true };
  const text = made.get(name) ?? makeArchive(files, options).toString("base64");
  if (made.size >= MOST_KEPT) made.clear();
  made.set(name, text);
  return { group, name, text };
}

/** One archive, or with `areShared` one for each top-level namespace, which other programs may need too. */
export function archivesOf(
  files: ReadonlyMap<string, Uint8Array>,
  codec: Codec,
  areShared: boolean,
): Archive[] {
  const groups = new Map<string, Map<string, Uint8Array>>();
  for (const [path, contents] of files) {
    const group = areShared ? groupOf(path) : "all";
    groups.set(group, (groups.get(group) ?? new Map()).set(path, contents));
  }
  return [...groups].map(([group, members]) => archiveOf(group, members, codec));
}
