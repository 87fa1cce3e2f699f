// The folder in which pl2js keeps what it can work out again. Any failure here is a cache miss.
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { resolve } from "node:path";

const SIZE_LIMIT = 256 << 20;
/** Looking over the whole folder is slow, so it is done after one write in this many. */
const WRITES_PER_PRUNING = 500;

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
  private writes = 0;

  private constructor(
    path: string,
    private readonly fileMode: number = 0o600,
  ) {
    this.path = path;
  }

  /** A folder inside pl2js itself. All may read it, and it is trusted as the code beside it is. */
  static inPackage(path: string): CacheDirectory {
    mkdirSync(path, { recursive: true, mode: 0o755 });
    return new CacheDirectory(path, 0o644);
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
    this.writes++;
    const partial = `${name}.${process.pid}-${Math.random().toString(36).slice(2)}`;
    try {
      writeFileSync(`${this.path}/${partial}`, contents, { mode: this.fileMode, flag: "wx" });
      renameSync(`${this.path}/${partial}`, `${this.path}/${name}`);
    } catch {
      this.remove(partial);
    }
  }

  /** The path of a symbolic link to `target`. Undefined if there can be none by that name. */
  link(name: string, target: string): string | undefined {
    const path = `${this.path}/${name}`;
    try {
      if (statSync(path, { throwIfNoEntry: false }) === undefined) symlinkSync(target, path);
      return realpathSync(path) === realpathSync(target) ? path : undefined;
    } catch {
      return undefined;
    }
  }

  /** Keeps the folder within its limit, by removing the entries that were used longest ago. */
  pruneNowAndThen(): void {
    if (Math.random() * WRITES_PER_PRUNING >= this.writes) return;
    try {
      const entries = readdirSync(this.path)
        .filter((name) => /^[\da-f]+-\d+\.unit\b|-[\da-f]+\.code\b/.test(name))
        .map((name) => ({ name, status: statSync(`${this.path}/${name}`) }))
        .sort((first, second) => second.status.atimeMs - first.status.atimeMs);
      let total = 0;
      for (const { name, status } of entries) {
        total += Math.max(status.size, status.blksize);
        if (total > SIZE_LIMIT) this.remove(name);
      }
    } catch {
      // Another run is pruning too.
    }
  }

  remove(name: string): void {
    try {
      rmSync(`${this.path}/${name}`, { force: true });
    } catch {
      // A read-only folder has nothing of ours to remove.
    }
  }
}
