// The calls that see the read-only tree as well as the files in memory, and what that tree needs.
import { inflateSync } from "fflate/browser";
import { overlaid } from "../overlay.ts";
import type { Codec } from "../types.ts";
import * as files from "./files.ts";
import { world } from "./world.ts";

export const openFile = /* @__PURE__ */ overlaid("openFile", files.openFile);
export const stat = /* @__PURE__ */ overlaid("stat", files.stat);
export const lstat = /* @__PURE__ */ overlaid("lstat", files.lstat);
export const listDirectory = /* @__PURE__ */ overlaid("listDirectory", files.listDirectory);
export const changeDirectory = /* @__PURE__ */ overlaid("changeDirectory", files.changeDirectory);

export function assumeDirectory(path: string): void {
  world().directory = path;
}

export function decompress(bytes: Uint8Array, codec: Codec): Uint8Array {
  if (codec !== "deflate") throw new Error(`only Node can unpack ${codec}`);
  return inflateSync(bytes);
}
