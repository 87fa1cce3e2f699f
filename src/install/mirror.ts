// One copy of CPAN, on the web or in a folder, with the cache of what has been fetched from it.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { CacheDirectory } from "../cache/directory.ts";
import { writeOutputs } from "../link/output.ts";
import { displayed, type Download, download } from "./download.ts";
import type { Reporter } from "./reporter.ts";

/** It keeps the releases that their authors have deleted, which a lock may still name. */
const DEFAULT_MIRROR = "https://cpan.metacpan.org";

export interface Mirror {
  /** For messages. */
  readonly name: string;
  /** The file as it is now. Undefined if the mirror has none of that name. */
  fetch(path: string): Promise<Buffer | undefined>;
  /** The file as it was when last fetched. */
  cached(path: string): Buffer | undefined;
  /** Drops a file that turned out to be bad from the cache. */
  forget(path: string): void;
}

function readIfThere(path: string): Buffer | undefined {
  return existsSync(path) ? readFileSync(path) : undefined;
}

function cacheRoot(): string | undefined {
  const cache = CacheDirectory.open();
  return cache && join(cache.path, "downloads");
}

/** Each mirror has a folder of its own, laid out as the mirror is. */
function cacheFolder(location: string): string | undefined {
  const root = cacheRoot();
  return root && join(root, createHash("sha256").update(location).digest("hex").slice(0, 16));
}

function folderMirror(name: string, folder: string | undefined): Mirror {
  const read = (path: string): Buffer | undefined =>
    folder === undefined ? undefined : readIfThere(join(folder, path));
  return { name, fetch: async (path) => read(path), cached: read, forget: () => {} };
}

class CachingMirror implements Mirror {
  readonly name: string;
  private readonly folder: string | undefined;

  constructor(
    location: string,
    private readonly get: (path: string, known?: Download) => Promise<Download | undefined>,
  ) {
    this.name = displayed(location);
    this.folder = cacheFolder(location);
  }

  cached(path: string): Buffer | undefined {
    return this.folder === undefined ? undefined : readIfThere(join(this.folder, path));
  }

  forget(path: string): void {
    if (this.folder !== undefined) rmSync(join(this.folder, path), { force: true });
  }

  async fetch(path: string): Promise<Buffer | undefined> {
    const known = this.known(path);
    const fetched = await this.get(path, known);
    if (fetched !== undefined && fetched !== known) this.keep(path, fetched);
    return fetched?.contents;
  }

  /** A cached file that has been damaged must not be confirmed as current. */
  private known(path: string): Download | undefined {
    try {
      const contents = this.cached(path)!;
      const { validators, sha256 } = JSON.parse(this.cached(`${path}.json`)!.toString());
      return sha256 === digestOf(contents) ? { contents, validators } : undefined;
    } catch {
      return undefined;
    }
  }

  private keep(path: string, { contents, validators }: Download): void {
    if (this.folder === undefined) return;
    const file = join(this.folder, path);
    const note = JSON.stringify({ validators, sha256: digestOf(contents) });
    const files = [
      { path: file, contents },
      { path: `${file}.json`, contents: note },
    ];
    try {
      writeOutputs(files, []);
    } catch {
      // An install does not need the cache.
    }
  }
}

function digestOf(contents: Buffer): string {
  return createHash("sha256").update(contents).digest("hex");
}

function openMirror(location: string, isOffline: boolean, reporter: Reporter): Mirror {
  if (/^https?:\/\//i.test(location) && URL.canParse(location)) {
    const base = location.replace(/\/+$/, "");
    if (isOffline) return folderMirror(`the cache of ${displayed(base)}`, cacheFolder(base));
    return new CachingMirror(base, (path, known) => download(`${base}/${path}`, reporter, known));
  }
  const folder = location.startsWith("file:") ? fileURLToPath(location) : resolve(location);
  if (!existsSync(folder) || !statSync(folder).isDirectory())
    throw new Error(`the mirror ${displayed(location)} is not a folder or an http(s) address`);
  return new CachingMirror(folder, async (path) => {
    const contents = readIfThere(join(folder, path));
    return contents && { contents, validators: {} };
  });
}

/** All that has been fetched from anywhere, with the mirror that was last added to first. */
function everyCache(): Mirror[] {
  const root = cacheRoot();
  if (root === undefined || !existsSync(root)) return [folderMirror("the download cache", root)];
  const changed = (folder: string): number =>
    statSync(join(folder, "modules"), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return readdirSync(root)
    .map((name) => join(root, name))
    .sort((first, second) => changed(second) - changed(first))
    .map((folder) => folderMirror("the download cache", folder));
}

/** The mirrors to try, in order. With none named, they are the environment's or else the default. */
export function openMirrors(
  named: readonly string[],
  isOffline: boolean,
  reporter: Reporter,
): Mirror[] {
  const preferred = process.env.PL2JS_MIRROR || process.env.PERL_CARTON_MIRROR;
  if (named.length === 0 && !preferred && isOffline) return everyCache();
  const locations = named.length > 0 ? named : [preferred || DEFAULT_MIRROR];
  return locations.map((location) => openMirror(location, isOffline, reporter));
}
