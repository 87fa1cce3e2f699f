// Writes each chunk a second time, as a script for src/launcher/loader.ts. Unlike ES modules,
// scripts load synchronously, can use V8's code cache, and can be run afresh for a new interpreter.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import { setFlagsFromString } from "node:v8";
import type { OutputBundle, OutputChunk, Plugin } from "rolldown";
import { writeFullCodeCache } from "../launcher/code-cache.ts";
import type { Manifest } from "../launcher/loader.ts";
import { nativeModulePaths } from "./entries.ts";

const DIRECTORY = "dist/scripts";
const IMPORT = /^import (?:(.+) from )?"([^"]+)";$/gm;
const REEXPORT = /^export (\*|\{.*\}) from "([^"]+)";$/gm;
const NAMESPACE = /^var (runtime_exports) = .*__exportAll\(\{([^}]*)\}\);$/m;
const EXPORT = /^export \{(.*)\};$/m;

function withoutExtension(file: string): string {
  return file.slice(0, -".js".length);
}

/** Imports become constants, which V8 folds into optimized code as it cannot a `var` or a getter. */
function importAsConstants(clause: string | undefined, source: string): string {
  if (clause === undefined) return `${source};`;
  const [, whole, named] = /^(?:\* as )?([\w$]+)?(?:, )?(\{.*\})?$/.exec(clause)!;
  const bindings = [whole, named?.replaceAll(" as ", ": ")].filter(Boolean);
  return `const ${bindings.map((binding) => `${binding} = ${source}`).join(", ")};`;
}

/** The `name` or `name as alias` items of an export list. */
function namesIn(list: string): string[][] {
  return (list.match(/[\w$]+(?: as [\w$]+)?/g) ?? []).map((item) => item.split(" as "));
}

/** The runtime's namespace object is made of getters, which are slow to load and to read. */
function withPlainNamespace(code: string): string {
  const found = NAMESPACE.exec(code);
  if (found === null) return code;
  const [whole, name, getters] = found;
  // At the end of the chunk, every binding has its value.
  return `${code.replace(whole, "")}\nconst ${name} = {${getters.replaceAll(": () => ", ": ")}};`;
}

function asScript(chunk: OutputChunk): string {
  const expressionFor = (specifier: string): string => {
    if (!specifier.startsWith(".")) return `$require("${specifier}")`;
    return `$load("${withoutExtension(posix.join(posix.dirname(chunk.fileName), specifier))}")`;
  };
  const exported: string[] = [];
  const body = (chunk.name === "runtime" ? withPlainNamespace(chunk.code) : chunk.code)
    // That module takes a millisecond to load, and most runs never call this.
    .replace(
      'import { createRequire } from "node:module";',
      'const createRequire = (path) => $require("node:module").createRequire(path);',
    )
    .replace(IMPORT, (_, clause, specifier) => importAsConstants(clause, expressionFor(specifier)))
    .replace(
      /\bimport\("([^"]+)"\)/g,
      (_, specifier) => `Promise.resolve(${expressionFor(specifier)})`,
    )
    // The bundler declares classes with `var`, which V8 must load and check at each use.
    .replace(/^var (?=[\w$]+ = class\b)/gm, "const ")
    .replaceAll("import.meta.url", `$urlOf("${chunk.fileName}")`)
    .replace(REEXPORT, (_, list: string, specifier) => {
      const source = expressionFor(specifier);
      if (list === "*") exported.push(`...${source}`);
      for (const [name, alias = name] of namesIn(list))
        exported.push(`${alias}: ${source}.${name}`);
      return "";
    })
    .replace(EXPORT, (_, list: string) => {
      for (const [name, alias = name] of namesIn(list)) exported.push(`${alias}: ${name}`);
      return "";
    })
    // Node reads ASCII several times faster than UTF-8.
    .replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return `(function ($load, $require, $urlOf) { "use strict"; ${body}\nreturn { ${exported.join(", ")} };\n})`;
}

/** An importer gets a copy of each binding, so it would miss a later assignment. */
function reassignableExport(chunk: OutputChunk): string | undefined {
  const exported = new Set(EXPORT.exec(chunk.code)?.[1].match(/[\w$]+/g));
  return [...chunk.code.matchAll(/^let ([\w$]+)/gm)]
    .map((match) => match[1])
    .find((name) => exported.has(name));
}

/** In a process of its own, as the program is real. Should it fail, start-up is only slower. */
function writeLeanCodeCache(): void {
  spawnSync(process.execPath, ["src/build/lean-cache.cjs", "run", "src/build/typical.pl"], {
    env: { PL2JS_CACHE: "off", PL2JS_PERL_LIB: "" },
    stdio: "ignore",
    timeout: 20_000,
  });
}

/** The modules that each native module, or a chunk that it imports, asks `require` for. */
function nativeNeeds(bundle: OutputBundle): Manifest["nativeNeeds"] {
  const needs = nativeModulePaths().map((path): [string, string[]] => {
    const files = new Set([`runtime/modules/${path}.js`]);
    const names = new Set<string>();
    for (const file of files) {
      const chunk = bundle[file];
      if (chunk?.type !== "chunk" || chunk.name === "runtime") continue;
      for (const imported of chunk.imports) files.add(imported);
      for (const [, name] of chunk.code.matchAll(/\brequireModule\("([^"]+)"\)/g)) names.add(name);
    }
    return [`${path}.pm`, [...names]];
  });
  return Object.fromEntries(needs.filter(([, names]) => names.length > 0));
}

export function scriptsPlugin(): Plugin {
  return {
    name: "scripts",
    writeBundle(_options, bundle): void {
      rmSync(DIRECTORY, { recursive: true, force: true });
      const hash = createHash("sha256");
      for (const chunk of Object.values(bundle)) {
        if (chunk.type !== "chunk") continue;
        const variable = reassignableExport(chunk);
        if (variable !== undefined)
          this.error(`\`export let ${variable}\` is used across chunks: export an object instead.`);
        const path = `${DIRECTORY}/${withoutExtension(chunk.fileName)}`;
        const source = asScript(chunk);
        hash.update(source);
        mkdirSync(posix.dirname(path), { recursive: true });
        writeFileSync(`${path}.js`, source);
        writeFullCodeCache(`${path}.js`, source, { setFlagsFromString });
      }
      const manifest: Manifest = {
        buildId: hash.digest("hex").slice(0, 16),
        nativeModules: nativeModulePaths(),
        nativeNeeds: nativeNeeds(bundle),
      };
      writeFileSync(`${DIRECTORY}/manifest.json`, JSON.stringify(manifest));
      writeLeanCodeCache();
    },
  };
}
