// Finds and compiles each file that a program may load, once, without running its main code.
import { findGlob, loadedNatives, mainGlob } from "../../runtime/index.ts";
import { findSource, type FoundSource, isExplicitPath } from "../../runtime/program/search.ts";
import type { Manifest } from "../launcher/loader.ts";
import { type DataFile, openedWhileBuilding } from "./data-files.ts";
import { PERL_FILE } from "./guesses.ts";
import { absolutePath } from "./places.ts";
import { type BuildRequest, moduleFile } from "./program.ts";
import type { Failure, ParsedFile, Session } from "./session.ts";

export interface Explored {
  /** Undefined for a native module, and for a file that did not compile. */
  parsed?: ParsedFile;
  isNative?: boolean;
  failure?: Failure;
  /** Where a file that did not compile is. */
  path?: string;
  /** The program runs on this machine, and will find it in the library then. */
  isLeftToRunTime?: boolean;
  /** The modules, native ones too, that were first loaded while it compiled. */
  alsoLoaded: string[];
  /** The files that were read meanwhile. */
  reads: DataFile[];
}

/** Beyond this much source, the user's modules that only may be loaded travel compressed too. */
const MOST_OWN_CODE = 500_000;

export class Explorer {
  /** Every native module, as in `List/Util.pm`. */
  readonly natives: string[];
  private readonly known = new Map<string, Explored | undefined>();
  private readonly seen = new Set<string>();
  private ownCode = 0;

  constructor(
    private readonly session: Session,
    manifest: Manifest,
    private readonly request: BuildRequest,
    hasCompiler: () => boolean,
  ) {
    this.natives = manifest.nativeModules
      .map((path) => `${path}.pm`)
      .filter((name) => !session.isExcluded(name));
    session.lowers = (file, name, size): boolean =>
      !request.isPortable ||
      request.precompile === true ||
      !hasCompiler() ||
      isExplicitPath(session.places.onThisMachine(name)) ||
      (session.isProjectFile(file) && (this.ownCode += size) < MOST_OWN_CODE);
  }

  /** What has been loaded and read since this was last asked. */
  private sideEffects(): Pick<Explored, "alsoLoaded" | "reads"> {
    const { parsed, opened, places } = this.session;
    const alsoLoaded = [...parsed.keys(), ...loadedNatives()].filter(
      (name) => !this.seen.has(name),
    );
    for (const name of alsoLoaded) this.seen.add(name);
    const paths = new Set(opened.splice(0).filter((path) => !PERL_FILE.test(path)));
    return { alsoLoaded, reads: [...paths].flatMap((path) => openedWhileBuilding(places, path)) };
  }

  entry(parsed: ParsedFile): Explored {
    const { alsoLoaded, reads } = this.sideEffects();
    // A script need not end in .pl, and the build's own reading of it makes it no data.
    const isOther = ({ path }: DataFile): boolean => absolutePath(path) !== parsed.path;
    return { parsed, alsoLoaded, reads: reads.filter(isOther) };
  }

  /** Undefined if there is no such file. `start` is the package that requires it. */
  explore(name: string, start?: string): Explored | undefined {
    if (!this.known.has(name)) this.known.set(name, this.compile(name, start));
    return this.known.get(name);
  }

  private compile(name: string, start: string | undefined): Explored | undefined {
    const { session } = this;
    const quiet = { alsoLoaded: [], reads: [] };
    if (this.natives.includes(name)) return { isNative: true, ...quiet };
    const path = session.places.onThisMachine(name);
    const parsed = session.parsed.get(path) ?? this.parsedAt(path);
    if (parsed !== undefined) return { parsed, ...quiet };
    // A file may have put a name in %INC to stand for a package of its own.
    const isClaimed = mainGlob("INC").hash.get(path) !== undefined;
    let found: FoundSource | undefined;
    session.attempt(name, () => void (found = findSource(path, path, false)));
    if (found === undefined) return isClaimed ? quiet : undefined;
    if (this.request.leavesLibrary && !session.isOwn(found.file))
      return { isLeftToRunTime: true, ...quiet };
    const failure = session.compileFile(name, found, start);
    const effects = this.sideEffects();
    return failure === undefined
      ? { parsed: session.parsed.get(name), ...effects }
      : { failure, path: found.file, ...effects };
  }

  /** One file may be reached by several paths. */
  private parsedAt(path: string): ParsedFile | undefined {
    if (!isExplicitPath(path)) return undefined;
    const paths = [path, ...this.session.places.originsOf(path)].map(absolutePath);
    return [...this.session.parsed.values()].find((each) => paths.includes(each.path));
  }

  /** The file of the package in which a sub was defined. */
  homeOf(sub: string): string | undefined {
    const home = findGlob(sub)?.code?.packageName ?? sub.replace(/::\w+$/, "");
    return home ? moduleFile(home) : undefined;
  }
}
