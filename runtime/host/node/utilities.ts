// Standard utilities, for the few system calls that Node cannot make.
import type { StdioOptions } from "node:child_process";
import { builtin } from "./builtins.ts";

/** The exit status, or undefined if the utility is missing or may not be started. */
export function runUtility(name: string, args: string[], stdio: StdioOptions): number | undefined {
  // A service is often started with a PATH that lacks these.
  const env = { PATH: `/usr/bin:/bin:${process.env.PATH ?? "/usr/local/bin"}` };
  try {
    const { spawnSync } = builtin<typeof import("node:child_process")>("child_process");
    return spawnSync(name, args, { stdio, env }).status ?? undefined;
  } catch {
    return undefined;
  }
}
