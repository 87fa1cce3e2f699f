// Everything that a program may load once it runs, found by following its files until nothing new
// turns up. What the library can do without is carried only if it is small.
import { FORK_MODULE } from "../../runtime/io/fork.ts";
import { whySystemCannotFork } from "../../runtime/program/can-fork.ts";
import type { Manifest } from "../launcher/loader.ts";
import { dataOfModule } from "./data-files.ts";
import { Explorer } from "./explorer.ts";
import { cannotFork, noSockets, unsupportedBuiltin } from "./failures.ts";
import { Findings } from "./findings.ts";
import {
  familyOf,
  folderBelow,
  guessPrefixes,
  hasUnknownLoad,
  namedModules,
  splitPartsOf,
  topLevelOf,
} from "./guesses.ts";
import { moduleFile } from "./program.ts";
import { PORTS } from "../../runtime/cpan/registry.ts";
import { impliedModules, mentionedModules } from "./implied.ts";
import { type Group, type Member, Needs, sizeOf, type Want } from "./members.ts";
import type { BuildRequest } from "./program.ts";
import { RunTimeLoads } from "./run-time-loads.ts";
import { foldersWith } from "./search-path.ts";
import type { ParsedFile, Session } from "./session.ts";

/** How many bytes an optional load may bring with it, by its level. */
const BUDGETS = [Infinity, 600_000, 100_000];

/** Native modules load it only when asked to: see deparsing.ts. */
const ONLY_ON_REQUEST = /^B\/Deparse/;

export class Closure {
  /** By the name that `require` is given, with the entry first. */
  readonly members = new Map<string, Member>();
  /** The optional modules that were too large, each with what asked for it. */
  readonly leftOut = new Map<string, Member | undefined>();
  readonly findings: Findings;
  readonly explorer: Explorer;
  readonly loads: RunTimeLoads;
  /** Whether it can reach string `eval` or a run-time load. */
  needsCompiler = false;
  private loadsByName = false;
  private readonly groups: Group[] = [];
  /** The members for which guesses wait until something is seen to load by name. */
  private readonly unguessed: Member[] = [];
  private readonly triedPrefixes = new Set<string>();

  constructor(
    private readonly session: Session,
    private readonly manifest: Manifest,
    private readonly request: BuildRequest,
  ) {
    this.findings = new Findings(session);
    this.explorer = new Explorer(session, manifest, request, () => this.needsCompiler);
    this.loads = new RunTimeLoads(session, request, this.explorer, this.findings, this.members);
  }

  follow(entry: ParsedFile, isEntryOnly: boolean): void {
    const explored = this.explorer.entry(entry);
    const root: Member = {
      ...explored,
      name: entry.name,
      by: undefined,
      level: 0,
      isOwn: true,
      data: [...explored.reads],
    };
    this.members.set(entry.name, root);
    this.needsCompiler = this.session.hasEvaluated;
    if (isEntryOnly) {
      for (const name of explored.alsoLoaded) this.admit({ name, by: root }, 0);
      return;
    }
    // Known first, this spares lowering the files that will travel as source.
    for (const { scan } of [entry, ...this.session.parsed.values()])
      this.needsCompiler ||= scan.needs.compiler || hasUnknownLoad(scan);
    const included = (this.request.include ?? []).flatMap((glob) => this.loads.include(glob));
    const wants = this.wantsOf(root, this.groups);
    const loaded = explored.alsoLoaded.map((name) => ({ name, by: root }));
    this.gather({ wants: [...wants, ...included], level: 0 }, loaded);
    this.gatherTheRest();
    for (const member of this.request.isPortable ? [...this.members.values()] : [])
      for (const call of member.isOwn ? member.parsed!.scan.loaderCalls : [])
        this.groups.push({ wants: this.loads.checkLoaderCall(member, call), level: 0 });
    this.gatherTheRest();
    this.needsCompiler ||= this.session.hasEvaluated || this.loads.needsCompiler;
  }

  private gatherTheRest(): void {
    do {
      // The lowest level first, so that a module is met where it has the larger budget.
      for (let group; (group = this.groups.sort((a, b) => a.level - b.level).shift());)
        this.gather(group);
      if (this.loadsByName) this.addLateGuesses();
      this.addWhatPortsLoad();
    } while (this.groups.length > 0);
  }

  private addWhatPortsLoad(): void {
    const isMentioned = (word: string): boolean =>
      [...this.members.values()].some(
        ({ parsed }) => parsed?.scan.methods.has(word) || parsed?.scan.strings.has(word),
      );
    for (const { module, loadsFor = {} } of PORTS) {
      const by = this.members.get(moduleFile(module));
      if (by === undefined) continue;
      for (const [word, names] of Object.entries(loadsFor))
        if (isMentioned(word))
          this.gather({ wants: names.map((name) => ({ name, by })), level: 0 });
    }
  }

