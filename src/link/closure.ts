// Everything that a program may load once it runs, found by following its files until nothing new
// turns up. What the library can do without is carried only if it is small.
import { portOfModule } from "../../runtime/cpan/registry.ts";
import { toBytes } from "../../runtime/host/node/builtins.ts";
import { isExplicitPath } from "../../runtime/program/search.ts";
import { mainGlob } from "../../runtime/index.ts";
import type { Manifest } from "../launcher/loader.ts";
import { type DataFile, dataOfModule, filesAt } from "./data-files.ts";
import { type Explored, Explorer } from "./explorer.ts";
import { explainLoad, missingModule, moduleInC, unsupportedBuiltin } from "./failures.ts";
import { Findings, RUN_TIME_LOAD, tooMuchData } from "./findings.ts";
import { namesMatching } from "./globs.ts";
import {
  familyOf,
  folderBelow,
  guessPrefixes,
  hasUnknownLoad,
  namedModules,
  PERL_FILE,
  projectModules,
  splitPartsOf,
  topLevelOf,
} from "./guesses.ts";
import { impliedModules, mentionedModules, startsPerl } from "./implied.ts";
import { type BuildRequest, moduleName } from "./program.ts";
import type { Load, LoaderCall, OwnPath } from "./scan.ts";
import { foldersWith, searchFolders, sizeOfFile } from "./search-path.ts";
import type { ParsedFile, Session } from "./session.ts";
import { UNKNOWN } from "./sketch.ts";

interface Want {
  name: string;
  /** What asks for it. Undefined for the command line. */
  by: Member | undefined;
  /** The package that requires it. */
  start?: string;
  /** Whether it is only a guess that the program loads this. */
  isGuess?: boolean;
}

/** A module or file that is part of the program. */
export interface Member extends Want, Explored {
  /** How many optional loads lie between the entry and it. */
  level: number;
  data: DataFile[];
}

/** Modules that are carried together or not at all. */
interface Group {
  wants: Want[];
  level: number;
}

/** How many bytes an optional load may bring with it, by its level. */
const BUDGETS = [Infinity, 600_000, 100_000];
/** How much data a path that is made from the script's own may bring. More needs `--asset`. */
const MOST_DATA = 4_000_000;

/** It reads perl's op tree, so carrying it would only add weight. */
const NEEDS_PERL_ITSELF = /^B\/Deparse/;

/** Portable code requires these only once it has looked at `$^O`. */
const OF_OTHER_SYSTEMS = /^(?:Win32|VMS|Mac|OS2|Cygwin)/;

export class Closure {
  /** By the name that `require` is given, with the entry first. */
  readonly members = new Map<string, Member>();
  /** The optional modules that were too large, each with what asked for it. */
  readonly leftOut = new Map<string, Member | undefined>();
  readonly findings: Findings;
  readonly explorer: Explorer;
  /** Whether it can reach string `eval` or a run-time load. */
  needsCompiler = false;
  /** Whether the user's own code loads what no build can see, so that any native module may be wanted. */
  loadsAnything = false;
  /** Whether it has such a load that the build could not resolve. */
  keepsSearchPath = false;
  private loadsByName = false;
  private readonly groups: Group[] = [];
  /** The members for which guesses wait until something is seen to load by name. */
  private readonly unguessed: Member[] = [];
  /** What `--include` matched. */
  private readonly included: string[] = [];
  private readonly triedPrefixes = new Set<string>();

  constructor(
    private readonly session: Session,
    private readonly manifest: Manifest,
    private readonly request: BuildRequest,
  ) {
    this.findings = new Findings(session);
    this.explorer = new Explorer(session, manifest, request, () => this.needsCompiler);
  }

  follow(entry: ParsedFile, isEntryOnly: boolean): void {
    const explored = this.explorer.entry(entry);
    const root: Member = { ...explored, name: entry.name, by: undefined, level: 0, data: [] };
    this.members.set(entry.name, root);
    this.needsCompiler = this.session.hasEvaluated;
    if (isEntryOnly) {
      for (const name of explored.alsoLoaded) this.admit({ name, by: root }, 0);
      return;
    }
    // Known first, this spares lowering the files that will travel as source.
    for (const { scan } of [entry, ...this.session.parsed.values()])
      this.needsCompiler ||= scan.needsCompiler || hasUnknownLoad(scan);
    const included = (this.request.include ?? []).flatMap((glob) => this.include(glob));
    const wants = this.wantsOf(root, this.groups);
    const loaded = explored.alsoLoaded.map((name) => ({ name, by: root }));
    this.gather({ wants: [...wants, ...included], level: 0 }, loaded);
    do {
      // The lowest level first, so that a module is met where it has the larger budget.
      for (let group; (group = this.groups.sort((a, b) => a.level - b.level).shift());)
        this.gather(group);
      if (this.loadsByName) this.addLateGuesses();
    } while (this.groups.length > 0);
    for (const member of this.members.values()) this.reportLoaderCalls(member);
    this.needsCompiler ||= this.session.hasEvaluated;
  }

