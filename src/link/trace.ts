// Compiles an entry and everything that it may load. Load this file through a fresh Loader: it
// uses that loader's interpreter up.
import { readFileSync } from "node:fs";
import { checkPattern, findStash, mainGlob } from "../../runtime/index.ts";
import { toBytes } from "../../runtime/host/node/builtins.ts";
import { unicodeLibrary } from "../../runtime/unicode/library.ts";
import type { CompiledUnit } from "../compile/index.ts";
import { withoutRepeats } from "../diagnostics/problem.ts";
import type { Loader } from "../launcher/loader.ts";
import { Closure } from "./closure.ts";
import { needsOwnThread } from "./deep-stack.ts";
import { expandScript, identifyModule, type ModuleIdentity } from "./entry.ts";
import { compileWarnings, problemsOf, unloadableIn } from "./failures.ts";
import { impliedEncodingTables, reachesBuiltinPackages, textReadBy } from "./implied.ts";
import {
  type BuildRequest,
  type Dependency,
  type Entry,
  isInTable,
  isModuleFile,
  type Program,
  moduleFile,
} from "./program.ts";
import { type Scan, scanUnit, SCRIPT_FOLDER } from "./scan.ts";
import { Session } from "./session.ts";
import { PORTS } from "../../runtime/cpan/registry.ts";

/** Perl calls some of these itself, and a module with a `then` would be taken for a promise. */
const NOT_EXPORTED = /^(?:default|then|AUTOLOAD|DESTROY|BEGIN|__ANON__)$/;

/** The subs that a package defines, and those that it says it will have once it has run. */
function subsOf(packageName: string, unit: CompiledUnit): string[] {
  const defined = [...(findStash(packageName)?.globs.values() ?? [])]
    .filter(
      ({ code }) => code?.isDefined && (code.packageName === packageName || code.traits.constant),
    )
    .map((glob) => glob.name);
  const declared = scanUnit(unit)
    .declaredNames.filter((name) => name.startsWith(`${packageName}::`))
    .map((name) => name.slice(packageName.length + 2));
  return [...new Set([...defined, ...declared])]
    .filter((name) => /^[A-Za-z_]\w*$/.test(name) && !NOT_EXPORTED.test(name))
    .sort();
}

function entryOf(unit: CompiledUnit, module: ModuleIdentity | undefined, session: Session): Entry {
  const { name, package: packageName = "main" } = module ?? {};
  const { path } = session.sources.get(unit.file)!;
  return { unit, path, name, package: packageName, subs: subsOf(packageName, unit) };
}

/** The tables that compiling has read, and those that a pattern put together later will. */
function unicodeFiles(session: Session, scans: readonly Scan[]): Record<string, string> {
  const properties = scans.flatMap(({ strings }) =>
    [...strings].flatMap((string) => string.match(/\\[pP]\{[\w =:./-]+\}/g) ?? []),
  );
  for (const property of new Set(properties))
    session.attempt("-", () => void checkPattern(property, ""));
  for (const scan of scans)
    for (const table of impliedEncodingTables(scan)) unicodeLibrary.read(table);
  // Names in the source have been looked up already.
  const table = "unicore/Name.pl";
  const globals = scans.flatMap((scan) => [...scan.globals]);
  if (globals.some((name) => name.startsWith("&charnames::"))) unicodeLibrary.read(table);
  else delete session.unicodeFiles[table];
  return session.unicodeFiles;
}

/** A file that FindBin led to will be asked for beside the script, wherever that then is. */
function relocatable(dependency: Dependency, { scriptFolder }: Session): Dependency {
  if (!dependency.name.startsWith(`${scriptFolder}/`)) return dependency;
  return { ...dependency, name: SCRIPT_FOLDER + dependency.name.slice(scriptFolder.length) };
}

function portsFor({ loaded }: Session): string[] {
  const ports = PORTS.filter(({ module }) => loaded.has(moduleFile(module)));
  return ports.map(({ distribution }) => distribution);
}

function describeClosure(
  closure: Closure,
  session: Session,
  entry: CompiledUnit | undefined,
): Omit<Program, "entry" | "lib" | "inputs" | "missing" | "problems"> {
  const { natives, nativeTable, needsCompiler } = closure;
  const scans = [...closure.scans.values()];
  const dependencies = [...session.loaded.values()].filter(({ unit }) => unit !== entry);
  const javaScript = [...closure.scans].flatMap(([{ file }, scan]) =>
    scan.javaScript.map((specifier): [string, string] => [
      specifier,
      session.sources.get(file)!.path,
    ]),
  );
  return {
    dependencies: natives.has("FindBin.pm")
      ? dependencies.map((each) => relocatable(each, session))
      : dependencies,
    natives: [...natives].filter((name) => !isInTable(name, nativeTable)),
    nativeTable,
    ports: nativeTable === "all-modules" ? [] : portsFor(session),
    scriptText:
      entry?.kind === "main" ? textReadBy(entry, session.loaded.has("Pod/Usage.pm")) : undefined,
    javaScript: new Map(javaScript),
    unicodeFiles: unicodeFiles(session, scans),
    needsCompiler,
    needsBuiltins: needsCompiler || reachesBuiltinPackages(scans, natives),
    mayRecurse: needsCompiler || needsOwnThread(closure.scans),
  };
}

export function traceProgram(loader: Loader, request: BuildRequest): Program {
  const file = toBytes(request.file);
  const text = request.source ?? readFileSync(request.file, "latin1");
  const module = isModuleFile(request.file) ? identifyModule(request.file, text) : undefined;
  const { source, lib: ownLib } = module
    ? { source: text, lib: [module.root] }
    : expandScript(request.file, text);
  const lib = [...new Set([...(request.lib ?? []), ...ownLib])];
  const session = new Session(loader, lib, request);
  try {
    for (const name of request.assumed ?? []) mainGlob("INC").hash.set(name, name);
    const failure = module
      ? session.compileFile(module.name, { file, read: () => source })
      : session.compileScript(file, source);
    const unit = failure === undefined ? session.unitOf(file) : undefined;
    const entry = unit && entryOf(unit, module, session);
    const closure = new Closure(session, loader.manifest, request);
    if (unit !== undefined && !request.entryOnly) closure.follow(unit);
    const errors = failure === undefined ? [] : problemsOf(failure, session);
    return {
      ...describeClosure(closure, session, unit),
      entry,
      lib,
      inputs: [...session.sources.values()].map(({ path }) => path),
      missing: failure && unloadableIn(failure),
      problems: withoutRepeats([...compileWarnings(session), ...errors, ...closure.problems]),
    };
  } finally {
    session.close();
  }
}