  private admit(want: Want, level: number): Member | undefined {
    const explored = this.members.has(want.name)
      ? undefined
      : this.explorer.explore(want.name, want.start);
    if (explored === undefined) return undefined;
    const isOwn = explored.parsed !== undefined && this.session.isProjectFile(explored.parsed.file);
    const member: Member = { ...explored, ...want, level, isOwn, data: [...explored.reads] };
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

  /** What a guess at the library needs from other distributions is as optional as the guess. */
  private isSpeculative(member: Member): boolean {
    return member.isGuess === true && member.by !== undefined && !member.isOwn;
  }

  /** What a member needs. What it can do without is added to `optional`. */
  private wantsOf(member: Member, optional: Group[]): Want[] {
    const { name, parsed } = member;
    const wanted = (each: string): Want => ({ name: each, by: member });
    if (parsed === undefined)
      return (this.manifest.nativeNeeds[name] ?? [])
        .filter((each) => !ONLY_ON_REQUEST.test(each))
        .map(wanted);
    const { scan } = parsed;
    this.needsCompiler ||= scan.needs.compiler || hasUnknownLoad(scan);
    this.loadsByName ||= hasUnknownLoad(scan);
    const needs = new Needs(member, optional);
    const isSpeculative = this.isSpeculative(member);
    if (this.request.isPortable) {
      member.data.push(...dataOfModule(this.session.places, parsed));
      for (const path of scan.paths)
        needs.add(this.loads.followPath(member, path, this.needsCompiler));
      needs.add(splitPartsOf(name).map(wanted));
    }
    needs.add(
      [...scan.uses, ...(isSpeculative ? member.alsoLoaded : [])].map(wanted),
      isSpeculative,
    );
    for (const load of scan.loads) {
      if (member.isOwn) needs.add(this.loads.checkLoad(member, load));
      if (load.name === undefined) continue;
      needs.add([{ ...wanted(load.name), start: load.package }], load.isGuarded || isSpeculative);
    }
    needs.add(impliedModules(scan).map(wanted));
    for (const each of mentionedModules(parsed)) needs.add([wanted(each)], true);
    if (this.loadsByName) this.addGuesses(member, needs);
    else this.unguessed.push(member);
    for (const site of member.isOwn ? scan.unsupported : [])
      this.findings.report(parsed, site, unsupportedBuiltin(site.name));
    for (const site of member.isOwn && this.request.lacksSockets ? scan.sockets : [])
      this.findings.report(parsed, site, noSockets(site.name));
    if (scan.forks.length > 0 || name === "threads.pm") needs.add(this.wantsOfForking(member));
    return needs.certain;
  }

  private wantsOfForking(member: Member): Want[] {
    const obstacle = this.request.forkObstacle ?? whySystemCannotFork();
    if (obstacle !== undefined && member.isOwn)
      for (const site of member.parsed!.scan.forks)
        this.findings.report(member.parsed!, site, cannotFork(site.name, obstacle));
    return [{ name: FORK_MODULE, by: member }];
  }

  private addGuesses(member: Member, needs: Needs): void {
    const { name, parsed } = member;
    const { scan } = parsed!;
    const guess = (each: string): Want => ({ name: each, by: member, isGuess: true });
    const isLoader = member.isOwn || hasUnknownLoad(scan) || scan.loaderCalls.length > 0;
    const isNear = (each: string): boolean => topLevelOf(each) === topLevelOf(name);
    for (const each of namedModules(scan.moduleNames, this.explorer.natives))
      if (isLoader || each.includes("/"))
        needs.add([isNear(each) ? guess(each) : { name: each, by: member }], true);
    // As in `extends "Animal"`.
    const isInProject = (each: string): boolean =>
      foldersWith(each).some((folder) => this.session.isProjectFile(`${folder}/${each}`));
    if (member.isOwn) needs.add(namedModules(scan.words, []).filter(isInProject).map(guess));
    if (!this.request.isPortable) return;
    for (const prefix of guessPrefixes(name, scan))
      if ((isLoader || isNear(prefix)) && !(member.isOwn && this.loads.isIncluded(prefix)))
        needs.add(familyOf(prefix).map(guess), true);
  }

  private addLateGuesses(): void {
    for (const member of this.unguessed.splice(0)) {
      if (this.members.get(member.name) !== member) continue;
      const needs = new Needs(member, this.groups);
      this.addGuesses(member, needs);
      this.groups.push({ wants: needs.certain, level: member.level });
    }
    if (!this.request.isPortable) return;
    const members = [...this.members.values()].filter(({ parsed }) => parsed !== undefined);
    // One module's "${class}::Plugin" may be meant for any class.
    const suffixes = new Set(
      members.flatMap(({ parsed }) => [...parsed!.scan.suffixes].map((each) => `${each}/`)),
    );
    // Its "${class}::$name" is taken to be meant for the modules that use it, mostly its subclasses.
    const loadsBelowItsUsers = (name: string): boolean => {
      const scan = this.members.get(name)?.parsed?.scan;
      return (
        scan !== undefined &&
        scan.suffixes.has("") &&
        (hasUnknownLoad(scan) || scan.loaderCalls.length > 0)
      );
    };
    suffixes.delete("/");
    for (const member of members)
      for (const suffix of member.parsed!.scan.uses.some(loadsBelowItsUsers) ? [""] : suffixes) {
        const prefix = folderBelow(member.name) + suffix;
        if (this.triedPrefixes.has(prefix)) continue;
        this.triedPrefixes.add(prefix);
        const wants = familyOf(prefix).map((name) => ({ name, by: member, isGuess: true }));
        if (wants.length > 0) this.groups.push({ wants, level: member.level });
      }
  }
}
