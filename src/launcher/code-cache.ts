// V8's compiled form of the package's scripts, which is kept beside them. Each version of V8 reads
// only its own, so one that did not build the package adds it on first use, where it may write.
import {
  accessSync,
  constants,
  existsSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from "node:fs";
import { Script } from "node:vm";

type Flags = Pick<typeof import("node:v8"), "setFlagsFromString">;

/** A "lean" cache has only the functions that a small program calls, and so loads faster. */
export function codeCachePath(script: string, kind: "full" | "lean"): string {
  return `${script}.${process.versions.v8}-${process.arch}.${kind}`;
}

export function writeFullCodeCache(script: string, source: string, flags: Flags): void {
  flags.setFlagsFromString("--no-lazy");
  const compiled = new Script(source, { filename: script });
  // V8 accepts a cache only under the flags that were set when it was written.
  flags.setFlagsFromString("--lazy");
  const path = codeCachePath(script, "full");
  writeFileSync(`${path}.${process.pid}`, compiled.createCachedData());
  renameSync(`${path}.${process.pid}`, path);
}

export function readCodeCache(
  script: string,
  source: string,
  prefersLean: boolean,
  loadFlags: () => Flags,
): Buffer | undefined {
  const [lean, full] = [codeCachePath(script, "lean"), codeCachePath(script, "full")];
  try {
    if (prefersLean && existsSync(lean)) return readFileSync(lean);
    if (!existsSync(full)) {
      accessSync(script, constants.W_OK);
      writeFullCodeCache(script, source, loadFlags());
    }
    return readFileSync(full);
  } catch {
    return undefined;
  }
}
