// Files and handles, for the modules that read or write them whole.
import { Glob, temporary, type Value } from "../core/index.ts";
import { findIo, handleGlob } from "../io/handle.ts";
import { open } from "../io/open.ts";
import { takeBytes } from "../io/take.ts";

/** Opens a file for the time of `action`. False, with `$!` set, if it cannot be opened or closed. */
export function withFile(mode: string, path: Value, action: (handle: Glob) => void): boolean {
  const handle = temporary(new Glob(undefined, "$fh"));
  if (!open(handle, [`${mode}:raw`, path])) return false;
  action(handle);
  return findIo(handle)!.close(true);
}

/** Passes on the rest of a handle's bytes. Gives whether that worked, or undefined if it is not open. */
export function readPieces(handle: Value, take: (piece: string) => void): boolean | undefined {
  const stream = findIo(handleGlob(handle))?.stream;
  if (stream === undefined) return undefined;
  stream.startReading();
  for (let piece: string; (piece = takeBytes(stream, 1 << 20)) !== "";) take(piece);
  return stream.error === 0;
}

export function readAll(handle: Value): string {
  let contents = "";
  readPieces(handle, (piece) => (contents += piece));
  return contents;
}
