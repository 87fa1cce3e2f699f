// Finds and loads the npm packages that only some programs need: see runtime/host/libraries.ts.
import { createRequire } from "node:module";
import { builtin, fs } from "./builtins.ts";
import { placesNear } from "./embedding.ts";

type Paths = typeof import("node:path");

/** pl2js's own folder, where a launcher has said it. */
export const installation: { root?: string } = {};

/** The real path of a package's folder, as the file at `place` would find it. */
export function packageFrom(place: string, name: string): string | undefined {
  const { join } = builtin<Paths>("path");
  const folders = createRequire(place).resolve.paths(name) ?? [];
  const found = folders.find((folder) => fs().existsSync(join(folder, name, "package.json")));
  return found && fs().realpathSync(join(found, name));
}

/** pl2js's own copy comes first, since its version is the one that the ports were written for. */
export function findPackage(name: string): string | undefined {
  const near = placesNear([]);
  const roots = [installation.root, ...near.map((place) => packageFrom(place, "pl2js"))];
  const own = roots.flatMap((root) => (root === undefined ? [] : `${root}/package.json`));
  for (const place of [...own, ...near]) {
    const found = packageFrom(place, name);
    if (found !== undefined) return found;
  }
  return undefined;
}

export function readPackageFile(folder: string, path: string): Uint8Array {
  return fs().readFileSync(`${folder}/${path}`);
}

/** The system loads an addon only from a file, so its packages spend a moment in a private folder. */
export function loadAddon(name: string, files: ReadonlyMap<string, () => Uint8Array>): unknown {
  const { dirname, join } = builtin<Paths>("path");
  const folder = fs().mkdtempSync(join(builtin<typeof import("node:os")>("os").tmpdir(), "pl2js-"));
  try {
    for (const [file, read] of files) {
      const path = join(folder, "node_modules", file);
      fs().mkdirSync(dirname(path), { recursive: true });
      fs().writeFileSync(path, read());
    }
    return createRequire(join(folder, "-"))(name);
  } finally {
    try {
      fs().rmSync(folder, { recursive: true });
    } catch {
      // Windows keeps the file of a loaded addon.
    }
  }
}

export function requirePackage(folder: string, specifier: string): unknown {
  return createRequire(`${folder}/package.json`)(specifier);
}