  private include(glob: string): Want[] {
    const names = namesMatching(toBytes(glob), this.explorer.natives);
    if (names.length === 0) throw new Error(`--include ${glob} matches no module`);
    this.included.push(...names);
    for (const name of names) {
      const failure = this.explorer.explore(name)?.failure;
      if (failure !== undefined) this.findings.reportIncluded(failure);
    }
    return names.map((name) => ({ name, by: undefined, isGuess: true }));
  }

  private admit(want: Want, level: number): Member | undefined {
    const explored = this.members.has(want.name)
      ? undefined
      : this.explorer.explore(want.name, want.start);
    if (explored === undefined) return undefined;
    const member: Member = { ...explored, ...want, level, data: [...explored.reads] };
    this.members.set(want.name, member);
    return member;
  }

  /**
   * Takes in a group with all that it needs, unless that is beyond its budget. `loaded` holds what
   * was seen to load while building. It comes last, so that the chain of loads is the source's.
   */
  private gather({ wants, level }: Group, loaded: Want[] = []): void {
    const [queue, added, optional] = [[...wants], [] as Member[], [] as Group[]];
    let [size, next] = [0, 0];
    for (
      let want;
      size <= BUDGETS[level] && (want = next < queue.length ? queue[next++] : loaded.shift());
    ) {
      const member = this.admit(want, level);
      if (member === undefined) continue;
      added.push(member);
      if (level > 0 && member.failure !== undefined) {
        this.members.delete(member.name);
        continue;
      }
      queue.push(...this.wantsOf(member, optional).filter(({ name }) => !this.members.has(name)));
      if (!this.isSpeculative(member))
        loaded.push(...member.alsoLoaded.map((name) => ({ name, by: member })));
      size += (member.parsed?.stripped.length ?? 0) + sizeOf(member.data);
    }
    if (size <= BUDGETS[level])
      return void this.groups.push(...optional.filter((group) => group.level < BUDGETS.length));
    for (const { name } of added) this.members.delete(name);
    this.leftOut.set(added[0].name, added[0].by);
  }

  private isOwn({ parsed }: Member): boolean {
    return parsed !== undefined && this.session.isProjectFile(parsed.file);
  }

  /** What a guess at the library needs from other distributions is as optional as the guess. */
  private isSpeculative(member: Member): boolean {
    return member.isGuess === true && member.by !== undefined && !this.isOwn(member);
  }

  /** What a member needs. What it can do without is added to `optional`. */
  private wantsOf(member: Member, optional: Group[]): Want[] {
    const { name, parsed } = member;
    const wanted = (each: string): Want => ({ name: each, by: member });
    if (parsed === undefined)
      return (this.manifest.nativeNeeds[name] ?? [])
        .filter((each) => !NEEDS_PERL_ITSELF.test(each))
        .map(wanted);
    const { scan } = parsed;
    this.needsCompiler ||= scan.needsCompiler || hasUnknownLoad(scan);
    this.loadsByName ||= hasUnknownLoad(scan);
    const needs = new Needs(member, this.isOwn(member), optional);
    const isSpeculative = this.isSpeculative(member);
    if (this.request.isPortable) {
      member.data.push(...dataOfModule(this.session.places, parsed));
      for (const path of scan.paths) needs.add(this.followPath(member, path));
      needs.add(splitPartsOf(name).map(wanted));
    }
    needs.add(
      [...scan.uses, ...(isSpeculative ? member.alsoLoaded : [])].map(wanted),
      isSpeculative,
    );
    for (const load of scan.loads) {
      if (this.isOwn(member)) needs.add(this.checkLoad(member, load));
      if (load.name === undefined) continue;
      needs.add([{ ...wanted(load.name), start: load.package }], load.isGuarded || isSpeculative);
    }
    needs.add(impliedModules(scan).map(wanted));
    for (const each of mentionedModules(parsed)) needs.add([wanted(each)], true);
    if (this.loadsByName) this.addGuesses(member, needs);
    else this.unguessed.push(member);
    for (const site of this.isOwn(member) ? scan.unsupported : [])
      this.findings.report(parsed, site, unsupportedBuiltin(site.name));
    return needs.certain;
  }

