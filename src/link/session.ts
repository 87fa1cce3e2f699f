// The interpreter of one build. It runs `use` and BEGIN as `perl -c` does, cut off from the
// standard streams, and keeps every unit that it compiles.
import { dirname, resolve } from "node:path";
import {
  asDeath,
  catchDie,
  checkpoint,
  Exit,
  mainGlob,
  registerUnit,
  state,
  str,
  unwindTo,
  warningSettings,
  whereAt,
} from "../../runtime/index.ts";
import { Inode, MemoryFile } from "../../runtime/host/memory/file-system.ts";
import { fromBytes, toBytes } from "../../runtime/host/node/builtins.ts";
import { O_RDWR, S_IFCHR } from "../../runtime/host/types.ts";
import { addDescriptor } from "../../runtime/io/descriptors.ts";
import { openStreams } from "../../runtime/io/stream.ts";
import { compilerHook, type SourceToCompile } from "../../runtime/core/compiler-hook.ts";
import type { FoundSource } from "../../runtime/program/search.ts";
import { unicodeLibrary } from "../../runtime/unicode/library.ts";
import { type CompiledUnit, createCompiler } from "../compile/index.ts";
import type { CompileError } from "../diagnostics/diagnostic.ts";
import type { InterpreterModule } from "../launcher/interpreter.ts";
import { perlLibrary } from "../launcher/library.ts";
import type { Loader } from "../launcher/loader.ts";
import type { BuildRequest, Dependency } from "./program.ts";

/** Why a file did not compile. */
export interface Failure {
  file: string;
  /** What perl would print. */
  message: string;
  /** The syntax error behind it, if there is one. */
  cause?: { error: CompileError; file: string };
}

export class Session {
  /** The text of each file that was read, by its name in messages. */
  readonly sources = new Map<string, { source: string; path: string }>();
  /** The files that have been compiled for `require`, by the name that it was given. */
  readonly loaded = new Map<string, Dependency>();
  /** What the compiler, rather than compile-time code, has warned of. */
  readonly warnings: string[] = [];
  readonly unicodeFiles: Record<string, string> = {};
  /** Whether compile-time code has evaluated a string, as it will again when it is replayed. */
  hasEvaluated = false;
  /** The absolute path, as bytes, of the folder that the entry is in. */
  readonly scriptFolder: string;
  private readonly library: string[];
  private readonly directory = process.cwd();
  private readonly names = new Map<string, string>();
  private readonly units = new Map<string, CompiledUnit>();
  private lastError: Failure["cause"];

  constructor(
    loader: Loader,
    lib: readonly string[],
    private readonly request: BuildRequest,
  ) {
    this.library = perlLibrary(loader.root).map((directory) => `${toBytes(directory)}/`);
    this.scriptFolder = toBytes(dirname(resolve(request.file)));
    loader
      .load<InterpreterModule>("src/launcher/interpreter")
      .setUpInterpreter(loader, { lib, folder: dirname(request.file) });
    for (const descriptor of [0, 1, 2])
      addDescriptor(new MemoryFile(new Inode(S_IFCHR | 0o666), O_RDWR), descriptor);
    const compiler = createCompiler({
      onUnit: (unit) => this.noteUnit(unit),
      onError: (error, file) => (this.lastError = { error, file }),
    });
    compilerHook.compiler = {
      compile: (source) => {
        this.noteSource(source);
        return compiler.compile(source);
      },
    };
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

  private noteSource({ kind, file, source }: SourceToCompile): void {
    if (kind === "eval") return void (this.hasEvaluated = true);
    this.sources.set(file, { source, path: resolve(fromBytes(file)) });
    const name = state.frame?.extras?.eval?.text;
    if (name !== undefined) this.names.set(file, str(name));
    this.request.onFile?.(fromBytes(file));
  }

  private noteUnit(unit: CompiledUnit): void {
    if (unit.kind === "eval") return;
    this.units.set(unit.file, unit);
    const name = this.names.get(unit.file);
    const { path } = this.sources.get(unit.file)!;
    if (name !== undefined) this.loaded.set(name, { name, path, unit });
  }

  unitOf(file: string): CompiledUnit | undefined {
    return this.units.get(file);
  }

  /** Whether a file is the user's, rather than part of the installed library. */
  isOwn(file: string): boolean {
    const isEntry = file === toBytes(this.request.file);
    return isEntry || !this.library.some((directory) => file.startsWith(directory));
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
    included.set(name, file);
    const compile = (): void => {
      const main = compilerHook.compiler!.compile({
        source: read(),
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
    included.delete(name);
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
