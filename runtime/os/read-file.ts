import * as host from "../host/index.ts";
import { type HostFile, O_RDONLY, type Status } from "../host/types.ts";

const READ_SIZE = 1 << 16;

export function readToEnd(file: HostFile): string | Status {
  let bytes = "";
  for (;;) {
    const more = file.read(READ_SIZE);
    if (typeof more === "number") return more;
    if (more === "") return bytes;
    bytes += more;
  }
}

/** A file's bytes, or undefined if it cannot be read. `$!` is left alone. */
export function readWholeFile(path: string): string | undefined {
  const file = host.openFile(path, O_RDONLY, 0);
  if (typeof file === "number") return undefined;
  const contents = readToEnd(file);
  file.close();
  return typeof contents === "string" ? contents : undefined;
}
