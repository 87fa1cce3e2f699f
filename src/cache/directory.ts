// The folder in which pl2js keeps what it can work out again. Any failure here is a cache miss.
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";

function chooseDirectory({ env }: NodeJS.Process): string | undefined {
  if (env.PL2JS_CACHE === "off") return undefined;
  if (env.PL2JS_CACHE) return resolve(env.PL2JS_CACHE);
  const base = env.XDG_CACHE_HOME || env.LOCALAPPDATA || (env.HOME && `${env.HOME}/.cache`);
  return base ? resolve(base, "pl2js") : undefined;
}

/** Entries are code that will be run, so nobody else may be able to write them. */
function isPrivate(path: string): boolean {
  const status = statSync(path);
  const user = process.geteuid?.();
  return user === undefined || (status.uid === user && (status.mode & 0o022) === 0);
}

export class CacheDirectory {
  readonly path: string;

  private constructor(path: string) {
    this.path = path;
  }

  /** Undefined if caching is off, or there is no place for it that is safe. */
  static open(): CacheDirectory | undefined {
    const path = chooseDirectory(process);
    if (path === undefined) return undefined;
    try {
      if (statSync(path, { throwIfNoEntry: false }) === undefined)
        mkdirSync(path, { recursive: true, mode: 0o700 });
      return isPrivate(path) ? new CacheDirectory(path) : undefined;
    } catch {
      return undefined;
    }
  }

  read(name: string): Buffer | undefined {
    try {
      return readFileSync(`${this.path}/${name}`);
    } catch {
      return undefined;
    }
  }

  /** Other processes see the old entry or the new one, never a part. */
  write(name: string, contents: Buffer | string): void {
    const partial = `${this.path}/${name}.${process.pid}-${Math.random().toString(36).slice(2)}`;
    try {
      writeFileSync(partial, contents, { mode: 0o600, flag: "wx" });
      renameSync(partial, `${this.path}/${name}`);
    } catch {
      this.remove(partial);
    }
  }

  private remove(path: string): void {
    try {
      rmSync(path, { force: true });
    } catch {
      // A read-only folder has nothing of ours to remove.
    }
  }
}
