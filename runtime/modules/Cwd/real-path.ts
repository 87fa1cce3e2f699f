import { EACCES, ELOOP, ENOENT } from "../../host/errno.ts";
import * as host from "../../host/index.ts";
import { isAbsolutePath, volumeOf, withSlashes } from "../../host/paths.ts";
import { isInside, TREE_ROOT } from "../../host/tree/paths.ts";
import { S_IFLNK, S_IFMT } from "../../host/types.ts";
import { succeeded } from "../../os/errno.ts";

const MAX_LINKS = 40;

export function workingDirectory(): string | undefined {
  const directory = host.currentDirectory();
  return succeeded(directory) ? directory : undefined;
}

/** Where a path starts, without a final slash, and the names that follow. */
export function splitStart(given: string): [start: string | undefined, names: string[]] {
  const path = withSlashes(given);
  const volume = volumeOf(path);
  const rest = path.slice(volume.length);
  const names = rest.split("/").filter((name) => name !== "");
  if (isInside(TREE_ROOT, path) || (rest[0] === "/" && !host.isWindows)) return ["", names];
  const here = workingDirectory()?.replace(/\/$/, "");
  const current = volumeOf(here ?? "");
  if (rest[0] === "/") return [volume || current, names];
  // `C:name` is in the working directory, if that is on the same drive.
  const isElsewhere = volume !== "" && volume.toLowerCase() !== current.toLowerCase();
  return [isElsewhere || volume.startsWith("//") ? volume : here, names];
}

export function parentOf(path: string): string {
  return path === volumeOf(path) ? path : path.replace(/\/[^/]*$/, "");
}

/** The absolute path, free of links and dots. Only its last part may be missing. */
export function realPath(path: string): string | undefined {
  const [start, pending] = splitStart(path);
  if (start === undefined) return undefined;
  let resolved = start;
  for (let links = 0; pending.length > 0;) {
    const part = pending.shift()!;
    if (part === "..") resolved = parentOf(resolved);
    if (part === "." || part === "..") continue;
    const next: string = `${resolved}/${part}`;
    const status = host.lstat(next);
    if (status === -ENOENT && pending.length === 0) return next;
    // `--permission` hides the folders above an allowed one. If the system refused, it refuses the next name too.
    const isHidden = status === -EACCES && !/^\.{0,2}$/.test(pending[0] ?? "");
    if (!succeeded(status) && !isHidden) return undefined;
    if (!succeeded(status) || (status.mode & S_IFMT) !== S_IFLNK) {
      resolved = next;
      continue;
    }
    const target = ++links > MAX_LINKS ? -ELOOP : host.readLink(next);
    if (!succeeded(target)) return undefined;
    const [root, names] = splitStart(target);
    if (isAbsolutePath(target)) resolved = root ?? "";
    pending.unshift(...names);
  }
  return resolved === volumeOf(resolved) ? `${resolved}/` : resolved;
}
