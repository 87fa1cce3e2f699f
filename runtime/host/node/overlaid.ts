// The calls that see the read-only tree as well as the disk, and what that tree needs of Node.
import { overlaid } from "../overlay.ts";
import type { Codec } from "../types.ts";
import { builtin, emulated } from "./builtins.ts";
import { openFile as openOnDisk } from "./file.ts";
import * as disk from "./filesystem.ts";

export const openFile = /* @__PURE__ */ overlaid("openFile", openOnDisk);
export const stat = /* @__PURE__ */ overlaid("stat", disk.stat);
export const lstat = /* @__PURE__ */ overlaid("lstat", disk.lstat);
export const listDirectory = /* @__PURE__ */ overlaid("listDirectory", disk.listDirectory);
export const changeDirectory = /* @__PURE__ */ overlaid("changeDirectory", disk.changeDirectory);

export function assumeDirectory(path: string): void {
  emulated.directory = path;
}

export function decompress(bytes: Uint8Array, codec: Codec): Uint8Array {
  const zlib = builtin<typeof import("node:zlib")>("zlib");
  const options = { chunkSize: 1 << 18 };
  return codec === "brotli"
    ? zlib.brotliDecompressSync(bytes, options)
    : zlib.inflateRawSync(bytes, options);
}
