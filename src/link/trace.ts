// Compiles an entry and everything that it may load. Load this file through a fresh Loader: it
// uses that loader's interpreter up.
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { findStash, loadedNatives, mainGlob, str } from "../../runtime/index.ts";
import { fromBytes, toBytes } from "../../runtime/host/node/builtins.ts";
import { findSource, type FoundSource } from "../../runtime/program/search.ts";
import { unicodeLibrary } from "../../runtime/unicode/library.ts";
import type { CompiledUnit } from "../compile/index.ts";
import { type Problem, problemIn, withoutRepeats } from "../diagnostics/problem.ts";
import { installedLibrary } from "../launcher/library.ts";
import type { Loader } from "../launcher/loader.ts";
import { expandScript, identifyModule, type ModuleIdentity } from "./entry.ts";
import {
  cModuleIn,
  compileWarnings,
  explain,
  type Explanation,
  missingIn,
  missingModule,
  moduleInC,
  problemsOf,
} from "./failures.ts";
import {
  handlesSignals,
  impliedModules,
  mentionedModules,
  reachesBuiltinPackages,
  unsupportedBuiltin,
} from "./implied.ts";
import { namesMatching } from "./include.ts";
import {
  type BuildRequest,
  type Entry,
  isModuleFile,
  moduleFile,
  moduleName,
  type Program,
} from "./program.ts";
import { type Load, mayRecurse, type Scan, scanUnit, SCRIPT_FOLDER, type Site } from "./scan.ts";
import { type Failure, Session } from "./session.ts";

const RUN_TIME_LOAD: Explanation = {
  id: "run-time-load",
  message: "what this loads is known only at run time",
  hint: "name the modules that it may load with --include",
};

/** It reads perl's op tree, so carrying it would only add weight. */
const NEEDS_PERL_ITSELF = /^B\/Deparse/;

/** Portable code requires these only once it has looked at `$^O`. */
const OF_OTHER_SYSTEMS = /^(?:Win32|VMS|Mac|OS2|Cygwin)/;

class Tracer {
  private readonly session: Session;
  private readonly file: string;
  private readonly source: string;
  private readonly module: ModuleIdentity | undefined;
  private readonly lib: string[];
  private readonly library = installedLibrary().map((directory) => `${toBytes(directory)}/`);
  private readonly allNatives: string[];
  private readonly natives = new Set<string>();
  private readonly scans = new Map<CompiledUnit, Scan>();
  /** How each attempt to compile a file went: `null` if it was not found. */
  private readonly outcomes = new Map<string, Failure | undefined | null>();
  private readonly problems: Problem[] = [];
  private readonly included: string[] = [];
  private readonly missing: string[] = [];
  private readonly scriptFolder: string;
  private needsCompiler = false;
  /** Whether the user's own code loads what no build can see, which may use any native module. */
  private loadsAnything = false;

  constructor(
    private readonly loader: Loader,
    private readonly request: BuildRequest,
  ) {
    const text = request.source ?? readFileSync(request.file, "latin1");
    this.file = toBytes(request.file);
    this.scriptFolder = toBytes(dirname(resolve(request.file)));
    this.module = isModuleFile(request.file) ? identifyModule(request.file, text) : undefined;
    const { source, lib } = this.module
      ? { source: text, lib: [this.module.root] }
      : expandScript(text);
    this.source = source;
    this.lib = [...new Set([...(request.lib ?? []), ...lib])];
    this.allNatives = loader.manifest.nativeModules.map((path) => `${path}.pm`);
    this.session = new Session(loader, this.lib, request);
  }

  trace(): Program {
    const { session, file, source, module } = this;
    try {
      for (const name of this.request.assumed ?? []) mainGlob("INC").hash.set(name, name);
      const failure = module
        ? session.compileFile(module.name, { file, source })
        : session.compileScript(file, source);
      if (failure !== undefined) this.reportFailure(failure);
      const unit = failure === undefined ? session.unitOf(file) : undefined;
      if (unit !== undefined && !this.request.entryOnly) this.follow(unit);
      return this.program(unit);
    } finally {
      session.close();
    }
  }

  private isOwn(file: string): boolean {
    return file === this.file || !this.library.some((directory) => file.startsWith(directory));
  }

  private reportFailure(failure: Failure): void {
    const inC = cModuleIn(failure);
    const missing = missingIn(failure) ?? (inC && moduleFile(inC));
    if (missing !== undefined) this.missing.push(missing);
    this.problems.push(...problemsOf(failure, this.session, this.file, (file) => this.isOwn(file)));
  }

