// Compiles an entry and everything that it may load. Load this file through a fresh Loader: it
// uses that loader's interpreter up.
import { readFileSync } from "node:fs";
import { isAbsolute } from "node:path";
import { PORTS } from "../../runtime/cpan/registry.ts";
import { KOFFI } from "../../runtime/host/koffi.ts";
import { fromBytes, toBytes } from "../../runtime/host/node/builtins.ts";
import { FORK_MODULE } from "../../runtime/io/fork.ts";
import { findStash } from "../../runtime/index.ts";
import { needsOwnThread } from "../analyze/needs.ts";
import type { CompiledUnit } from "../compile/index.ts";
import { describePackage } from "../declarations/describe.ts";
import { withoutRepeats } from "../diagnostics/problem.ts";
import type { Loader } from "../launcher/loader.ts";
import { chainOf, type Layout, layOut } from "./carried.ts";
import { Closure } from "./closure.ts";
import { carryRecords } from "./deparsing.ts";
import { expandScript, identifyModule, type ModuleIdentity } from "./entry.ts";
import { compileWarnings, inputCheckWarnings, problemsOf } from "./failures.ts";
import { reachesBuiltinPackages, startsPerl } from "./implied.ts";
import { installedLibrary } from "./libraries.ts";
import {
  type BuildRequest,
  type Entry,
  isInTable,
  isModuleFile,
  moduleFile,
  moduleName,
  type NativeTable,
  type Part,
  type Program,
} from "./program.ts";
import { scanUnit } from "./scan.ts";
import { Session } from "./session.ts";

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

function declarationsOf(entry: Entry, session: Session): string {
  const others = [...session.parsed.values()].flatMap(({ unit, file, path }) =>
    unit && unit !== entry.unit && session.isOwn(file) ? [{ unit, path: fromBytes(path) }] : [],
  );
  return describePackage([...others, entry], entry.package, entry.subs);
}

const NOTHING: Layout = {
  dependencies: [],
  tree: undefined,
  parts: [],
  inputs: [],
  hasSource: false,
};

/** Code that is compiled at run time may load any pragma, and the user's own any native module. */
function tableFor(closure: Closure, needsCompiler: boolean): NativeTable | undefined {
  if (closure.loads.loadsAnything) return "all-modules";
  return needsCompiler ? "pragmas" : undefined;
}

function describeClosure(
  closure: Closure,
  session: Session,
  layout: Layout,
  { manifest }: Loader,
  request: BuildRequest,
): Omit<Program, "entry" | "lib" | "inputs" | "problems"> {
  const members = [...closure.members.values()];
  const files = members.flatMap(({ parsed }) => parsed ?? []);
  const scans = files.map(({ scan }) => scan);
  const ownCodeStartsPerl = files.some(({ file, scan }) => session.isOwn(file) && startsPerl(scan));
  const needsCompiler = closure.needsCompiler || layout.hasSource || ownCodeStartsPerl;
  // Nothing is known of what the library loads, where it has been left until the program runs.
  const table =
    request.leavesLibrary && needsCompiler ? "all-modules" : tableFor(closure, needsCompiler);
  const tabled = closure.explorer.natives.filter((name) => isInTable(name, table));
  // A table would bring back what has been excluded.
  const isWhole =
    tabled.length === manifest.nativeModules.filter((name) => isInTable(name, table)).length;
  const nativeTable = isWhole ? table : undefined;
  const needsDeparser = carryRecords(files, (file) => session.isOwn(file));
  const natives = new Set([
    ...(needsDeparser ? ["B/Deparse.pm"] : []),
    ...members.filter(({ isNative }) => isNative).map(({ name }) => name),
    ...tabled,
  ]);
  const ports = PORTS.filter(({ module, loadedBy }) =>
    closure.members.has(moduleFile(loadedBy ?? module)),
  );
  const libraries = new Set(ports.flatMap((port) => port.libraries ?? []));
  // A module that a library only may load is not worth the addon's size.
  const { level, by } = closure.members.get(FORK_MODULE) ?? {};
  const forks = level === 0 || by?.isOwn || by?.by?.isOwn;
  if (forks && request.forkObstacle === undefined) libraries.add(KOFFI);
  const leftOut = [...closure.leftOut]
    .filter(([name]) => !closure.members.has(name))
    .map(([name, by]): Part => ({
      kind: "left out",
      name: moduleName(name),
      size: 0,
      chain: chainOf(by),
    }));
  const javaScript = files.flatMap(({ path, scan }) =>
    scan.javaScript.map((specifier): [string, string] => [specifier, fromBytes(path)]),
  );
  return {
    dependencies: layout.dependencies,
    natives: [...natives].filter((name) => !isInTable(name, nativeTable)),
    nativeTable,
    ports: nativeTable === "all-modules" ? [] : ports.map(({ distribution }) => distribution),
    libraries: [...libraries].flatMap((library) => installedLibrary(library) ?? []),
    tree: layout.tree,
    parts: [...layout.parts, ...leftOut],
    startsPerl: needsCompiler && scans.some(startsPerl),
    javaScript: new Map(javaScript),
    needsCompiler,
    needsDeparser,
    needsBuiltins: needsCompiler || reachesBuiltinPackages(scans, natives),
    mayRecurse:
      needsCompiler ||
      natives.has("Storable.pm") ||
      closure.members.has("Clone.pm") ||
      needsOwnThread(scans.map(({ needs }) => needs)),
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
    const failure = module
      ? session.compileFile(module.name, { file, read: () => source })
      : session.compileScript(file, source);
    const parsed = module ? session.parsed.get(module.name) : session.script;
    const unit = failure === undefined ? parsed?.unit : undefined;
    const entry = unit && entryOf(unit, module, session);
    const loaded = new Set(session.parsed.values());
    const closure = new Closure(session, loader.manifest, request);
    if (unit !== undefined) closure.follow(parsed!, request.entryOnly === true);
    const layout = unit === undefined ? NOTHING : layOut(closure, session, request, loaded);
    for (const { parsed: each } of closure.members.values())
      if (request.isPortable && each !== undefined && session.isProjectFile(each.file))
        closure.findings.reportUncarried(each, layout.inputs);
    if (entry && (module || request.declares)) entry.declarations = declarationsOf(entry, session);
    const errors = failure === undefined ? [] : problemsOf(failure, session);
    // A relative folder is no path of this machine, and may hold what the build could not foresee.
    const isKept = (folder: string): boolean =>
      !request.isPortable || (closure.loads.keepsSearchPath && !isAbsolute(folder));
    return {
      ...describeClosure(closure, session, layout, loader, request),
      entry,
      lib: lib.filter(isKept),
      inputs: [...[...session.sources.values()].map(({ path }) => path), ...layout.inputs],
      problems: withoutRepeats([
        ...compileWarnings(session),
        ...inputCheckWarnings(session),
        ...errors,
        ...closure.findings.problems,
      ]),
    };
  } finally {
    session.close();
  }
}
