// A program as the tools see it: an entry, and all that it may load.
import type { CompiledUnit } from "../compile/index.ts";
import type { Problem } from "../diagnostics/problem.ts";
import type { InstalledLibrary } from "./libraries.ts";

/** What the user can say about what a built program carries. */
export interface CarryOptions {
  /** Directories to search first, as with `-I`. */
  lib?: readonly string[];
  /** Globs for the modules that are named only at run time. */
  include?: readonly string[];
  /** Globs for the modules and files to leave out, as if they were not installed. */
  exclude?: readonly string[];
  /** Globs for the data files to carry. */
  assets?: readonly string[];
  /** Compile every module ahead of time, for a platform that forbids `eval`. */
  precompile?: boolean;
}

export interface BuildRequest extends CarryOptions {
  /** The entry's path, which is also its name in messages. */
  file: string;
  /** Its bytes, one to a character. By default the file is read. */
  source?: string;
  /** The program is to run elsewhere, so it carries its files, under names that hold there. */
  isPortable?: boolean;
  /** It is to run on the host in memory, as in a browser. */
  lacksSockets?: boolean;
  /** Compile the entry and what its `use` loads, but nothing that it only requires later. */
  entryOnly?: boolean;
  /** The program runs on this machine, so what it requires of the library can wait until then. */
  leavesLibrary?: boolean;
  /** Why the output will not be able to fork, whatever system runs it. */
  forkObstacle?: string;
  /** Write declarations even for a script. */
  declares?: boolean;
  /** Hears of each file as its compilation starts. */
  onFile?(file: string): void;
}

export interface Dependency {
  /** What `require` asks for, such as `A/B.pm`. */
  name: string;
  /** Its absolute path. */
  path: string;
  unit: CompiledUnit;
  /** Its value in %INC. */
  entry?: string;
}

/** What a built program's read-only tree holds: see runtime/program/carried-files.ts. */
export interface CarriedTree {
  files: Map<string, Uint8Array>;
  compiled: Map<string, string>;
  searchPath: string[];
  unlisted: string[];
}

/** One of the things that went into a program, or was left out of it. */
export interface Part {
  kind: "compiled" | "built in" | "source" | "data" | "left out";
  name: string;
  /** Before compression. 0 for code, whose size only the bundler knows. */
  size: number;
  /** The loads that brought it, from the entry on. */
  chain: string[];
  /** The absolute path of a compiled file, or the file name of a native module. */
  path?: string;
}

export interface Entry {
  unit: CompiledUnit;
  /** Its absolute path. */
  path: string;
  /** For a module, its key in %INC; undefined for a script. */
  name: string | undefined;
  /** The package that JavaScript imports, and the subs that it has. */
  package: string;
  subs: string[];
  /** Its .d.ts file. A script has one only if the request `declares`. */
  declarations?: string;
}

export type NativeTable = "pragmas" | "all-modules";

export function isInTable(name: string, table: NativeTable | undefined): boolean {
  return table === "all-modules" || (table === "pragmas" && /^[a-z]/.test(name));
}

export interface Program {
  /** Undefined if it did not compile. */
  entry: Entry | undefined;
  dependencies: Dependency[];
  /** The native modules that it may load, such as `List/Util.pm`. */
  natives: string[];
  /** The distributions whose ported C parts it may load, beyond those of `nativeTable`. */
  ports: string[];
  /** The optional npm packages that it may load, as far as they are installed. */
  libraries: InstalledLibrary[];
  /** A whole table of them that code compiled at run time may load. */
  nativeTable: NativeTable | undefined;
  /** Undefined if it needs no files. */
  tree: CarriedTree | undefined;
  parts: Part[];
  /** Whether it may start `$^X`. */
  startsPerl: boolean;
  /** The specifiers given to `JS::import`, each with the path of a file that does so. */
  javaScript: Map<string, string>;
  /** Whether it can reach string `eval` or a run-time load. */
  needsCompiler: boolean;
  /** Whether it can reach UNIVERSAL, utf8 or another package that perl has without a `use`. */
  needsBuiltins: boolean;
  /** Whether it can reach B::Deparse. */
  needsDeparser: boolean;
  mayRecurse: boolean;
  /** The folders in which it looks, once it runs, for what it does not carry. */
  lib: string[];
  /** The absolute path of every file that was read, even if the build failed. */
  inputs: string[];
  problems: Problem[];
}

export function isModuleFile(file: string): boolean {
  return file.endsWith(".pm");
}

/** `A::B` for `A/B.pm`; any other name as it is. */
export function moduleName(name: string): string {
  return /^[\w/]+\.pm$/.test(name) ? name.slice(0, -".pm".length).replaceAll("/", "::") : name;
}

export function moduleFile(name: string): string {
  return `${name.replaceAll("::", "/")}.pm`;
}
