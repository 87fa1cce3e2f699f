// The interpreter of one build. It runs `use` and BEGIN as `perl -c` does, cut off from the
// standard streams, and keeps every unit that it compiles.
import { dirname, posix } from "node:path";
import {
  asDeath,
  catchDie,
  checkpoint,
  Exit,
  mainGlob,
  registerUnit,
  type SubBody,
  state,
  str,
  unwindTo,
  warningSettings,
  whereAt,
} from "../../runtime/index.ts";
import { Inode, MemoryFile } from "../../runtime/host/memory/file-system.ts";
import { fromBytes, toBytes } from "../../runtime/host/node/builtins.ts";
import { overlay } from "../../runtime/host/overlay.ts";
import { splitPathList } from "../../runtime/host/paths.ts";
import { isInside } from "../../runtime/host/tree/paths.ts";
import { O_RDWR, S_IFCHR } from "../../runtime/host/types.ts";
import { addDescriptor } from "../../runtime/io/descriptors.ts";
import { forkHook } from "../../runtime/io/fork.ts";
import { openStreams } from "../../runtime/io/stream.ts";
import { compilerHook, type SourceToCompile } from "../../runtime/core/compiler-hook.ts";
import { unregisterNative } from "../../runtime/program/registry.ts";
import { type FoundSource, isExplicitPath } from "../../runtime/program/search.ts";
import { unicodeLibrary } from "../../runtime/unicode/library.ts";
import { type CompiledUnit, createCompiler } from "../compile/index.ts";
import type { CompileError } from "../diagnostics/diagnostic.ts";
import type { InterpreterModule } from "../launcher/interpreter.ts";
import { perlLibrary } from "../launcher/library.ts";
import type { Loader } from "../launcher/loader.ts";
import { projectLibrary } from "../launcher/project.ts";
import type * as P from "../parse/ast.ts";
import { BuildFiles } from "./build-files.ts";
import { exclusionsOf, namesWithinSearchPath } from "./globs.ts";
import { compileForBuild } from "./parsing.ts";
import { absolutePath, Places } from "./places.ts";
import type { BuildRequest } from "./program.ts";
import { type Scan, scanTree, scanUnit } from "./scan.ts";
import { strippedSource } from "./strip.ts";

/** Why a file did not compile. */
export interface Failure {
  file: string;
  /** What perl would print. */
  message: string;
  /** The syntax error behind it, if there is one. */
  cause?: { error: CompileError; file: string };
}

/** A file that has been parsed. Its names and its text are bytes. */
export interface ParsedFile {
  kind: "main" | "file";
  /** What `require` was given. */
  name: string;
  /** Its name in `__FILE__` and in the program's messages. */
  file: string;
  /** Its absolute path on this machine, and in the built program's tree. */
  path: string;
  place: string;
  /** Its text as it was read, as the tree's ranges see it, and without comments. */
  original: string;
  text: string;
  stripped: string;
  scan: Scan;
  /** Undefined for one that is to travel as source, and so has not been lowered. */
  unit?: CompiledUnit;
}

interface Source {
  source: string;
  /** Its absolute path, and its name as it was found. Unlike the others, these are not bytes. */
  path: string;
  found: string;
}

export class Session {
  /** The text of each file that was read, by its name in the program's messages. */
  readonly sources = new Map<string, Source>();
  /** The files that have been parsed for `require`, by the name that it was given. */
  readonly parsed = new Map<string, ParsedFile>();
  script: ParsedFile | undefined;
  /** What the compiler, rather than compile-time code, has warned of. */
  readonly warnings: string[] = [];
  /** The BEGIN blocks that could not run to their end without the program's input. */
  readonly inputChecks: { file: string; block: P.Node }[] = [];
  readonly unicodeFiles: Record<string, string> = {};
  /** The paths that compile-time code has opened for reading. */
  readonly opened: string[];
  /** Whether compile-time code has evaluated a string, as it will again when it is replayed. */
  hasEvaluated = false;
  /** Says whether a file is to be lowered as a whole, ready to be written out. */
  lowers: (file: string, name: string, size: number) => boolean = () => true;
  readonly places: Places;
  private readonly library: string[];
  private readonly fromEnvironment = splitPathList(process.env.PERL5LIB)
    .map(toBytes)
    .map(absolutePath);
  private readonly excludes: ((name: string) => boolean) | undefined;
  private readonly directory = process.cwd();
  private defersMain = false;
  private lastError: Failure["cause"];

  constructor(
    loader: Loader,
    lib: readonly string[],
    private readonly request: BuildRequest,
  ) {
    const folder = dirname(request.file);
    loader
      .load<InterpreterModule>("src/launcher/interpreter")
      .setUpInterpreter(loader, { lib, folder });
    this.library = [...projectLibrary(folder), ...perlLibrary(loader.root)]
      .map(toBytes)
      .map(absolutePath);
    this.places = new Places(toBytes(request.file), this.library);
    this.excludes = request.exclude?.length
      ? exclusionsOf(request.exclude.map(toBytes))
      : undefined;
    for (const path of loader.manifest.nativeModules)
      if (this.excludes?.(`${path}.pm`)) unregisterNative(`${path}.pm`);
    const files = new BuildFiles(this.places, (path) => this.isExcluded(path));
    forkHook.isBuilding = true;
    overlay.current = files;
    this.opened = files.opened;
    for (const descriptor of [0, 1, 2])
      addDescriptor(new MemoryFile(new Inode(S_IFCHR | 0o666), O_RDWR), descriptor);
    compilerHook.compiler = { compile: (source) => this.compile(source) };
    warningSettings.write = (message): void => {
      if (state.frame?.code === undefined) this.warnings.push(str(message));
    };
    const { read } = unicodeLibrary;
    unicodeLibrary.read = (path) => {
      const contents = read(path);
      if (contents !== undefined) this.unicodeFiles[path] = contents;
      return contents;
    };
  }

