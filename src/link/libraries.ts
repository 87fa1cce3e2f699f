// Packs an optional npm package for a bundle to carry. runtime/host/libraries.ts unpacks it.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { CARRIED_SCRIPT } from "../../runtime/host/libraries.ts";
import { findPackage, packageFrom } from "../../runtime/host/node/packages.ts";
import type { Codec, Library } from "../../runtime/host/types.ts";
import { archivesOf } from "./archives.ts";

export interface InstalledLibrary {
  library: Library;
  folder: string;
}

type File = [name: string, contents: Uint8Array];

export function installedLibrary(library: Library): InstalledLibrary | undefined {
  const folder = findPackage(library.name);
  return folder === undefined ? undefined : { library, folder };
}

function asOneScript(specifier: string, folder: string): File {
  // Only bundlers come here, and loading esbuild would slow the other tools.
  const { buildSync } = createRequire(import.meta.url)("esbuild") as typeof import("esbuild");
  const { outputFiles } = buildSync({
    stdin: {
      contents: `module.exports = require(${JSON.stringify(specifier)});`,
      resolveDir: folder,
    },
    bundle: true,
    format: "cjs",
    platform: "node",
    target: "node20",
    minify: true,
    keepNames: true,
    write: false,
    logLevel: "silent",
  });
  return [CARRIED_SCRIPT, outputFiles[0].contents];
}

/** An addon's binaries are in optional dependencies, of which npm installs those for its own system. */
function addonFiles(name: string, folder: string): File[] {
  const manifest = join(folder, "package.json");
  const { optionalDependencies = {} } = JSON.parse(readFileSync(manifest, "utf8"));
  const own = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((file) => file.replaceAll("\\", "/"))
    .filter((file) => /\.(?:c?js|json|node)$/.test(file) && !file.includes("node_modules/"))
    .map((file): File => [`${name}/${file}`, readFileSync(join(folder, file))]);
  const others = Object.keys(optionalDependencies).flatMap((other) => {
    const found = packageFrom(manifest, other);
    return found === undefined ? [] : addonFiles(other, found);
  });
  return [...own, ...others];
}

/** An archive, in base 64. */
export function packLibrary({ library, folder }: InstalledLibrary, codec: Codec): string {
  const { name, module, files = [], isAddon } = library;
  const packed = files.map((path): File => [path, readFileSync(join(folder, path))]);
  if (isAddon) packed.push(...addonFiles(name, folder));
  else if (module !== undefined) packed.push(asOneScript(module, folder));
  return archivesOf(new Map(packed), codec, false)[0].text;
}
