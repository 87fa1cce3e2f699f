// Compiles a project's files in one interpreter, so that the modules that they share are compiled once.
import { readFileSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import {
  availableNatives,
  currentArguments,
  findGlob,
  mainGlob,
  requireModule,
  SCALAR,
  str,
} from "../../runtime/index.ts";
import { compilerHook } from "../../runtime/core/compiler-hook.ts";
import { fromBytes, toBytes } from "../../runtime/host/node/builtins.ts";
import { findSource, type FoundSource } from "../../runtime/program/search.ts";
import { type Problem, problemIn } from "../diagnostics/problem.ts";
import { defaultSearchPath } from "../launcher/library.ts";
import type { Loader } from "../launcher/loader.ts";
import { expandScript, identifyModule } from "../link/entry.ts";
import { isModuleFile } from "../link/program.ts";
import { Session } from "../link/session.ts";
import { type Death, deathFrom } from "./causes.ts";
import { CheckingCompiler } from "./compiler.ts";
import type { Truth } from "./conditions.ts";
import { identityOf, type PerlFile } from "./files.ts";
import { Guard, type Step, type Surroundings } from "./steps.ts";

export interface ProjectRequest {
  /** The files to check, all of one project. */
  files: readonly string[];
  /** Directories to search first, as with `-I`. */
  lib: readonly string[];
  /** The code is to run in a browser. */
  lacksSockets: boolean;
  onFile?(file: string): void;
}

/** What comes of a `require`: one of the user's files, a library's death, or neither. */
export type Loaded = { file: PerlFile } | { death: Death } | "present" | "absent";

/** Takes away what a script has left that the next would trip over. */
const FORGET_SCRIPT = String.raw`
  delete $main::{$_} for grep { /^[A-Za-z_]\w+$/ && !/^(?:ENV|INC|SIG|ARGV\w*|STD\w+|std\w+)$/ } keys %main::;
  delete @INC{ "FindBin.pm", grep { !/\.pm$/ } keys %INC };
  delete @SIG{qw(__WARN__ __DIE__)};
  Test::Builder->new->reset if $INC{"Test/Builder.pm"};
`;

export class Reader {
  readonly compiler: CheckingCompiler;
  /** What each load in the user's files comes to, with `@INC` as it was when that file was read. */
  readonly loads = new Map<Step, Loaded>();
  private readonly session: Session;
  private readonly library: string[];
  readonly lacksSockets: boolean;
  private readonly requested: Set<string>;
  private readonly followed = new Set<PerlFile>();
  private readonly directory = process.cwd();
  private scriptFolder = toBytes(this.directory);

  constructor(loader: Loader, { files, lib, lacksSockets, onFile }: ProjectRequest) {
    this.session = new Session(loader, lib, { file: files[0] });
    this.lacksSockets = lacksSockets;
    this.requested = new Set(files.map(identityOf));
    this.library = defaultSearchPath(loader.root, dirname(files[0]))
      .filter((directory) => directory !== ".")
      .map((directory) => identityOf(directory) + sep);
    compilerHook.compiler = this.compiler = new CheckingCompiler(
      this.session,
      () => this.surroundings(),
      (name) => this.isOwn(name),
      onFile,
    );
  }

  get ownFiles(): PerlFile[] {
    return [...this.compiler.files.values()].filter(({ isOwn }) => isOwn);
  }

  /** What is found through `-I` or `use lib` is the user's, unless it is laid out as installed modules are. */
  private isOwn(name: string): boolean {
    const path = identityOf(fromBytes(name));
    if (this.requested.has(path)) return true;
    const isInstalled = /[\\/]lib[\\/]perl5[\\/]/.test(path) || name.startsWith("/loader/");
    return !isInstalled && !this.library.some((directory) => path.startsWith(directory));
  }

  private surroundings(): Surroundings {
    return {
      lacksSockets: this.lacksSockets,
      scriptFolder: this.scriptFolder,
      hasFile: (name) => this.isLoadedOrNative(name) || this.find(name) !== undefined,
      holds: (test, packageName): Truth => {
        const ran = this.run(`package ${packageName}; $_pl2js::holds = (${test}) ? 1 : 0`);
        return ran ? str(findGlob("_pl2js::holds")!.scalar.get()) === "1" : "unknown";
      },
      originOf: (name) => {
        const code = findGlob(name)?.code;
        return code?.name && code.name !== "__ANON__" ? `${code.packageName}::${code.name}` : name;
      },
    };
  }

  private run(source: string): boolean {
    const action = (): void =>
      void this.compiler.compile({ source, file: "-", kind: "eval" })(currentArguments(), SCALAR);
    return this.session.attempt("-", action) === undefined;
  }

  private isLoadedOrNative(name: string): boolean {
    return mainGlob("INC").hash.get(name) !== undefined || availableNatives().includes(name);
  }

  find(name: string): FoundSource | undefined {
    let found: FoundSource | undefined;
    this.session.attempt(name, () => void (found = findSource(name, name, false)));
    return found;
  }

  /** The file that `%INC` or `@INC` has under a name, if it has been read. */
  fileNamed(name: string): PerlFile | undefined {
    const entry = mainGlob("INC").hash.get(name);
    const file = entry === undefined ? this.find(name)?.file : str(entry);
    return file === undefined ? undefined : this.compiler.files.get(identityOf(fromBytes(file)));
  }

  /** A library's file is run, as for `use`. The user's is only compiled: its main code may do anything. */
  load(name: string, packageName?: string, isWanted: boolean = true): Loaded {
    const known = this.fileNamed(name);
    if (known?.isOwn) return { file: known };
    const found = this.isLoadedOrNative(name) ? undefined : this.find(name);
    if (found === undefined && !this.isLoadedOrNative(name)) return "absent";
    if (found !== undefined && this.isOwn(found.file)) {
      this.session.compileFile(name, found, packageName);
      return { file: this.compiler.named.get(found.file)! };
    }
    const message = isWanted ? this.compiler.failureOf(() => void requireModule(name)) : undefined;
    if (message === undefined) return "present";
    return { death: deathFrom(message.replace(/Compilation failed in require.*\n$/, "")) };
  }

  /** Lets the modules among some files be found, as they are by whoever runs the project. */
  addRootsOf(files: readonly string[]): void {
    const roots = files
      .filter(isModuleFile)
      .map((file) => resolve(identifyModule(file, readFileSync(file, "latin1")).root));
    for (const root of new Set(roots)) mainGlob("INC").array.push(toBytes(root));
  }

  read(path: string): void {
    if (this.compiler.files.has(identityOf(path))) return;
    this.compiler.entry = path;
    const text = readFileSync(path, "latin1");
    if (isModuleFile(path)) this.readModule(path, text);
    else this.readScript(path, text);
    if (process.cwd() !== this.directory) process.chdir(this.directory);
    this.followLoads();
    if (!isModuleFile(path)) this.run(FORGET_SCRIPT);
  }

  private readModule(path: string, text: string): void {
    const { name } = identifyModule(path, text);
    const found = this.isLoadedOrNative(name) ? undefined : this.find(name);
    const isFound = found !== undefined && identityOf(fromBytes(found.file)) === identityOf(path);
    const file = toBytes(path);
    this.session.compileFile(isFound ? name : file, { file, read: () => text });
  }

  private readScript(path: string, text: string): void {
    const name = toBytes(path);
    this.scriptFolder = toBytes(dirname(resolve(path)));
    let script = { source: text, lib: [] as string[] };
    let refusal: Problem | undefined;
    try {
      script = expandScript(path, text);
    } catch (error) {
      const message = (error as Error).message.slice(`${path}:1:1: error: `.length);
      const [id, end] = ["unsupported-switch", text.search(/$/m)];
      refusal = problemIn(path, text, { id, severity: "error", message, start: 0, end });
    }
    const file = this.compiler.fileFor(name, script.source);
    file.isScript = true;
    if (refusal !== undefined) file.problems.push(refusal);
    mainGlob("INC").array.unshiftAll(script.lib);
    this.session.compileScript(name, script.source);
  }

  private followLoads(): void {
    for (const file of this.compiler.files.values()) {
      if (!file.isOwn || this.followed.has(file)) continue;
      this.followed.add(file);
      for (const { steps } of [file.main, ...file.allSubs().values()])
        for (const step of steps) this.follow(step, file);
    }
  }

  private follow(step: Step, file: PerlFile): void {
    if (step.kind === "use") {
      const used = this.fileNamed(step.name);
      if (used?.isOwn) this.loads.set(step, { file: used });
    }
    if (step.kind !== "load") return;
    const isWanted = step.guard !== Guard.optional && step.start < file.skipsAt;
    // `require "./lib.pl"` is written for a run from the script's own folder.
    const beside = toBytes(resolve(dirname(file.label), fromBytes(step.name)));
    const isBeside = /^\.\.?\//.test(step.name) && this.find(step.name) === undefined;
    const name = isBeside && this.find(beside) !== undefined ? beside : step.name;
    this.loads.set(step, this.load(name, step.package, isWanted));
  }

  /** What the parser has warned of in the user's files, where no other fault could have led to it. */
  warnings(): Problem[] {
    return this.session.warnings.flatMap((message) => {
      const place = deathFrom(message).trail.find(({ file }) => this.compiler.named.has(file));
      const file = place && this.compiler.named.get(place.file)!;
      if (!file?.isOwn || file.failure !== undefined || file.skipsAt !== Infinity) return [];
      // An earlier script may have had a package of the same name.
      const redefined = /ubroutine (?:\S+::)?(\w+) redefined/.exec(message)?.[1];
      if (redefined && file.source.split(new RegExp(`\\bsub\\s+${redefined}\\b`)).length < 3)
        return [];
      const range = file.rangeOnLine(place!.line, /[$@%]\w+/.exec(message)?.[0]);
      const finding = { ...place, ...range, id: "perl-warning", message };
      return problemIn(file.label, file.source, { ...finding, severity: "warning" });
    });
  }

  close(): void {
    this.session.close();
  }
}
