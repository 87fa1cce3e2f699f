// The ES modules of a program. Each file that it requires is a function; the entry's module
// registers those, then runs the script or exports the module's subs.
import { createRequire, isBuiltin } from "node:module";
import type * as J from "estree";
import type { Codec } from "../../runtime/host/types.ts";
import { needsOf } from "../analyze/needs.ts";
import type { CompiledUnit } from "../compile/index.ts";
import { ModuleBuilder, RUNTIME } from "../emit/index.ts";
import * as b from "../lower/builders.ts";
import { isInside, TREE_ROOT } from "../../runtime/host/tree/paths.ts";
import { type Archive, archivesOf } from "./archives.ts";
import { packLibrary } from "./libraries.ts";
import {
  type CarriedTree,
  type Dependency,
  type Entry,
  isInTable,
  type Program,
} from "./program.ts";

/** What a script does when its JavaScript module is loaded. */
export type ScriptRole =
  /** Runs as the whole of the process. */
  | "program"
  /** Runs its main code inside an application, and exports its subs. */
  | "import"
  /** Exports a function that runs it in memory. */
  | "function";

export interface RenderOptions {
  role: ScriptRole;
  /** The name that the source map gives a unit's file. */
  sourceName(unit: CompiledUnit): string;
  /** Where a unit's own module is. Without one, its function goes into the entry's module. */
  specifierOf(dependency: Dependency): string | undefined;
  /** The format that decides how the module refers to its own file, if it has one. */
  self?: "esm" | "cjs";
  /** The first line of the file that the module will be in. */
  heading?: string;
  /** Whether a run-time load may look in the Perl library of the machine that runs the program. */
  usesLibrary?: boolean;
  /** Whether a bundler reads the result, and so takes in what `JS::import` names. */
  isBundled?: boolean;
  /** How to compress the files that it carries. By default, in a way that every host can undo. */
  codec?: Codec;
  /** Where an archive's own module is, which programs can share. Without this, it is in the entry's. */
  archiveSpecifier?(archive: Archive): string;
}

const PROGRAM = "pl2js/runtime/program";
const INTEROP = "pl2js/runtime/interop";

/** `loadFooBar` for `Foo/Bar.pm`. */
function nameFor(verb: string, file: string): string {
  const words = file.replace(/\.p[lm]$/, "").match(/[A-Za-z\d]+/g) ?? [];
  const capitalized = words.slice(-4).map((word) => word[0].toUpperCase() + word.slice(1));
  return verb + capitalized.join("");
}

function exportDefault(
  declaration: J.Expression | J.FunctionDeclaration,
): J.ExportDefaultDeclaration {
  return { type: "ExportDefaultDeclaration", declaration };
}

function selfReference(self: NonNullable<RenderOptions["self"]>): J.Expression {
  if (self === "cjs") {
    // An ES module that a bundler puts this in has no such variable.
    const name = b.id("__filename");
    const type: J.Expression = {
      type: "UnaryExpression",
      operator: "typeof",
      prefix: true,
      argument: name,
    };
    const test: J.Expression = {
      type: "BinaryExpression",
      operator: "===",
      left: type,
      right: b.literal("string"),
    };
    return { type: "ConditionalExpression", test, consequent: name, alternate: b.id("undefined") };
  }
  return b.member({ type: "MetaProperty", meta: b.id("import"), property: b.id("meta") }, "url");
}

function resolveJavaScript(specifier: string, importer: string): string | undefined {
  try {
    return isBuiltin(specifier) ? undefined : createRequire(importer).resolve(specifier);
  } catch {
    // It may be there when the program runs.
    return undefined;
  }
}

/** A module whose default export is a unit's function. */
export function unitModule({ name, unit }: Dependency, sourceName: string): ModuleBuilder {
  const module = new ModuleBuilder([unit]);
  module.body.push(
    exportDefault(module.unitFunction(unit, module.name(nameFor("load", name)), sourceName)),
  );
  return module;
}