  private report(unit: CompiledUnit, { node }: Site, finding: Explanation): void {
    const { start, end } = node;
    const severity = finding.blocks && this.request.isCheck ? "error" : "warning";
    this.problems.push(
      problemIn(fromBytes(unit.file), unit.source, { ...finding, severity, start, end }),
    );
  }

  private scan(unit: CompiledUnit): Scan {
    if (!this.scans.has(unit)) this.scans.set(unit, scanUnit(unit));
    return this.scans.get(unit)!;
  }

  /** Brings in all that the entry may load, until nothing new turns up. */
  private follow(entry: CompiledUnit): void {
    const searchPath = mainGlob("INC")
      .array.values()
      .map((each) => fromBytes(str(each)));
    for (const glob of this.request.include ?? []) {
      const names = namesMatching(glob, searchPath, this.allNatives);
      if (names.length === 0) throw new Error(`--include ${glob} matches no module`);
      for (const name of names) this.include(toBytes(name));
    }
    const followed = new Set<CompiledUnit>();
    for (let known = -1; known < followed.size + this.natives.size;) {
      known = followed.size + this.natives.size;
      for (const unit of [entry, ...[...this.session.loaded.values()].map((each) => each.unit)]) {
        if (!followed.has(unit)) this.followUnit(unit);
        followed.add(unit);
      }
      this.followNatives();
      if (this.usesCompiler()) this.followMentions();
    }
  }

  private include(name: string): void {
    this.included.push(name);
    const failure = this.add(name);
    if (!failure) return;
    const problems = problemsOf(failure, this.session, this.file, () => true);
    const isOwn = problems.some(({ file }) => this.isOwn(toBytes(file)));
    // A glob over the library may well match a module that the program never loads.
    this.problems.push(
      ...problemsOf(failure, this.session, this.file, () => true, isOwn ? "error" : "warning"),
    );
  }

  private followUnit(unit: CompiledUnit): void {
    const scan = this.scan(unit);
    for (const load of scan.loads) this.followLoad(unit, load);
    for (const name of impliedModules(scan)) this.add(name);
    if (!this.isOwn(unit.file)) return;
    for (const site of scan.unsupported)
      this.report(unit, site, unsupportedBuiltin(site.name, site.isGuarded));
  }

  private followLoad(unit: CompiledUnit, load: Load): void {
    const { name, isGuarded } = load;
    if (name === undefined) {
      this.needsCompiler = true;
      this.loadsAnything ||= this.isOwn(unit.file);
      const isProvidedFor = this.included.some((each) => each.startsWith(load.prefix ?? ""));
      return isProvidedFor ? undefined : this.report(unit, load, RUN_TIME_LOAD);
    }
    const outcome = this.add(name);
    const isOwn = this.isOwn(unit.file);
    const loaded = this.session.loaded.get(name)?.unit;
    const isInC = outcome === undefined && loaded !== undefined && this.scan(loaded).loadsC;
    if (outcome === undefined && !isInC) return;
    // A file may come to exist, and a program that touches @INC may know where a module is.
    const mayAppear =
      !name.endsWith(".pm") || /^[./]/.test(name) || this.scan(unit).globals.has("@main::INC");
    if (isOwn && (outcome !== null || mayAppear) && !isInC)
      this.needsCompiler = this.loadsAnything = true;
    // The library tries many optional modules.
    if ((isGuarded && !isOwn) || (outcome === null && OF_OTHER_SYSTEMS.test(name))) return;
    const explanation = isInC
      ? moduleInC(moduleName(name))
      : outcome
        ? explain(outcome)
        : missingModule(name);
    if (outcome && explanation.id === "compile-time-error")
      explanation.message = `${name} does not compile: ${fromBytes(outcome.message.split("\n")[0])}`;
    this.report(unit, load, {
      ...explanation,
      blocks: isOwn && !isGuarded && !(outcome === null && mayAppear),
    });
  }

  private followNatives(): void {
    for (const name of loadedNatives()) this.natives.add(name);
    for (const name of this.natives)
      for (const needed of this.loader.manifest.nativeNeeds[name] ?? [])
        if (!NEEDS_PERL_ITSELF.test(needed)) this.add(needed);
  }

