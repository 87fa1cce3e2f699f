// The files as a build's compile-time code sees them. It knows its modules by their names in the
// built program's tree, so those lead to the real files here. What `--exclude` names is not there.
import { ENOENT } from "../../runtime/host/errno.ts";
import * as host from "../../runtime/host/index.ts";
import { type Overlay, overlay } from "../../runtime/host/overlay.ts";
import { isInside, PROJECT_FOLDER, TREE_ROOT } from "../../runtime/host/tree/paths.ts";
import {
  type FileStatus,
  type Host,
  type HostFile,
  O_ACCMODE,
  O_RDONLY,
  type Status,
} from "../../runtime/host/types.ts";
import type { Places } from "./places.ts";

export class BuildFiles implements Overlay {
  /** The paths that have been opened for reading, as the program gave them. */
  readonly opened: string[] = [];
  /** The library that comes with pl2js. */
  private readonly inner = overlay.current;

  constructor(
    private readonly places: Places,
    private readonly isExcluded: (path: string) => boolean,
  ) {}

  private candidates(path: string): string[] {
    return [...this.places.originsOf(path), path].filter((each) => !this.isExcluded(each));
  }

  private first<T>(path: string, ask: (path: string) => T | Status): T | Status {
    for (const candidate of this.candidates(path)) {
      const answer = ask(candidate);
      if (answer !== -ENOENT) return answer;
    }
    return -ENOENT;
  }

  stat(below: Host["stat"], given: string): FileStatus | Status {
    return this.first(given, (path) => this.inner?.stat(below, path) ?? below(path));
  }

  /** The tree has no links: a path that led out of it would be one of this machine. */
  lstat(below: Host["lstat"], given: string): FileStatus | Status {
    if (given === TREE_ROOT) return host.stat(PROJECT_FOLDER);
    if (isInside(TREE_ROOT, given)) return host.stat(given);
    return this.first(given, (path) => this.inner?.lstat(below, path) ?? below(path));
  }

  /** A folder of the tree may stand for several, such as one in local/ and one in Perl's library. */
  listDirectory(below: Host["listDirectory"], given: string): string[] | Status {
    const answers = this.candidates(given).map((path) => {
      const names = this.inner?.listDirectory(below, path) ?? below(path);
      return typeof names === "number"
        ? names
        : names.filter((name) => !this.isExcluded(`${path}/${name}`));
    });
    const listings = answers.filter((answer) => typeof answer !== "number");
    if (listings.length > 0) return [...new Set(listings.flat())];
    return answers.find((answer) => answer !== -ENOENT) ?? -ENOENT;
  }

  changeDirectory(below: Host["changeDirectory"], given: string): Status {
    return this.first(given, (path) => this.inner?.changeDirectory(below, path) ?? below(path));
  }

  openFile(below: Host["openFile"], given: string, flags: number, mode: number): HostFile | Status {
    const file = this.first(
      given,
      (path) => this.inner?.openFile(below, path, flags, mode) ?? below(path, flags, mode),
    );
    if (typeof file !== "number" && (flags & O_ACCMODE) === O_RDONLY) this.opened.push(given);
    return file;
  }
}