  private addGuesses(member: Member, needs: Needs): void {
    const { name, parsed } = member;
    const { scan } = parsed!;
    const guess = (each: string): Want => ({ name: each, by: member, isGuess: true });
    const isLoader = this.isOwn(member) || hasUnknownLoad(scan) || scan.loaderCalls.length > 0;
    const isNear = (each: string): boolean => topLevelOf(each) === topLevelOf(name);
    for (const each of namedModules(scan.moduleNames, this.explorer.natives))
      if (isLoader || each.includes("/"))
        needs.add([isNear(each) ? guess(each) : { name: each, by: member }], true);
    // As in `extends "Animal"`.
    const isInProject = (each: string): boolean =>
      foldersWith(each).some((folder) => this.session.isProjectFile(`${folder}/${each}`));
    if (this.isOwn(member)) needs.add(namedModules(scan.words, []).filter(isInProject).map(guess));
    if (!this.request.isPortable) return;
    for (const prefix of guessPrefixes(name, scan))
      if ((isLoader || isNear(prefix)) && !(this.isOwn(member) && this.isIncluded(prefix)))
        needs.add(familyOf(prefix).map(guess), true);
  }

  private addLateGuesses(): void {
    for (const member of this.unguessed.splice(0)) {
      if (this.members.get(member.name) !== member) continue;
      const needs = new Needs(member, this.isOwn(member), this.groups);
      this.addGuesses(member, needs);
      this.groups.push({ wants: needs.certain, level: member.level });
    }
    if (!this.request.isPortable) return;
    // One module's "${class}::Plugin" may be meant for any class.
    const members = [...this.members.values()].filter(({ parsed }) => parsed !== undefined);
    const suffixes = new Set(
      members.flatMap(({ parsed }) => [...parsed!.scan.suffixes].filter(Boolean)),
    );
    for (const member of members)
      for (const suffix of suffixes) {
        const prefix = `${folderBelow(member.name)}${suffix}/`;
        if (this.triedPrefixes.has(prefix)) continue;
        this.triedPrefixes.add(prefix);
        const wants = familyOf(prefix).map((name) => ({ name, by: member, isGuess: true }));
        if (wants.length > 0) this.groups.push({ wants, level: member.level });
      }
  }

  /** With `--include`, the user has said what such names may be. */
  private isIncluded(prefix: string): boolean {
    return this.included.some((name) => name.startsWith(prefix));
  }

  /** Carries what is at a path that is made from a file's own. Gives the Perl among that. */
  private followPath(member: Member, path: OwnPath): Want[] {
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
      if (this.isOwn(member) && !this.request.assets?.length)
        this.findings.report(member.parsed!, path, tooMuchData(sizeOf(files)));
      return [];
    }
    member.data.push(...files);
    const mayRun = this.needsCompiler || startsPerl(member.parsed!.scan);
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
  private checkLoad(member: Member, load: Load): Want[] {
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
    const own = [...this.members.values()]
      .filter((each) => this.isOwn(each))
      .map(({ name }) => name);
    return projectModules(this.session.places, own).map((name) => ({
      name,
      by: member,
      isGuess: true,
    }));
  }

  /** The user's code may leave the loading to a sub of the library, as in `load($class)`. */
  private reportLoaderCalls(member: Member): void {
    if (!this.isOwn(member) || !this.request.isPortable) return;
    for (const call of member.parsed!.scan.loaderCalls) {
      const [prefix, ...unknown] = call.operand.split(UNKNOWN);
      const home = this.members.get(this.explorer.homeOf(call.callee) ?? "");
      if (home?.parsed === undefined || this.isOwn(home) || unknown.length === 0) continue;
      // One that loads its own plugins has had them carried.
      const hasPlugins = guessPrefixes(home.name, home.parsed.scan).some(
        (each) => familyOf(each).length > 0,
      );
      if (hasUnknownLoad(home.parsed.scan) && !hasPlugins)
        this.gather({
          wants: this.checkUnknownLoad(member, call, prefix.replaceAll("::", "/")),
          level: 0,
        });
    }
  }
}

function sizeOf(files: readonly DataFile[]): number {
  return files.reduce((sum, { path }) => sum + (sizeOfFile(path) ?? 0), 0);
}

/** Sorts what one member may load into what it must have and what it can do without. */
class Needs {
  readonly certain: Want[] = [];

  constructor(
    private readonly member: Member,
    private readonly isOwn: boolean,
    private readonly optional: Group[],
  ) {}

  /** Nothing is optional to the user's own code, nor within one top-level namespace. */
  add(wants: readonly Want[], isOptional: boolean = false): void {
    const { name, level } = this.member;
    const isCertain = (want: Want): boolean =>
      !isOptional || this.isOwn || topLevelOf(want.name) === topLevelOf(name);
    const others = wants.filter((want) => !isCertain(want));
    this.certain.push(...wants.filter(isCertain));
    if (others.length > 0) this.optional.push({ wants: others, level: level + 1 });
  }
}
