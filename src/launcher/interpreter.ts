// Gives an instance of the runtime its native modules, its compiler and its `@INC`.
//
// A Loader is one interpreter. For a new one, load this file through a fresh Loader:
//   const fresh = loader.fresh();
//   fresh.load<InterpreterModule>("src/launcher/interpreter").setUpInterpreter(fresh, { lib });
// Whatever else is loaded through `fresh` shares that runtime and compiler.
import { type Compiler, compilerHook, type Deparser } from "../../runtime/core/compiler-hook.ts";
import { defineNative, mainGlob } from "../../runtime/core/index.ts";
import { PORTS } from "../../runtime/cpan/registry.ts";
import { isWindows, toBytes } from "../../runtime/host/node/builtins.ts";
import { installation } from "../../runtime/host/node/packages.ts";
import { commandHook } from "../../runtime/io/commands.ts";
import { startInterpreter } from "../../runtime/program/main.ts";
import { registerPort } from "../../runtime/program/ports.ts";
import { loadNative, registerNative } from "../../runtime/program/registry.ts";
import { readSource } from "../../runtime/program/search.ts";
import { unicodeLibrary } from "../../runtime/unicode/library.ts";
import { CacheDirectory } from "../cache/directory.ts";
import { entryName } from "../cache/record.ts";
import { defaultSearchPath } from "./library.ts";
import type { Loader } from "./loader.ts";
import { startingOnWindows } from "./perl-command.ts";

export type InterpreterModule = typeof import("./interpreter.ts");

export interface InterpreterOptions {
  /** Directories to search first, as with `-I`. */
  lib?: readonly string[];
  /** The folder of the program, from which its project is looked for. */
  folder?: string;
  compiler?: Compiler;
}

function readLibraryFile(searchPath: readonly string[], name: string): string | undefined {
  for (const directory of searchPath) {
    const contents = readSource(`${toBytes(directory)}/${name}`);
    if (typeof contents === "string") return contents;
  }
  return undefined;
}

/** Programs put `$^X` in commands without quotes, so a path with a space in it gets a link without. */
function executablePath(root: string): string {
  const path = `${root}/bin/pl2js-perl.js`;
  const cache = path.includes(" ") ? CacheDirectory.open() : undefined;
  if (cache === undefined || cache.path.includes(" ")) return path;
  return cache.link(`${entryName(Buffer.from(path))}-perl`, path) ?? path;
}

/** Windows starts no script as a program. The batch file is for others: our own commands go to Node. */
function windowsExecutable(root: string): string {
  const path = `${root}\\bin\\pl2js-perl.cmd`;
  const words = [process.execPath, `${root}\\bin\\pl2js-perl.js`].map(toBytes);
  commandHook.rewrite = (command) => startingOnWindows(command, toBytes(path), words) ?? command;
  return path;
}

export function setUpInterpreter(loader: Loader, options: InterpreterOptions = {}): void {
  startInterpreter();
  installation.root = loader.root;
  for (const path of loader.manifest.nativeModules) {
    registerNative(`${path}.pm`, () =>
      loader.load<{ install(): void }>(`runtime/modules/${path}`).install(),
    );
  }
  for (const port of PORTS) {
    registerPort(port, () =>
      loader.load<{ boot(): void }>(`runtime/cpan/${port.distribution}/index`).boot(),
    );
  }
  compilerHook.compiler =
    options.compiler ??
    loader.load<typeof import("../compile/index.ts")>("src/compile/index").createCompiler();
  compilerHook.deparser = () => loader.load<Deparser>("src/deparse/index");
  // Programs tell a full perl from miniperl, which has no C modules, by this sub.
  defineNative("DynaLoader::boot_DynaLoader", () => loadNative("DynaLoader.pm"));
  const searchPath = defaultSearchPath(loader.root, options.folder);
  unicodeLibrary.read = (name) => readLibraryFile(searchPath, name);
  mainGlob("INC").array.assign([...(options.lib ?? []), ...searchPath].map(toBytes));
  const executable = isWindows ? windowsExecutable(loader.root) : executablePath(loader.root);
  mainGlob("\x18").scalar.set(toBytes(executable));
}