/** A module whose default export is an archive. */
export function archiveModule({ text }: Archive): ModuleBuilder {
  const module = new ModuleBuilder([]);
  module.body.push(exportDefault(b.literal(text)));
  return module;
}

class EntryRenderer {
  private readonly module: ModuleBuilder;
  private readonly entry: Entry;
  private readonly self: Dependency;
  /** What follows the functions. */
  private readonly setUp: J.Program["body"] = [];

  constructor(
    private readonly program: Program,
    private readonly options: RenderOptions,
  ) {
    this.entry = program.entry!;
    this.self = entryAsDependency(program);
    const inline = [this.self, ...program.dependencies].filter(
      (each) => options.specifierOf(each) === undefined,
    );
    this.module = new ModuleBuilder(inline.map(({ unit }) => unit));
  }

  render(): ModuleBuilder {
    const { entry, options } = this;
    const body = this.bodyOf(this.self);
    const file = b.literal(entry.unit.file);
    this.registerModules();
    this.attachExtras();
    if (entry.name !== undefined) {
      this.call(INTEROP, "importModule", b.literal(entry.name), this.entryInInc(), body);
      this.exportPackage();
    } else if (options.role === "import") {
      this.call(INTEROP, "importScript", file, body);
      this.exportPackage();
    } else if (options.role === "function") {
      const asFunction = this.module.import("pl2js/runtime/as-function", "asFunction");
      this.setUp.push(exportDefault(b.call(asFunction, [body, b.object({ file })])));
    } else {
      const location = options.self && selfReference(options.self);
      const mayRecurse = this.program.mayRecurse ? b.literal(true) : undefined;
      const heading = location && options.heading ? b.literal(options.heading) : undefined;
      const workload = this.workload();
      const isPerlToo = this.program.startsPerl && location !== undefined;
      const [specifier, run] = isPerlToo
        ? ["pl2js/runtime/perl", "runScriptOrPerl"]
        : [PROGRAM, mayRecurse || workload ? "runScript" : "runBriefScript"];
      this.call(specifier, run, body, b.object({ file, location, heading, mayRecurse, workload }));
    }
    this.module.body.push(...this.setUp);
    return this.module;
  }

  private entryInInc(): J.Expression {
    const { name, unit } = this.entry;
    const place = [...(this.program.tree?.compiled ?? [])].find(([, each]) => each === name);
    return b.literal(place?.[0] ?? unit.file);
  }

  private workload(): J.Expression | undefined {
    const { dependencies, needsCompiler } = this.program;
    if (dependencies.length > 0 || needsCompiler) return b.literal("large");
    return needsOf(this.entry.unit.ast).loops ? b.literal("small") : undefined;
  }

  private call(specifier: string, name: string, ...args: J.Expression[]): void {
    this.setUp.push(b.statement(b.call(this.module.import(specifier, name), args)));
  }

  private bodyOf(dependency: Dependency): J.Identifier {
    const { module, options } = this;
    const preferred = nameFor("load", dependency.name);
    const specifier = options.specifierOf(dependency);
    if (specifier !== undefined) return module.import(specifier, "default", preferred);
    const name = module.name(preferred);
    module.body.push(
      module.unitFunction(dependency.unit, name, options.sourceName(dependency.unit)),
    );
    return name;
  }

  private registerModules(): void {
    const { nativeTable } = this.program;
    if (nativeTable !== undefined)
      this.call(
        PROGRAM,
        "registerNatives",
        this.module.import(`pl2js/runtime/${nativeTable}`, "natives"),
      );
    for (const name of this.program.natives) {
      const specifier = `pl2js/runtime/modules/${name.slice(0, -".pm".length)}`;
      const install = this.module.import(specifier, "install", nameFor("install", name));
      this.call(PROGRAM, "registerNative", b.literal(name), install);
    }
    for (const name of this.program.ports) {
      const parts = ["port", "boot"].map((part) =>
        this.module.import(`pl2js/runtime/cpan/${name}/index`, part, nameFor(part, name)),
      );
      this.call(PROGRAM, "registerPort", ...parts);
    }
    for (const dependency of this.program.dependencies) {
      const { name, unit, entry = unit.file } = dependency;
      this.call(
        PROGRAM,
        "registerCompiled",
        b.literal(name),
        b.literal(entry),
        this.bodyOf(dependency),
      );
    }
  }

