// Everything that a program may load once it runs, found by following its units until nothing new
// turns up.
import { loadedNatives, mainGlob, str } from "../../runtime/index.ts";
import { fromBytes, toBytes } from "../../runtime/host/node/builtins.ts";
import { findSource, type FoundSource } from "../../runtime/program/search.ts";
import type { CompiledUnit } from "../compile/index.ts";
import { type Problem, problemIn, withoutExcerpt } from "../diagnostics/problem.ts";
import type { Manifest } from "../launcher/loader.ts";
import {
  type Explanation,
  explainLoad,
  missingModule,
  moduleInC,
  problemsOf,
  unsupportedBuiltin,
} from "./failures.ts";
import { impliedModules, mentionedModules, mentionedNamespaces } from "./implied.ts";
import { namesMatching } from "./include.ts";
import { type BuildRequest, isInTable, moduleName, type NativeTable } from "./program.ts";
import { type Load, type Scan, scanUnit, SCRIPT_FOLDER, type Site } from "./scan.ts";
import type { Failure, Session } from "./session.ts";
import { portOfModule } from "../../runtime/cpan/registry.ts";

type Outcome = "present" | "absent" | Failure;

const RUN_TIME_LOAD: Explanation = {
  id: "run-time-load",
  message: "what this loads is known only at run time",
  hint: "name the modules that it may load with --include",
};

/** It reads perl's op tree, so carrying it would only add weight. */
const NEEDS_PERL_ITSELF = /^B\/Deparse/;

/** Portable code requires these only once it has looked at `$^O`. */
const OF_OTHER_SYSTEMS = /^(?:Win32|VMS|Mac|OS2|Cygwin)/;

export class Closure {
  readonly natives = new Set<string>();
  readonly scans = new Map<CompiledUnit, Scan>();
  readonly problems: Problem[] = [];
  private readonly allNatives: string[];
  private readonly outcomes = new Map<string, Outcome>();
  /** What `--include` matched. */
  private readonly included: string[] = [];
  private readonly families = new Set<string>();
  /** The modules of the library that load by name, each with the first place where it does. */
  private readonly libraryLoaders = new Map<CompiledUnit, Load>();
  /** Whether any code loads what no build can see. */
  private loadsAtRunTime = false;
  /** Whether the user's own code does, so that any native module may be wanted. */
  private loadsAnything = false;

  constructor(
    private readonly session: Session,
    private readonly manifest: Manifest,
    private readonly request: BuildRequest,
  ) {
    this.allNatives = manifest.nativeModules.map((path) => `${path}.pm`);
  }

  get needsCompiler(): boolean {
    return (
      this.loadsAtRunTime ||
      this.session.hasEvaluated ||
      [...this.scans.values()].some((scan) => scan.needsCompiler)
    );
  }

  get nativeTable(): NativeTable | undefined {
    if (this.loadsAnything) return "all-modules";
    return this.needsCompiler ? "pragmas" : undefined;
  }

  follow(entry: CompiledUnit): void {
    for (const glob of this.request.include ?? []) this.include(glob);
    this.followUnit(entry);
    for (let known = -1; known < this.session.loaded.size + this.natives.size;) {
      known = this.session.loaded.size + this.natives.size;
      for (const { unit } of this.session.loaded.values())
        if (!this.scans.has(unit)) this.followUnit(unit);
      this.followNatives();
      if (this.needsCompiler) this.followMentions();
      if (this.loadsAtRunTime) this.followFamilies();
    }
    for (const [unit, load] of this.libraryLoaders) this.reportLibraryLoader(unit, load);
  }

  /** The user cannot know what a module of the library may load, so this suggests what to include. */
  private reportLibraryLoader(unit: CompiledUnit, load: Load): void {
    const globs = mentionedNamespaces(unit, this.scans.get(unit)!).map((name) => `${name}::*`);
    const isLeftOut = (name: string): boolean =>
      !this.outcomes.has(name) && !this.session.loaded.has(name) && !this.natives.has(name);
    const options = globs
      .filter((glob) => this.namesMatching(glob).some(isLeftOut))
      .map((glob) => `--include '${glob}'`);
    const hint =
      options.length === 0
        ? undefined
        : `if the program needs more than was found for it, add ${options.join(" or ")}`;
    this.report(unit, load, { ...RUN_TIME_LOAD, hint });
  }

  private report(unit: CompiledUnit, { node: { start, end } }: Site, finding: Explanation): void {
    const severity = finding.blocks && this.request.isCheck ? "error" : "warning";
    const problem = problemIn(fromBytes(unit.file), unit.source, {
      ...finding,
      severity,
      start,
      end,
    });
    if (this.session.isOwn(unit.file)) return void this.problems.push(problem);
    // The library has many such places, which must not bury the user's own.
    if (!this.request.isCheck) this.problems.push(withoutExcerpt(problem));
  }

  private include(glob: string): void {
    const names = this.namesMatching(glob);
    if (names.length === 0) throw new Error(`--include ${glob} matches no module`);
    this.included.push(...names);
    for (const name of names) {
      const outcome = this.add(name);
      if (typeof outcome === "string") continue;
      // A glob over the library may well match a module that the program never loads.
      const severity = this.session.isOwn(outcome.file) ? "error" : "warning";
      this.problems.push(...problemsOf(outcome, this.session, severity));
    }
  }

