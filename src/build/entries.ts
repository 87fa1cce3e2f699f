// What the build starts from. An entry is named by its path, without the extension. To add one, list
// it here, and in package.json's `exports` if users are to import it.
import { readdirSync, readFileSync } from "node:fs";
import { PORTS } from "../../runtime/cpan/registry.ts";

const RUNTIME_ENTRY = "runtime/index";
const COMPILER_ENTRY = "src/compile/index";
const MODULES = "runtime/modules";

const SINGLE_ENTRIES = [
  RUNTIME_ENTRY,
  "runtime/v2",
  "runtime/compat/index",
  COMPILER_ENTRY,
  "src/cli/main",
  "src/launcher/interpreter",
  "src/launcher/run",
  "src/launcher/thread-needs",
  "src/check/project",
  "src/deparse/index",
  "src/link/trace",
  "src/link/attach-compiler",
  "src/link/attach-library",
  "src/link/attach-perl",
  "src/compat/retired-module",
  "runtime/program/standalone",
  "runtime/interop/index",
  "src/interpreter/index",
  "src/interpreter/source",
  "src/psgi/index",
];

function entriesIn(directory: string): string[] {
  return readdirSync(directory, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => file.slice(0, -".ts".length).replaceAll("\\", "/"))
    .sort();
}

/** The paths of the native modules, such as `List/Util`. Their helpers export no `install`. */
export function nativeModulePaths(): string[] {
  return entriesIn(MODULES).filter((path) =>
    readFileSync(`${MODULES}/${path}.ts`, "utf8").includes("export function install("),
  );
}

export function entries(): string[] {
  return [
    ...SINGLE_ENTRIES,
    ...entriesIn("src/cli/commands").map((name) => `src/cli/commands/${name}`),
    ...entriesIn("src/api").map((name) => `src/api/${name}`),
    ...nativeModulePaths().map((path) => `${MODULES}/${path}`),
    ...PORTS.map(({ distribution }) => `runtime/cpan/${distribution}/index`),
  ];
}

/**
 * Each of these is kept in one chunk with all that it imports, bar what an earlier one has taken. Left
 * alone, esbuild would cut them up by which entries share what, and each piece is a file to load.
 */
export const WHOLE_CHUNKS = {
  command: "src/cli/main",
  /** What `pl2js run` needs before it knows on which thread the runtime is to be loaded. */
  start: "src/cli/commands/run",
  runtime: RUNTIME_ENTRY,
  launcher: "src/launcher/run",
  compiler: COMPILER_ENTRY,
};

/** The chunk that each of these must not import: every `pl2js run` would take longer to start. */
export const KEPT_APART: Record<string, keyof typeof WHOLE_CHUNKS> = {
  "src/cli/main": "runtime",
  "src/cli/commands/run": "runtime",
  "src/launcher/run": "compiler",
};
