// Compiled units as an ES module with a source map.
import { generate, type Generator, type State } from "astring";
import type * as J from "estree";
import { SourceMapGenerator, type RawSourceMap } from "source-map";
import { needsOf } from "../analyze/needs.ts";
import type { CompiledUnit } from "../compile/index.ts";
import { SourceText } from "../diagnostics/source-text.ts";
import * as b from "../lower/builders.ts";
import type { Range } from "../parse/ast.ts";
import { generator, type Printers } from "./generator.ts";
import { breaking } from "./layout.ts";

/** What compiled code imports. The number changes when old output could not use the new runtime. */
export const RUNTIME = "pl2js/runtime/v2";

export type Printer = (this: Generator, node: J.Node, state: State) => void;

export interface Emitted {
  code: string;
  map: RawSourceMap;
}

/** The Perl file that a function was compiled from. */
export interface MappedSource {
  /** Its name in the map. */
  name: string;
  source: string;
}

/** An ES module under construction. */
export class ModuleBuilder {
  readonly body: J.Program["body"] = [];
  readonly sources = new Map<J.Node, MappedSource>();
  /** For each specifier, the imported name by the local one. */
  private readonly imports = new Map<string, Map<string, string>>();
  private readonly names = new Set<string>();

  /** The units are given first, since their code already has names for what it imports. */
  constructor(units: readonly CompiledUnit[]) {
    for (const { lowered } of units)
      for (const [name, local] of lowered.imports) this.addImport(RUNTIME, name, local.name);
  }

  /** A name that nothing else at the top of the module has. */
  name(preferred: string): J.Identifier {
    let name = preferred;
    for (let number = 2; this.names.has(name); number++) name = preferred + number;
    this.names.add(name);
    return b.id(name);
  }

  import(specifier: string, name: string, preferred: string = name): J.Identifier {
    const known = [...(this.imports.get(specifier) ?? [])].find(
      ([, imported]) => imported === name,
    );
    return this.addImport(specifier, name, known?.[0] ?? this.name(preferred).name);
  }

  private addImport(specifier: string, name: string, local: string): J.Identifier {
    this.imports.set(specifier, (this.imports.get(specifier) ?? new Map()).set(local, name));
    this.names.add(local);
    return b.id(local);
  }

  /** The unit's function, which also opens DATA if the file has any. */
  unitFunction(unit: CompiledUnit, name: J.Identifier, sourceName: string): J.FunctionDeclaration {
    const { lowered, ast, source } = unit;
    const statements = [...lowered.body.body.body];
    for (const { message, after } of [...unit.warnings].reverse()) {
      const step = statements.findLastIndex(
        ({ type, origin }) => type === "ExpressionStatement" && origin && origin.end <= after,
      );
      const warn = b.call(this.import(RUNTIME, "warnText", "warnText$"), [b.literal(message)]);
      statements.splice(step + 1, 0, b.statement(warn));
    }
    if (ast.data !== undefined) {
      const { package: packageName, offset, utf8 } = ast.data;
      const start = needsOf(ast).textBeforeData ? 0 : offset;
      const args = [packageName, source.slice(start), offset - start, utf8].map(b.literal);
      const open = b.call(this.import(RUNTIME, "openDataHandle", "openData$"), args);
      const main = statements.findIndex(({ type }) => type === "ReturnStatement");
      statements.splice(main, 0, b.statement(open));
    }
    const declaration: J.FunctionDeclaration = {
      type: "FunctionDeclaration",
      id: name,
      params: lowered.body.params,
      body: b.block(statements),
    };
    this.sources.set(declaration, { name: sourceName, source });
    return declaration;
  }

  tree(): J.Program {
    const imports = [...this.imports].map(([specifier, names]) =>
      importDeclaration(specifier, names),
    );
    return { type: "Program", sourceType: "module", body: [...imports, ...this.body] };
  }
}

function importDeclaration(specifier: string, names: Map<string, string>): J.ImportDeclaration {
  const specifiers = [...names]
    .sort(([, first], [, second]) => (first < second ? -1 : 1))
    .map(([local, name]): J.ImportSpecifier | J.ImportDefaultSpecifier =>
      name === "default"
        ? { type: "ImportDefaultSpecifier", local: b.id(local) }
        : { type: "ImportSpecifier", imported: b.id(name), local: b.id(local) },
    );
  const source: J.Literal = { type: "Literal", value: specifier };
  return { type: "ImportDeclaration", specifiers, source, attributes: [] };
}

/** Prints a tree, with `around` wrapped round each function and each node that has an origin. */
export function printWith(
  tree: J.Program,
  around: (node: J.Node, state: State, print: () => void) => void,
): string {
  const printers = Object.entries(
    breaking(generator as unknown as Printers) as Record<string, Printer>,
  ).map(([type, print]): [string, Printer] => [
    type,
    function (node, state): void {
      if (node.origin === undefined && type !== "FunctionDeclaration")
        print.call(this, node, state);
      else around(node, state, () => print.call(this, node, state));
    },
  ]);
  // astring counts lines and columns only when it has a map, though it finds nothing to put in this one.
  const sourceMap = new SourceMapGenerator();
  return generate(tree, {
    generator: Object.fromEntries(printers) as unknown as Generator,
    comments: true,
    sourceMap,
  });
}

/** The name of the Perl variable that an identifier stands for. */
function perlName(node: J.Node, origin: Range, text: SourceText): string | undefined {
  if (node.type !== "Identifier") return undefined;
  const { variable } = origin as { variable?: { sigil: string; name: string } };
  const name = variable ? variable.sigil + variable.name : text.slice(origin.start, origin.end);
  return /^[$@%&]\w+$/.test(name) ? name : undefined;
}

/** Prints a module, and maps the start of each node to the Perl that it came from. */
export function emit(module: ModuleBuilder): Emitted {
  const map = new SourceMapGenerator({ skipValidation: true });
  let current: { name: string; text: SourceText } | undefined;
  const code = printWith(module.tree(), (node, state, print) => {
    const generated = (): J.Position => ({ line: state.line!, column: state.column! });
    const source = node.type === "FunctionDeclaration" ? module.sources.get(node) : undefined;
    if (source !== undefined) {
      current = { name: source.name, text: new SourceText(source.source) };
      map.setSourceContent(source.name, current.text.text);
    }
    const { origin } = node;
    if (origin !== undefined && current !== undefined) {
      const { name: file, text } = current;
      const original = text.placeOf(origin.start);
      map.addMapping({
        generated: generated(),
        original,
        source: file,
        name: perlName(node, origin, text),
      });
    }
    print();
    // What follows the function stands for no Perl.
    if (source !== undefined)
      map.addMapping({ generated: generated() } as Parameters<typeof map.addMapping>[0]);
  });
  return { code, map: map.toJSON() };
}
