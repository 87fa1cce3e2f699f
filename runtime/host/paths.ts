// The forms that a path takes on the system that the program runs on.
import * as host from "../host/index.ts";

/** Windows takes either slash. Our own code then needs to know only one. */
export function withSlashes(path: string): string {
  return host.isWindows ? path.replaceAll("\\", "/") : path;
}

/** Whether it leads to the same file from every folder of a drive. */
export function isAbsolutePath(path: string): boolean {
  return path[0] === "/" || (host.isWindows && /^(?:\\|[A-Za-z]:)/.test(path));
}

/** The `C:` or `//server/share` that a path with slashes starts with. Empty except on Windows. */
export function volumeOf(path: string): string {
  return (host.isWindows && /^(?:[A-Za-z]:|\/\/[^/]+\/[^/]+)/.exec(path)?.[0]) || "";
}

/** The folders of a variable such as PATH. */
export function splitPathList(list: string | undefined): string[] {
  return list?.split(host.isWindows ? ";" : ":").filter(Boolean) ?? [];
}