  /** Code that is compiled at run time may load any pragma, and the modules that strings name. */
  private followMentions(): void {
    for (const name of this.allNatives)
      if (this.loadsAnything || /^[a-z]/.test(name)) this.natives.add(name);
    const loadsByName = [...this.scans.values()].some((scan) =>
      scan.loads.some(({ name }) => name === undefined),
    );
    for (const [unit, scan] of this.scans)
      for (const name of mentionedModules(unit, scan, loadsByName && this.isOwn(unit.file)))
        this.add(name);
  }

  private usesCompiler(): boolean {
    return (
      this.needsCompiler ||
      this.session.hasEvaluated ||
      [...this.scans.values()].some((scan) => scan.needsCompiler)
    );
  }

  /** Makes a module part of the program. Gives `null` if it is nowhere, or why it does not compile. */
  private add(name: string): Failure | undefined | null {
    if (this.allNatives.includes(name)) return void this.natives.add(name);
    if (this.outcomes.has(name)) return this.outcomes.get(name);
    // A file may have put a name in %INC to stand for a package of its own.
    if (this.session.loaded.has(name) || mainGlob("INC").hash.get(name) !== undefined)
      return undefined;
    if (name === this.module?.name) return undefined;
    let found: FoundSource | undefined;
    const path = name.startsWith(SCRIPT_FOLDER)
      ? this.scriptFolder + name.slice(SCRIPT_FOLDER.length)
      : name;
    if (!this.session.loaded.has(path))
      this.session.attempt(() => void (found = findSource(path, false)));
    else return undefined;
    const outcome = found === undefined ? null : this.session.compileFile(name, found);
    this.outcomes.set(name, outcome);
    return outcome;
  }

  private describeEntry(unit: CompiledUnit): Entry {
    const packageName = this.module?.package ?? "main";
    const defined = [...(findStash(packageName)?.globs.values() ?? [])]
      .filter(
        ({ code }) => code?.isDefined && (code.packageName === packageName || code.traits.constant),
      )
      .map((glob) => glob.name);
    const declared = this.scan(unit)
      .declaredNames.filter((name) => name.startsWith(`${packageName}::`))
      .map((name) => name.slice(packageName.length + 2));
    // A module with a `then` would be taken for a promise.
    const subs = [...new Set([...defined, ...declared])].filter(
      (name) =>
        /^[A-Za-z_]\w*$/.test(name) &&
        !/^(?:default|then|AUTOLOAD|DESTROY|BEGIN|__ANON__)$/.test(name),
    );
    return {
      unit,
      path: this.session.sources.get(unit.file)!.path,
      name: this.module?.name,
      package: packageName,
      subs: subs.sort(),
    };
  }

  /** Character names are looked up while compiling, so their table is needed only if asked for. */
  private unicodeFiles(): Record<string, string> {
    const table = "unicore/Name.pl";
    const looksUpNames = [...this.scans.values()].some(({ globals }) =>
      [...globals].some((name) => name.startsWith("&charnames::")),
    );
    if (looksUpNames) unicodeLibrary.read(table);
    else delete this.session.unicodeFiles[table];
    return this.session.unicodeFiles;
  }

  private program(unit: CompiledUnit | undefined): Program {
    const { session } = this;
    const warnings = compileWarnings(session, (file) => this.isOwn(file));
    const dependencies = [...session.loaded.values()]
      .filter((each) => each.unit !== unit)
      .map((each) =>
        each.name.startsWith(`${this.scriptFolder}/`) && this.natives.has("FindBin.pm")
          ? { ...each, name: SCRIPT_FOLDER + each.name.slice(this.scriptFolder.length) }
          : each,
      );
    const javaScript = [...this.scans].flatMap(([{ file }, scan]) =>
      scan.javaScript.map((specifier): [string, string] => [
        specifier,
        session.sources.get(file)!.path,
      ]),
    );
    return {
      entry: unit && this.describeEntry(unit),
      dependencies,
      natives: [...this.natives].filter((name) => this.allNatives.includes(name)),
      javaScript: new Map(javaScript),
      unicodeFiles: this.unicodeFiles(),
      needsCompiler: this.usesCompiler(),
      needsBuiltins:
        this.usesCompiler() || reachesBuiltinPackages([...this.scans.values()], this.natives),
      mayRecurse:
        this.usesCompiler() ||
        mayRecurse([...this.scans.values()]) ||
        handlesSignals([...this.scans.values()]),
      lib: this.lib,
      inputs: [...session.sources.values()].map(({ path }) => path),
      missing: this.missing,
      problems: withoutRepeats([...warnings, ...this.problems]),
    };
  }
}

export function traceProgram(loader: Loader, request: BuildRequest): Program {
  return new Tracer(loader, request).trace();
}
