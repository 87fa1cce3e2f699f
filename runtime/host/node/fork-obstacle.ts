// Whether this system and this Node allow `fork`, as far as can be told without loading anything.
import { INSIDE_APPLICATION } from "../fork-types.ts";
import { readProcessFile } from "./builtins.ts";
import { surroundings } from "./surroundings.ts";

export function forkObstacle(): string | undefined {
  const { platform, arch, versions, env } = process;
  if (env.PL2JS_FORK === "off") return "PL2JS_FORK is off";
  if (platform === "win32") return "Windows has no such call";
  if (platform !== "linux" || arch !== "x64")
    return `it needs Linux on x64, and this is ${platform} on ${arch}`;
  if (versions.bun ?? versions.deno ?? versions.electron) return "it needs Node itself";
  if (surroundings() !== undefined) return INSIDE_APPLICATION;
  const maps = readProcessFile("maps");
  if (maps === undefined) return "it needs /proc";
  return /\/libc(?:\.so\.6|-2\.\d+\.so)/.test(maps) ? undefined : "it needs the GNU C library";
}
