// V8's compiled form of the package's scripts. It is made on first use, and kept in dist/code-cache,
// or in the user's cache where the package cannot be written to.
import { accessSync, constants, readFileSync } from "node:fs";
import { Script } from "node:vm";
import { CacheDirectory } from "../cache/directory.ts";

type Flags = Pick<typeof import("node:v8"), "setFlagsFromString">;

/** V8 accepts only what the same version has made under the same flags. */
function engineKey(): string {
  const words = [...process.execArgv, ...(process.env.NODE_OPTIONS?.split(" ") ?? [])];
  let hash = 0;
  for (const character of words.filter((word) => word.startsWith("--")).join())
    hash = Math.imul(hash, 31) + character.charCodeAt(0);
  return `${process.version}-${process.versions.v8}-${process.arch}-${(hash >>> 0).toString(16)}`;
}

export class CodeCache {
  private readonly own: string;
  private readonly missing = new Set<string>();
  /** V8 takes a cache for any source of the right length, so the name must tell builds apart. */
  private readonly suffix: string;

  constructor(
    private readonly root: string,
    buildId: string,
    private readonly loadFlags: () => Flags,
  ) {
    this.own = `${root}/dist/code-cache`;
    this.suffix = `${buildId}-${engineKey()}.code`;
  }

  /** The script, from what was stored under `name`. Undefined if V8 accepts nothing that was. */
  read(name: string, filename: string, source: string): Script | undefined {
    const file = this.fileFor(name);
    let cachedData: Buffer | undefined;
    try {
      cachedData = readFileSync(`${this.own}/${file}`);
    } catch {
      cachedData = CacheDirectory.open()?.read(file);
    }
    const script = cachedData && new Script(source, { filename, cachedData });
    if (script?.cachedDataRejected === false) return script;
    this.missing.add(name);
    return undefined;
  }

  /** Whether `read` has come back with nothing for this name. */
  lacks(name: string): boolean {
    return this.missing.has(name);
  }

  /** Stores the functions of `script` that V8 has compiled so far. */
  write(name: string, script: Script): void {
    this.place()?.write(this.fileFor(name), script.createCachedData());
  }

  /** Compiles every function of a script, and stores them. */
  fill(name: string, filename: string, source: string): Script {
    if (this.place() === undefined) return new Script(source, { filename });
    const flags = this.loadFlags();
    flags.setFlagsFromString("--no-lazy");
    const script = new Script(source, { filename });
    // A cache records the flags that are set when it is written.
    flags.setFlagsFromString("--lazy");
    this.write(name, script);
    return script;
  }

  private fileFor(name: string): string {
    return `${name.replaceAll("/", "+")}.${this.suffix}`;
  }

  private place(): CacheDirectory | undefined {
    try {
      accessSync(`${this.root}/dist`, constants.W_OK);
      return CacheDirectory.inPackage(this.own);
    } catch {
      return CacheDirectory.open();
    }
  }
}
