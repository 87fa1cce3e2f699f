import { ELOOP, ENOENT } from "../../host/errno.ts";
import * as host from "../../host/index.ts";
import { S_IFLNK, S_IFMT } from "../../host/types.ts";
import { succeeded } from "../../os/errno.ts";

const MAX_LINKS = 40;

export function workingDirectory(): string | undefined {
  const directory = host.currentDirectory();
  return succeeded(directory) ? directory : undefined;
}

/** The absolute path, free of links and dots. Only its last part may be missing. */
export function realPath(path: string): string | undefined {
  let resolved = path[0] === "/" ? "" : workingDirectory()?.replace(/^\/$/, "");
  if (resolved === undefined) return undefined;
  const partsOf = (text: string): string[] => text.split("/").filter((part) => part !== "");
  const pending = partsOf(path);
  for (let links = 0; pending.length > 0;) {
    const part = pending.shift()!;
    if (part === "..") resolved = resolved.replace(/\/[^/]*$/, "");
    if (part === "." || part === "..") continue;
    const next: string = `${resolved}/${part}`;
    const status = host.lstat(next);
    if (status === -ENOENT && pending.length === 0) return next;
    if (!succeeded(status)) return undefined;
    if ((status.mode & S_IFMT) !== S_IFLNK) {
      resolved = next;
      continue;
    }
    const target = ++links > MAX_LINKS ? -ELOOP : host.readLink(next);
    if (!succeeded(target)) return undefined;
    if (target[0] === "/") resolved = "";
    pending.unshift(...partsOf(target));
  }
  return resolved || "/";
}