  /** Whether `--exclude` names a module's file, or the file at a path. */
  isExcluded(path: string): boolean {
    if (this.excludes === undefined) return false;
    const fromStart = posix.relative(this.places.start, absolutePath(path));
    return [path, fromStart, ...namesWithinSearchPath(path)].some(this.excludes);
  }

  private compile(request: SourceToCompile): SubBody {
    const { kind, source, file: found } = request;
    const onError = (error: CompileError, file: string): void =>
      void (this.lastError = { error, file });
    if (kind === "eval") {
      this.hasEvaluated = true;
      return createCompiler({ onError }).compile(request);
    }
    const defersMain = this.defersMain;
    this.defersMain = false;
    const name = kind === "main" ? found : str(state.frame?.extras?.eval?.text ?? found);
    const path = this.places.pathOnMachine(found);
    const place = this.placeOf(found, name);
    const file = this.request.isPortable ? this.portableName(request, place) : found;
    const shown = fromBytes(found === absolutePath(found) ? path : found);
    this.sources.set(file, { source, path: fromBytes(path), found: shown });
    this.request.onFile?.(shown);
    const isLowered = this.lowers(file, name, source.length);
    let parsed: ParsedFile;
    const onParsed = (ast: P.Program): void => {
      const stripped = ast.source === source ? strippedSource(ast) : source;
      const texts = { original: source, text: ast.source, stripped };
      parsed = { kind, name, file, path, place, ...texts, scan: scanTree(ast, { file, kind }) };
      if (kind === "main") this.script = parsed;
      else this.parsed.set(name, parsed);
    };
    const onUnit = (unit: CompiledUnit): void => {
      parsed.unit = unit;
      parsed.scan = scanUnit(unit);
    };
    return compileForBuild(
      { ...request, file },
      {
        onError,
        onParsed,
        onUnit: isLowered ? onUnit : undefined,
        onInputCheck: (block) => this.inputChecks.push({ file, block }),
        defersMain: defersMain && !isLowered,
      },
    );
  }

  private placeOf(found: string, name: string): string {
    const isOfLibrary = isExplicitPath(name) && this.places.isInstalled(absolutePath(found));
    return this.places.fileInTree(
      found,
      isOfLibrary ? (namesWithinSearchPath(found)[0] ?? name) : name,
    );
  }

  /**
   * A file of the project keeps its relative name, which is what perl's messages give. One that may
   * go from its name to other files needs a name that leads to them wherever the program runs.
   */
  private portableName({ kind, file, source }: SourceToCompile, place: string): string {
    if (kind === "main") return this.places.scriptName;
    if (file.startsWith("/loader/")) return file;
    return (source.includes("__FILE__") ? undefined : this.places.shortName(file)) ?? place;
  }

  /** What to call a file in a build's own messages. */
  shownName(file: string): string {
    return this.sources.get(file)?.found ?? fromBytes(file);
  }

  private pathOf(file: string): string {
    const path = this.sources.get(file)?.path;
    return path === undefined ? absolutePath(file) : toBytes(path);
  }

  /** Whether a file is the user's, rather than part of an installed library. */
  isOwn(file: string): boolean {
    const path = this.pathOf(file);
    return path === absolutePath(toBytes(this.request.file)) || !this.places.isInstalled(path);
  }

  /** The same, but what PERL5LIB finds outside the project is taken to be installed too. */
  isProjectFile(file: string): boolean {
    const path = this.pathOf(file);
    const isNamed = this.fromEnvironment.some((folder) => isInside(folder, path));
    return this.isOwn(file) && (!isNamed || isInside(this.places.project, path));
  }

  /** Runs compile-time code on behalf of a file. Gives the failure, if there is one. */
  attempt(file: string, action: () => void): Failure | undefined {
    const start = checkpoint();
    try {
      action();
      return undefined;
    } catch (error) {
      const message =
        error instanceof Exit
          ? `exit was called while compiling${whereAt()}`
          : str(asDeath(error).value);
      unwindTo(start);
      const isCause =
        this.lastError !== undefined && message.includes(this.lastError.error.message);
      return { file, message, cause: isCause ? this.lastError : undefined };
    }
  }

  compileScript(file: string, source: string): Failure | undefined {
    mainGlob("0").scalar.set(file);
    return this.attempt(
      file,
      () => void compilerHook.compiler!.compile({ source, file, kind: "main" }),
    );
  }

  /**
   * Compiles a file, starting in the package that requires it, without running its main code. A
   * later `use` of it runs only that.
   */
  compileFile(
    name: string,
    { read, file }: Omit<FoundSource, "entry">,
    start?: string,
  ): Failure | undefined {
    const included = mainGlob("INC").hash;
    const claimed = included.get(name);
    included.set(name, file);
    const compile = (): void => {
      const source = read();
      this.defersMain = true;
      const main = compilerHook.compiler!.compile({
        source,
        file,
        kind: "file",
        package: start,
      });
      registerUnit(name, file, () => main);
    };
    const failure = this.attempt(file, () => {
      const death = catchDie(compile, { text: name, isRequire: true });
      if (death !== undefined) throw death;
    });
    if (claimed === undefined) included.delete(name);
    if (failure !== undefined) this.parsed.delete(name);
    return failure;
  }

  /** Undoes what compile-time code did to the process. END blocks and destructors never run. */
  close(): void {
    const handlers = mainGlob("SIG").hash;
    for (const name of handlers.keys()) if (handlers.get(name) !== undefined) handlers.delete(name);
    for (const stream of [...openStreams]) stream.close();
    if (process.cwd() !== this.directory) process.chdir(this.directory);
  }
}
