// What the build starts from. An entry is named by its path, without the extension.
import { readdirSync, readFileSync } from "node:fs";
import type { CodeSplittingGroup } from "rolldown";

export const RUNTIME_ENTRY = "runtime/index";
export const COMPILER_ENTRY = "src/compile/index";
const MODULES = "runtime/modules";

const SINGLE_ENTRIES = [
  RUNTIME_ENTRY,
  COMPILER_ENTRY,
  "src/cli/main",
  "src/launcher/interpreter",
  "src/launcher/run",
  "src/link/trace",
  "src/link/attach-compiler",
  "src/link/attach-library",
  "runtime/program/standalone",
  "runtime/interop/index",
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

export function entries(): Record<string, string> {
  const names = [
    ...SINGLE_ENTRIES,
    ...entriesIn("src/cli/commands").map((name) => `src/cli/commands/${name}`),
    ...entriesIn("src/api").map((name) => `src/api/${name}`),
    ...nativeModulePaths().map((path) => `${MODULES}/${path}`),
  ];
  return Object.fromEntries(names.map((name) => [name, `./${name}.ts`]));
}

/**
 * The runtime and the compiler are each one chunk, with all that they import. Left alone, the
 * bundler would cut them up by which native modules share what, and each piece is a file to load.
 */
export function chunkGroups(): CodeSplittingGroup[] {
  const startingAt = (entry: string) => (id: string) =>
    id.replaceAll("\\", "/").endsWith(`/${entry}.ts`);
  return [
    // What `pl2js run` needs before it knows on which thread the runtime is to be loaded.
    { name: "start", test: startingAt("src/cli/commands/run"), priority: 4 },
    { name: "runtime", test: startingAt(RUNTIME_ENTRY), priority: 3 },
    { name: "compiler", test: startingAt(COMPILER_ENTRY), priority: 1 },
    { name: "launcher", test: startingAt("src/launcher/run"), priority: 2 },
  ];
}
