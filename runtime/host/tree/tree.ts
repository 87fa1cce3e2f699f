// A read-only tree of files, laid over the host's. Below TREE_ROOT it is all that there is.
// Elsewhere it fills gaps: a real file at the same path wins.
import * as host from "../../host/index.ts";
import { EEXIST, EIO, ENOENT, ENOTDIR, EROFS } from "../errno.ts";
import { Inode, MemoryFile } from "../memory/file-system.ts";
import { type Overlay, overlay } from "../overlay.ts";
import { isAbsolutePath, withSlashes } from "../paths.ts";
import {
  type FileStatus,
  type Host,
  type HostFile,
  O_ACCMODE,
  O_CREAT,
  O_EXCL,
  O_RDONLY,
  S_IFDIR,
  S_IFREG,
  type Status,
} from "../types.ts";
import { isInside, normalizePath, TREE_DEVICE, TREE_ROOT } from "./paths.ts";
import { absoluteFrom, asTreePath } from "./resolve.ts";

export interface TreeFile {
  /** Absolute, as bytes. */
  path: string;
  size: number;
  read(): Uint8Array;
  isExecutable?: boolean;
  /** Whether a listing of its folder leaves it out. */
  isUnlisted?: boolean;
}

interface Entry {
  number: number;
  /** Undefined for a folder. */
  file?: TreeFile;
  names: Set<string>;
}

/** Not 0, which programs take to mean that there is no such file. */
const MODIFIED_MS = 1e12;

function parentOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/")) || "/";
}

function inodeOf({ number, file }: Entry, contents?: Uint8Array): Inode {
  const mode = file === undefined ? S_IFDIR | 0o555 : S_IFREG | (file.isExecutable ? 0o555 : 0o444);
  const times = { atimeMs: MODIFIED_MS, mtimeMs: MODIFIED_MS, ctimeMs: MODIFIED_MS };
  const identity = { dev: TREE_DEVICE, ino: number, size: file?.size ?? 0 };
  return Object.assign(new Inode(mode, contents), times, identity);
}

class FileTree implements Overlay {
  private readonly entries = new Map<string, Entry>();
  /** Archives whose index has not been read yet. */
  private readonly pending: (() => TreeFile[])[] = [];
  private fillsGaps = false;
  /** The working directory, if it is one of ours. */
  private directory: string | undefined;

  mount(list: () => TreeFile[], fillsGaps: boolean): void {
    this.pending.push(list);
    this.fillsGaps ||= fillsGaps;
  }

  private add(path: string, isListed: boolean, file?: TreeFile): Entry {
    let entry = this.entries.get(path);
    if (entry === undefined) {
      entry = { number: this.entries.size + 1, file, names: new Set() };
      this.entries.set(path, entry);
    } else if (file !== undefined || entry.names.size > 0) {
      return entry;
    }
    if (path === "/") return entry;
    const parent = this.add(parentOf(path), isListed);
    if (isListed && path !== TREE_ROOT) parent.names.add(path.slice(path.lastIndexOf("/") + 1));
    return entry;
  }

  private entryAt(path: string): Entry | undefined {
    for (const list of this.pending.splice(0))
      for (const file of list()) this.add(normalizePath(file.path), !file.isUnlisted, file);
    return this.entries.get(path);
  }

  private absolute(path: string): string {
    return absoluteFrom(
      isAbsolutePath(path) ? "" : (this.directory ?? `${host.currentDirectory()}`),
      path,
    );
  }

  /** The host knows nothing of our folders, so it cannot follow a path that starts in one. */
  private forHost(path: string): string {
    const startsHere = this.directory !== undefined && path !== "" && !isAbsolutePath(path);
    return startsHere || isInside(TREE_ROOT, withSlashes(path)) ? this.absolute(path) : path;
  }

  /** Asks the host, the tree or both, as the path calls for. */
  private answer<T>(
    given: string,
    ofHost: (path: string) => T | Status,
    ofTree: (entry: Entry, path: string) => T | Status,
  ): T | Status {
    const path = this.forHost(given);
    if (!isInside(TREE_ROOT, path)) {
      const real = ofHost(path);
      const mayBeOurs = this.fillsGaps || asTreePath(path) !== path;
      if (real !== -ENOENT || !mayBeOurs || path === "") return real;
    }
    const absolute = this.absolute(path);
    const entry = this.entryAt(absolute);
    if (entry !== undefined)
      return entry.file && given.endsWith("/") ? -ENOTDIR : ofTree(entry, absolute);
    // Such a path leaves one of our folders again, as `assets/../real.txt` does.
    const [before, ...after] = withSlashes(path).split("/..");
    const leaves = after.length > 0 && this.entryAt(this.absolute(before));
    return leaves ? ofHost(absolute) : -ENOENT;
  }

  stat(below: Host["stat"], path: string): FileStatus | Status {
    return this.answer(path, below, (entry) => inodeOf(entry));
  }

  lstat(below: Host["lstat"], path: string): FileStatus | Status {
    return this.answer(path, below, (entry) => inodeOf(entry));
  }

  openFile(below: Host["openFile"], given: string, flags: number, mode: number): HostFile | Status {
    const open = (path: string): HostFile | Status => below(path, flags, mode);
    if ((flags & O_ACCMODE) === O_RDONLY && (flags & O_CREAT) === 0)
      return this.answer(given, open, (entry) => {
        try {
          return new MemoryFile(inodeOf(entry, entry.file?.read()), flags);
        } catch {
          return -EIO;
        }
      });
    const path = this.forHost(given);
    if (isInside(TREE_ROOT, path))
      return (flags & O_EXCL) !== 0 && this.entryAt(path) ? -EEXIST : -EROFS;
    const real = open(path);
    if (real !== -ENOENT || !this.fillsGaps) return real;
    const absolute = this.absolute(path);
    if ((flags & O_CREAT) === 0) return this.entryAt(absolute) ? -EROFS : real;
    return this.makeReal(parentOf(absolute)) ? open(absolute) : real;
  }

  /** A program may write into a folder that it can see, so one of ours is then made on the disk. */
  private makeReal(folder: string): boolean {
    const entry = this.entryAt(folder);
    if (entry === undefined || entry.file !== undefined) return false;
    const make = (): boolean => [0, -EEXIST].includes(host.makeDirectory(folder, 0o777));
    return make() || (folder !== "/" && this.makeReal(parentOf(folder)) && make());
  }

  listDirectory(below: Host["listDirectory"], given: string): string[] | Status {
    const withOurs = (path: string): string[] | Status => {
      const real = below(path);
      const ours = this.fillsGaps ? this.entryAt(this.absolute(path))?.names : undefined;
      return typeof real === "number" || !ours ? real : [...new Set([...real, ...ours])];
    };
    return this.answer(given, withOurs, ({ file, names }) => (file ? -ENOTDIR : [...names]));
  }

  changeDirectory(below: Host["changeDirectory"], given: string): Status {
    let directory: string | undefined;
    const status = this.answer(given, below, ({ file }, path) => {
      if (file !== undefined) return -ENOTDIR;
      host.assumeDirectory((directory = path));
      return 0;
    });
    if (status === 0) this.directory = directory;
    return status;
  }
}

let tree: FileTree | undefined;

/**
 * Adds files to the tree; of two with one path, the earlier stays. `list` is called at first need.
 * `fillsGaps` says whether any of them lie outside TREE_ROOT.
 */
export function mountFiles(list: () => TreeFile[], fillsGaps: boolean = false): void {
  if (tree === undefined) overlay.current = tree = new FileTree();
  tree.mount(list, fillsGaps);
}