  private followUnit(unit: CompiledUnit): void {
    const scan = scanUnit(unit);
    this.scans.set(unit, scan);
    for (const load of scan.loads) {
      if (load.name === undefined) this.noteUnknownLoad(unit, load);
      else this.followLoad(unit, load, load.name);
    }
    for (const name of impliedModules(scan)) this.add(name);
    if (!this.session.isOwn(unit.file)) return;
    for (const site of scan.unsupported)
      this.report(unit, site, unsupportedBuiltin(site.name, site.isGuarded));
  }

  private noteUnknownLoad(unit: CompiledUnit, load: Load): void {
    this.loadsAtRunTime = true;
    this.loadsAnything ||= this.session.isOwn(unit.file);
    if (this.included.some((name) => name.startsWith(load.prefix ?? ""))) return;
    if (this.session.isOwn(unit.file)) this.report(unit, load, RUN_TIME_LOAD);
    else if (!this.libraryLoaders.has(unit)) this.libraryLoaders.set(unit, load);
  }

  private followLoad(unit: CompiledUnit, load: Load, name: string): void {
    const outcome = this.add(name, load.package);
    const isOwn = this.session.isOwn(unit.file);
    const blocks = isOwn && !load.isGuarded;
    if (outcome === "present") {
      const loaded = isOwn ? this.session.loaded.get(name)?.unit : undefined;
      if (loaded !== undefined && scanUnit(loaded).loadsC && !portOfModule(moduleName(name)))
        this.report(unit, load, { ...moduleInC(moduleName(name)), blocks });
      return;
    }
    // A file may come to exist, and a program that touches @INC may know where a module is.
    const mayAppear = !/^\w.*\.pm$/.test(name) || this.scans.get(unit)!.globals.has("@main::INC");
    // One that did not compile here may depend on what the program does first.
    if (isOwn && (outcome !== "absent" || mayAppear))
      this.loadsAtRunTime = this.loadsAnything = true;
    // The library tries many optional modules, and requires others only where they are of use.
    if (!isOwn && (load.isGuarded || outcome === "absent")) return;
    if (outcome !== "absent") this.report(unit, load, { ...explainLoad(name, outcome), blocks });
    else if (!OF_OTHER_SYSTEMS.test(name))
      this.report(unit, load, { ...missingModule(name), blocks: blocks && !mayAppear });
  }

  private followNatives(): void {
    for (const name of loadedNatives()) if (this.allNatives.includes(name)) this.natives.add(name);
    for (const name of this.natives)
      for (const needed of this.manifest.nativeNeeds[name] ?? [])
        if (!NEEDS_PERL_ITSELF.test(needed)) this.add(needed);
  }

  /** Code that is compiled at run time may load any pragma, and the modules that strings name. */
  private followMentions(): void {
    for (const name of this.allNatives)
      if (isInTable(name, this.nativeTable)) this.natives.add(name);
    const loadsByName = ({ loads }: Scan): boolean => loads.some(({ name }) => name === undefined);
    const anyLoadsByName = [...this.scans.values()].some(loadsByName);
    for (const [unit, scan] of this.scans) {
      // The user's code may pass a name to the library's loader, as `extends "Base"` does.
      const byName = this.session.isOwn(unit.file) ? anyLoadsByName : loadsByName(scan);
      for (const name of mentionedModules(unit, scan, byName)) this.add(name);
    }
  }

  /**
   * A module of the library that puts together names below its own, as Digest does "Digest::$name",
   * gets the modules there. Its user could not know to include them.
   */
  private followFamilies(): void {
    for (const { name, unit } of [...this.session.loaded.values()]) {
      const namespace = `${moduleName(name)}::`;
      if (this.session.isOwn(unit.file) || this.families.has(namespace)) continue;
      if (!scanUnit(unit).namespaces.has(namespace)) continue;
      this.families.add(namespace);
      for (const member of this.namesMatching(`${namespace}*`)) this.add(member);
    }
  }

  private namesMatching(glob: string): string[] {
    const searchPath = mainGlob("INC")
      .array.values()
      .map((each) => fromBytes(str(each)));
    return namesMatching(glob, searchPath, this.allNatives).map(toBytes);
  }

  /** Makes a file part of the program. `start` is the package that requires it. */
  private add(name: string, start?: string): Outcome {
    if (this.allNatives.includes(name)) this.natives.add(name);
    else if (!this.outcomes.has(name)) this.outcomes.set(name, this.compile(name, start));
    return this.outcomes.get(name) ?? "present";
  }

  private compile(name: string, start?: string): Outcome {
    const { session } = this;
    const path = name.startsWith(SCRIPT_FOLDER)
      ? session.scriptFolder + name.slice(SCRIPT_FOLDER.length)
      : name;
    // A file may have put a name in %INC to stand for a package of its own.
    if (session.loaded.has(path) || mainGlob("INC").hash.get(path) !== undefined) return "present";
    let found: FoundSource | undefined;
    session.attempt(name, () => void (found = findSource(path, path, false)));
    if (found === undefined) return "absent";
    if (this.request.leavesLibrary && !session.isOwn(found.file)) {
      this.loadsAtRunTime = this.loadsAnything = true;
      return "present";
    }
    return session.compileFile(name, found, start) ?? "present";
  }
}
