// The loads and paths that only the running program completes: what can be carried for them, and what
// the user is to be told of those in the project's own code.
import { portOfModule } from "../../runtime/cpan/registry.ts";
import { toBytes } from "../../runtime/host/node/builtins.ts";
import { mainGlob } from "../../runtime/index.ts";
import { isExplicitPath } from "../../runtime/program/search.ts";
import { filesAt } from "./data-files.ts";
import type { Explorer } from "./explorer.ts";
import { explainLoad, missingModule, moduleInC } from "./failures.ts";
import { type Findings, RUN_TIME_LOAD, tooMuchData } from "./findings.ts";
import { namesMatching } from "./globs.ts";
import { familyOf, guessPrefixes, hasUnknownLoad, PERL_FILE, projectModules } from "./guesses.ts";
import { startsPerl } from "./implied.ts";
import { type Member, sizeOf, type Want } from "./members.ts";
import { type BuildRequest, moduleName } from "./program.ts";
import type { Load, LoaderCall, OwnPath } from "./scan.ts";
import { searchFolders } from "./search-path.ts";
import type { Session } from "./session.ts";
import { UNKNOWN } from "./sketch.ts";

/** How much data a path that is made from the script's own may bring. More needs `--asset`. */
const MOST_DATA = 4_000_000;

/** Portable code requires these only once it has looked at `$^O`. */
const OF_OTHER_SYSTEMS = /^(?:Win32|VMS|Mac|OS2|Cygwin)/;

export class RunTimeLoads {
  /** Whether a file may have to be compiled when the program runs. */
  needsCompiler = false;
  /** Whether the user's own code loads what no build can see, so that any native module may be wanted. */
  loadsAnything = false;
  /** Whether it has such a load that the build could not resolve. */
  keepsSearchPath = false;
  /** What `--include` matched. */
  private readonly included: string[] = [];

  constructor(
    private readonly session: Session,
    private readonly request: BuildRequest,
    private readonly explorer: Explorer,
    private readonly findings: Findings,
    private readonly members: ReadonlyMap<string, Member>,
  ) {}

  include(glob: string): Want[] {
    const names = namesMatching(toBytes(glob), this.explorer.natives);
    if (names.length === 0) throw new Error(`--include ${glob} matches no module`);
    this.included.push(...names);
    for (const name of names) {
      const failure = this.explorer.explore(name)?.failure;
      if (failure !== undefined) this.findings.reportIncluded(failure);
    }
    return names.map((name) => ({ name, by: undefined, isGuess: true }));
  }

  /** With `--include`, the user has said what such names may be. */
  isIncluded(prefix: string): boolean {
    return this.included.some((name) => name.startsWith(prefix));
  }

  /** Carries what is at a path that is made from a file's own. Gives the Perl among that. */
  followPath(member: Member, path: OwnPath, hasCompiler: boolean): Want[] {
    const { places } = this.session;
    const { loads } = member.parsed!.scan;
    if (path.use === "search") {
      const folder = places.onThisMachine(path.path);
      if (!folder.includes(UNKNOWN) && !searchFolders().includes(folder))
        mainGlob("INC").array.push(folder);
    }
    if (path.use !== undefined || loads.some(({ name }) => name === path.path)) return [];
    const files = filesAt(places, path).filter((file) => !this.session.isExcluded(file.path));
    if (sizeOf(files) > MOST_DATA) {
      if (member.isOwn && !this.request.assets?.length)
        this.findings.report(member.parsed!, path, tooMuchData(sizeOf(files)));
      return [];
    }
    member.data.push(...files);
    const mayRun = hasCompiler || startsPerl(member.parsed!.scan);
    return files
      .filter((file) => mayRun && PERL_FILE.test(file.path))
      .map(({ names }) => ({ name: names[0], by: member, isGuess: true }));
  }

  /** Whether the build has found what a name that starts with `prefix` may be. */
  private resolves({ data }: Member, prefix: string): boolean {
    if (this.isIncluded(prefix)) return true;
    if (!this.request.isPortable || prefix === "") return false;
    return familyOf(prefix).length > 0 || data.some(({ names }) => names[0].startsWith(prefix));
  }

  /** Reports what is wrong with a load in the user's code. Gives what else it may need. */
  checkLoad(member: Member, load: Load): Want[] {
    const parsed = member.parsed!;
    const { name } = load;
    if (name === undefined) return this.checkUnknownLoad(member, load, load.prefix ?? "");
    const explored = this.explorer.explore(name, load.package);
    if (explored !== undefined && explored.failure === undefined) {
      if (explored.parsed?.scan.loadsC && !load.isGuarded && !portOfModule(moduleName(name)))
        this.findings.report(parsed, load, moduleInC(moduleName(name)));
      if (explored.isLeftToRunTime) this.needsCompiler = this.loadsAnything = true;
      return [];
    }
    if (this.session.isExcluded(name)) return [];
    // A file may come to exist, and a program that touches @INC may know where a module is.
    const mayAppear = !/^\w.*\.pm$/.test(name) || parsed.scan.globals.has("@main::INC");
    // One that did not compile here may depend on what the program does first.
    if (explored !== undefined || mayAppear) this.needsCompiler = this.loadsAnything = true;
    if (explored !== undefined)
      this.findings.report(parsed, load, explainLoad(name, explored.failure!));
    else if (!OF_OTHER_SYSTEMS.test(name) && !load.isGuarded)
      this.findings.report(parsed, load, missingModule(name));
    return [];
  }

  private checkUnknownLoad(member: Member, site: Load | LoaderCall, prefix: string): Want[] {
    const isResolved = this.resolves(member, prefix);
    this.loadsAnything ||= !isResolved || prefix === "" || isExplicitPath(prefix);
    if (isResolved) return [];
    this.findings.report(member.parsed!, site, RUN_TIME_LOAD);
    if (!this.request.isPortable) return [];
    this.keepsSearchPath = true;
    const own = [...this.members.values()].filter((each) => each.isOwn).map(({ name }) => name);
    return projectModules(this.session.places, own).map((name) => ({
      name,
      by: member,
      isGuess: true,
    }));
  }

  /** The user's code may leave the loading to a sub of the library, as in `load($class)`. */
  checkLoaderCall(member: Member, call: LoaderCall): Want[] {
    const [prefix, ...unknown] = call.operand.split(UNKNOWN);
    const home = this.members.get(this.explorer.homeOf(call.callee) ?? "");
    if (home?.parsed === undefined || home.isOwn || unknown.length === 0) return [];
    // One that loads its own plugins has had them carried.
    const hasPlugins = guessPrefixes(home.name, home.parsed.scan).some(
      (each) => familyOf(each).length > 0,
    );
    if (hasPlugins || !hasUnknownLoad(home.parsed.scan)) return [];
    return this.checkUnknownLoad(member, call, prefix.replaceAll("::", "/"));
  }
}
