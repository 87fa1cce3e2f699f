// What all of the build's outputs have in common.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { BuildOptions } from "esbuild";

export const COMMON_OPTIONS = {
  bundle: true,
  packages: "external",
  format: "esm",
  platform: "node",
  target: "node20",
  logLevel: "warning",
  // Without verbatimModuleSyntax, an import of types alone leaves nothing for bundlers to warn of.
  tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
} satisfies BuildOptions;

export function writeOutput(path: string, contents: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
}
