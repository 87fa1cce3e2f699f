// A chunk as an ES module, and as a script for src/launcher/loader.ts. Unlike modules, scripts load
// synchronously, can use V8's code cache, and can be run afresh for a new interpreter. esbuild's own
// CommonJS will not do for them: it cannot be split, and it calls every import through a getter.
import { posix } from "node:path";
import type { AnyNode, Identifier, ImportDeclaration, Literal } from "acorn";
import type { Chunk } from "./chunks.ts";
import { applyEdits, type Edit, restoreConstants } from "./constants.ts";

type Chunks = ReadonlyMap<string, Chunk>;

function replace({ start, end }: AnyNode, text: string): Edit {
  return { start, end, text };
}

/** The chunk that a specifier names; undefined for a package or one of Node's modules. */
function importedChunk(source: AnyNode, importer: Chunk, chunks: Chunks): Chunk | undefined {
  const specifier = source.type === "Literal" ? String(source.value) : "";
  if (!specifier.startsWith(".")) return undefined;
  return chunks.get(posix.join(posix.dirname(importer.name), specifier).slice(0, -".js".length));
}

export function asModule(chunk: Chunk, chunks: Chunks): string {
  const { code, syntax } = chunk;
  const imports = syntax.statements.filter((statement) => statement.type === "ImportDeclaration");
  const renamed = [...imports, ...syntax.dynamicImports].flatMap(({ source }): Edit[] => {
    const imported = importedChunk(source, chunk, chunks);
    if (imported === undefined) return [];
    const path = posix.relative(posix.dirname(chunk.file), imported.file);
    return [replace(source, `"${path.startsWith(".") ? "" : "./"}${path}.js"`)];
  });
  return applyEdits(code, [...restoreConstants(syntax), ...renamed]);
}

function nameOf(node: Identifier | Literal): string {
  return node.type === "Identifier" ? node.name : node.raw!;
}

/** Imports become constants, which V8 folds into optimized code as it cannot a getter. */
function importAsConstants({ specifiers, source }: ImportDeclaration, exports: string): string {
  if (specifiers.length === 0) return `${exports};`;
  const bindings: string[] = [];
  const fields: string[] = [];
  for (const specifier of specifiers) {
    const local = specifier.local.name;
    if (specifier.type !== "ImportSpecifier") bindings.push(`${local} = ${exports}`);
    // That module takes a millisecond to load, and most runs call none of its functions.
    else if (source.value === "node:module")
      bindings.push(`${local} = (...args) => ${exports}.${nameOf(specifier.imported)}(...args)`);
    else fields.push(`${nameOf(specifier.imported)}: ${local}`);
  }
  if (fields.length > 0) bindings.push(`{ ${fields.join(", ")} } = ${exports}`);
  return `const ${bindings.join(", ")};`;
}

/** The loader reads Latin-1, which is several times faster than UTF-8. esbuild escapes all else. */
function asciiPattern(pattern: Literal): Edit {
  const escape = (unit: string): string =>
    unit < "\x80" ? unit : `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return replace(pattern, pattern.raw!.split("").map(escape).join(""));
}

export function asScript(chunk: Chunk, chunks: Chunks): string {
  const { code, syntax, file } = chunk;
  const exportsOf = (source: AnyNode): string => {
    const imported = importedChunk(source, chunk, chunks);
    return imported
      ? `$load("${imported.file}")`
      : `$require(${code.slice(source.start, source.end)})`;
  };
  const edits = [
    ...restoreConstants(syntax),
    ...syntax.patterns.map(asciiPattern),
    ...syntax.ownUrls.map((node) => replace(node, `$urlOf("${file}.js")`)),
    ...syntax.dynamicImports.map((node) =>
      replace(node, `Promise.resolve(${exportsOf(node.source)})`),
    ),
  ];
  const exported: string[] = [];
  for (const statement of syntax.statements) {
    if (statement.type === "ImportDeclaration") {
      const isIdle =
        statement.specifiers.length === 0 &&
        importedChunk(statement.source, chunk, chunks)?.hasOnlyHelpers;
      const text = isIdle ? "" : importAsConstants(statement, exportsOf(statement.source));
      edits.push(replace(statement, text));
    }
    if (statement.type !== "ExportNamedDeclaration") continue;
    edits.push(replace(statement, ""));
    for (const specifier of statement.specifiers) {
      const local = nameOf(specifier.local);
      // An importer gets a copy of each binding, so it would miss a later assignment.
      if (syntax.assigned.has(local))
        throw new Error(`\`export let ${local}\` is used across chunks: export an object instead.`);
      exported.push(`${nameOf(specifier.exported)}: ${local}`);
    }
  }
  const body = `${applyEdits(code, edits)}\nreturn { ${exported.join(", ")} };`;
  return `(function ($load, $require, $urlOf) { "use strict"; ${body}\n})`;
}
