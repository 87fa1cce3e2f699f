// A compiled unit as an ES module with a source map.
import { generate, type Generator, type State } from "astring";
import type * as J from "estree";
import { SourceMapGenerator, type RawSourceMap } from "source-map";
import type { CompiledUnit } from "../compile/index.ts";
import * as b from "../lower/builders.ts";
import { generator } from "./generator.ts";

export interface EmitOptions {
  sourceMap?: boolean;
  /** "pl2js/runtime" by default. */
  runtimeSpecifier?: string;
  /** The name of the Perl file in the map; by default the one that it was compiled under. */
  sourceName?: string;
}

export interface Emitted {
  code: string;
  map: RawSourceMap | undefined;
  estree: J.Program;
}

/** The unit's function, which also opens DATA if the file has any. */
function unitFunction(
  { lowered, ast, source }: CompiledUnit,
  imports: Map<string, J.Identifier>,
): J.FunctionDeclaration {
  const statements = [...lowered.body.body.body];
  if (ast.data !== undefined) {
    const { package: packageName, offset, utf8 } = ast.data;
    imports.set("openDataHandle", b.id("$openData"));
    const open = b.call(
      b.id("$openData"),
      [packageName, source.slice(offset), 0, utf8].map(b.literal),
    );
    statements.splice(
      statements.findIndex(({ type }) => type === "ReturnStatement"),
      0,
      b.statement(open),
    );
  }
  return {
    type: "FunctionDeclaration",
    id: null as unknown as J.Identifier,
    params: lowered.body.params,
    body: b.block(statements),
  };
}

export function moduleTree(
  unit: CompiledUnit,
  runtimeSpecifier: string = "pl2js/runtime",
): J.Program {
  const imports = new Map(unit.lowered.imports);
  const declaration = unitFunction(unit, imports);
  const specifiers = [...imports]
    .sort(([first], [second]) => (first < second ? -1 : 1))
    .map(([name, local]): J.ImportSpecifier => ({
      type: "ImportSpecifier",
      imported: b.id(name),
      local,
    }));
  const header: J.ImportDeclaration = {
    type: "ImportDeclaration",
    specifiers,
    source: { type: "Literal", value: runtimeSpecifier },
    attributes: [],
  };
  return {
    type: "Program",
    sourceType: "module",
    body: [header, { type: "ExportDefaultDeclaration", declaration }],
  };
}

/** Gives the line and column of an offset. */
export function locator(source: string): (offset: number) => J.Position {
  const starts = [0, ...Array.from(source.matchAll(/\n/g), ({ index }) => index + 1)];
  return (offset) => {
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low] };
  };
}

/** A generator that maps the start of each node to the Perl that it came from. */
function mappingGenerator(source: string): Generator {
  const locate = locator(source);
  const entries = Object.entries(
    generator as unknown as Record<string, (node: J.Node, state: State) => void>,
  ).map(([type, print]) => [
    type,
    function (this: Generator, node: J.Node, state: State): void {
      if (node.origin !== undefined) {
        const name =
          node.type === "Identifier" ? source.slice(node.origin.start, node.origin.end) : undefined;
        state.write("", { type, loc: { start: locate(node.origin.start) }, name } as J.Node);
      }
      print.call(this, node, state);
    },
  ]);
  return Object.fromEntries(entries);
}

export function printProgram(estree: J.Program, unit: CompiledUnit, options: EmitOptions): Emitted {
  if (!options.sourceMap)
    return { code: generate(estree, { generator, comments: true }), map: undefined, estree };
  const sourceName = options.sourceName ?? unit.file;
  const sourceMap = new SourceMapGenerator({ file: sourceName });
  sourceMap.setSourceContent(sourceName, unit.source);
  const code = generate(estree, {
    generator: mappingGenerator(unit.source),
    comments: true,
    sourceMap,
  });
  return { code, map: sourceMap.toJSON(), estree };
}

export function emitModule(unit: CompiledUnit, options: EmitOptions = {}): Emitted {
  return printProgram(moduleTree(unit, options.runtimeSpecifier), unit, options);
}
