// Finding releases on a list of mirrors, and fetching them with their checksums checked.
import { posix } from "node:path";
import { gunzipSync } from "node:zlib";
import { type Checksum, hasDigest, mismatch, parseChecksums } from "./formats/checksums.ts";
import { type IndexEntry, PackageIndex } from "./formats/package-index.ts";
import { isReleasePath, nameOfRelease } from "./formats/releases.ts";
import { compareVersions } from "./formats/versions.ts";
import type { Mirror } from "./mirror.ts";
import type { Reporter } from "./reporter.ts";

const INDEX = "modules/02packages.details.txt.gz";

function checksumsBeside(release: string): string {
  return `authors/id/${posix.dirname(release)}/CHECKSUMS`;
}

function checksumsIn(file: Buffer | undefined): Map<string, Checksum> {
  return parseChecksums(file?.toString("latin1") ?? "");
}

export class Cpan {
  private readonly fetched = new Map<Mirror, Map<string, Promise<Buffer | undefined>>>();
  private readonly indexes = new Map<Mirror, PackageIndex>();
  /** Why each mirror that has stopped answering did. It is not asked again. */
  private readonly failures = new Map<Mirror, Error>();

  constructor(
    private readonly mirrors: readonly Mirror[],
    private readonly reporter: Reporter,
  ) {}

  /** The latest release of a module, from the first mirror whose index has it. */
  async latest(module: string): Promise<IndexEntry> {
    const entry = await this.first(async (mirror) => (await this.index(mirror))?.find(module));
    if (entry !== undefined && isReleasePath(entry.path)) return entry;
    if (entry !== undefined) throw new Error(`the index puts it at "${entry.path}", not a release`);
    if (this.indexes.size === 0) throw new Error(`there is no ${INDEX} in ${this.names()}`);
    const spelling = [...this.indexes.values()].find((index) => index.spellingOf(module));
    const hint = spelling ? `; did you mean ${spelling.spellingOf(module)}?` : "";
    throw new Error(`it is not in the index of ${this.names()}${hint}`);
  }

  /** The releases of the same distribution in the same author's folder, latest first. */
  async siblings(release: string): Promise<string[]> {
    const listing = await this.first((mirror) => this.fetchOnce(mirror, checksumsBeside(release)));
    const { distribution } = nameOfRelease(release);
    return [...checksumsIn(listing).keys()]
      .map((file) => `${posix.dirname(release)}/${file}`)
      .filter((path) => isReleasePath(path) && nameOfRelease(path).distribution === distribution)
      .sort((a, b) => compareVersions(nameOfRelease(b).version, nameOfRelease(a).version));
  }

  async release(path: string): Promise<Buffer> {
    const contents = await this.first((mirror) => this.releaseFrom(mirror, path));
    if (contents === undefined) throw new Error(`${path} is not in ${this.names()}`);
    return contents;
  }

  /** A file outside the authors' folders, whose checksum the caller knows. */
  async pinned(path: string, checksum: Checksum): Promise<Buffer> {
    const contents = await this.first((mirror) => this.checked(mirror, path, checksum));
    if (contents === undefined) throw new Error(`${path} is not in ${this.names()}`);
    return contents;
  }

  private names(): string {
    return [...new Set(this.mirrors.map(({ name }) => name))].join(" or ");
  }

  /** A mirror that fails is an error only if no other has the answer. */
  private async first<T>(ask: (mirror: Mirror) => Promise<T | undefined>): Promise<T | undefined> {
    let failure: unknown;
    for (const mirror of this.mirrors) {
      try {
        const answer = await ask(mirror);
        if (answer !== undefined) return answer;
      } catch (error) {
        failure ??= error;
      }
    }
    if (failure !== undefined) throw failure;
    return undefined;
  }

  private async fetch(mirror: Mirror, path: string): Promise<Buffer | undefined> {
    if (this.failures.has(mirror)) throw this.failures.get(mirror);
    this.reporter.status(`Fetching ${posix.basename(path)}`);
    try {
      return await mirror.fetch(path);
    } catch (error) {
      const hint = mirror.cached(path) ? "; --offline would use the copy in the cache" : "";
      this.failures.set(mirror, new Error(`${(error as Error).message}${hint}`));
      throw this.failures.get(mirror);
    }
  }

  private fetchOnce(mirror: Mirror, path: string): Promise<Buffer | undefined> {
    if (!this.fetched.has(mirror)) this.fetched.set(mirror, new Map());
    const files = this.fetched.get(mirror)!;
    if (!files.has(path)) files.set(path, this.fetch(mirror, path));
    return files.get(path)!;
  }

  private async index(mirror: Mirror): Promise<PackageIndex | undefined> {
    if (this.indexes.has(mirror)) return this.indexes.get(mirror);
    const packed = await this.fetchOnce(mirror, INDEX);
    if (packed === undefined) return undefined;
    try {
      this.indexes.set(mirror, new PackageIndex(gunzipSync(packed).toString("latin1")));
    } catch (error) {
      throw new Error(`${INDEX} of ${mirror.name} is damaged: ${(error as Error).message}`);
    }
    return this.indexes.get(mirror);
  }

  private async releaseFrom(mirror: Mirror, release: string): Promise<Buffer | undefined> {
    const [path, file] = [`authors/id/${release}`, posix.basename(release)];
    // A release never changes, so one that is cached with its checksum needs no network.
    const known = checksumsIn(mirror.cached(checksumsBeside(release))).get(file);
    const cached = mirror.cached(path);
    const isOwn = ({ cpan_path: folder }: Checksum): boolean =>
      folder === undefined || folder === posix.dirname(release);
    if (cached && hasDigest(known) && isOwn(known) && !mismatch(cached, known)) return cached;
    const checksum = checksumsIn(await this.fetchOnce(mirror, checksumsBeside(release))).get(file);
    if (hasDigest(checksum)) {
      if (isOwn(checksum)) return this.checked(mirror, path, checksum);
      throw new Error(`the checksum of ${release} is for the folder ${checksum.cpan_path}`);
    }
    const contents = await this.fetch(mirror, path);
    if (contents !== undefined) this.reporter.warn(`${mirror.name} has no checksum for ${file}`);
    return contents;
  }

  private async checked(
    mirror: Mirror,
    path: string,
    checksum: Checksum,
  ): Promise<Buffer | undefined> {
    const cached = mirror.cached(path);
    if (cached !== undefined && !mismatch(cached, checksum)) return cached;
    const contents = await this.fetch(mirror, path);
    const difference = contents && mismatch(contents, checksum);
    if (difference === undefined) return contents;
    mirror.forget(path);
    throw new Error(
      `${posix.basename(path)} from ${mirror.name} fails its checksum: ${difference}`,
    );
  }
}
