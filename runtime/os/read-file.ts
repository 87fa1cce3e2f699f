import * as host from "../host/index.ts";
import { O_RDONLY } from "../host/types.ts";

/** A file's bytes, or undefined if it cannot be read. `$!` is left alone. */
export function readWholeFile(path: string): string | undefined {
  const file = host.openFile(path, O_RDONLY, 0);
  if (typeof file === "number") return undefined;
  let contents = "";
  let piece = file.read(65536);
  for (; typeof piece === "string" && piece !== ""; piece = file.read(65536)) contents += piece;
  file.close();
  return piece === "" ? contents : undefined;
}