  private carryFiles({ files, compiled, searchPath, unlisted }: CarriedTree): void {
    const { codec = "deflate", archiveSpecifier } = this.options;
    const archives = archivesOf(files, codec, archiveSpecifier !== undefined).map((archive) =>
      archiveSpecifier
        ? this.module.import(
            archiveSpecifier(archive),
            "default",
            nameFor("filesOf", archive.group),
          )
        : b.literal(archive.text),
    );
    const hasLocalFiles = [...files.keys(), ...compiled.keys()].some(
      (path) => !isInside(TREE_ROOT, path),
    );
    const carried = b.object({
      searchPath: b.array(searchPath.map(b.literal)),
      compiled: b.object(
        Object.fromEntries([...compiled].map(([path, name]) => [path, b.literal(name)])),
      ),
      unlisted: unlisted.length > 0 ? b.array(unlisted.map(b.literal)) : undefined,
      hasLocalFiles: hasLocalFiles ? b.literal(true) : undefined,
      archives: b.array(archives),
    });
    this.call(PROGRAM, "carryFiles", carried);
  }

  private attachExtras(): void {
    const { program, options } = this;
    if (program.tree !== undefined) this.carryFiles(program.tree);
    for (const each of options.isBundled ? program.libraries : []) {
      const archive = b.literal(packLibrary(each, options.codec ?? "deflate"));
      this.call(PROGRAM, "carryLibrary", b.literal(each.library.name), archive);
    }
    if (program.needsBuiltins) this.call(RUNTIME, "installBuiltins");
    if (program.needsCompiler)
      this.call("pl2js/runtime/compiler", "attachCompiler", b.array(program.lib.map(b.literal)));
    if (program.needsDeparser) this.call("pl2js/runtime/deparser", "attachDeparser");
    if (program.needsCompiler && options.usesLibrary)
      this.call("pl2js/runtime/library", "attachLibrary");
    for (const [specifier, importer] of options.isBundled ? program.javaScript : []) {
      const path = resolveJavaScript(specifier, importer);
      if (path === undefined) continue;
      const load = b.arrow([], [b.returns(b.call(b.id("require"), [b.literal(path)]))]);
      this.call(INTEROP, "registerJavaScript", b.literal(specifier), load);
    }
    const mayWait =
      isInTable("JS/Await.pm", program.nativeTable) || program.natives.includes("JS/Await.pm");
    if (mayWait && options.isBundled && options.self && program.javaScript.size > 0)
      this.call(INTEROP, "offerJavaScript", selfReference(options.self));
  }

  private exportPackage(): void {
    const { module, entry, setUp } = this;
    setUp.push(
      exportDefault(b.call(module.import(INTEROP, "perlPackage"), [b.literal(entry.package)])),
    );
    const specifiers = entry.subs.map((name): J.ExportSpecifier => {
      const local = module.name(`${name}Sub`);
      const sub = b.call(module.import(INTEROP, "perlSub"), [
        b.literal(`${entry.package}::${name}`),
      ]);
      setUp.push(b.declare("const", local, sub));
      return { type: "ExportSpecifier", local, exported: b.id(name) };
    });
    if (specifiers.length > 0)
      setUp.push({ type: "ExportNamedDeclaration", specifiers, attributes: [] });
  }
}

export function entryAsDependency({ entry }: Program): Dependency {
  const { name, path, unit } = entry!;
  return { name: name ?? path.replace(/.*[\\/]/, ""), path, unit };
}

/** The module for a program's entry, which must have compiled. */
export function entryModule(program: Program, options: RenderOptions): ModuleBuilder {
  return new EntryRenderer(program, options).render();
}
