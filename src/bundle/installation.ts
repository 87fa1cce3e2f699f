// This copy of pl2js, for the API and the plugins, which no launcher has started.
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Loader } from "../launcher/loader.ts";

const RUNTIME_FILES: Record<string, string> = {
  "": "runtime/compat/index",
  "/program": "runtime/program/standalone",
  "/interop": "runtime/interop/index",
  "/as-function": "runtime/program/as-function",
  "/compiler": "src/link/attach-compiler",
  "/deparser": "src/deparse/index",
  "/perl": "src/link/attach-perl",
  "/library": "src/link/attach-library",
};

export const RUNTIME_SPECIFIER = /^pl2js\/runtime(?:\/|$)/;
/** Added to a file's URL or path to name the module of its code alone. */
export const UNIT_QUERY = "?pl2js-unit";
export const HOST_SPECIFIER = /(?:^|\/)host\/(?:libc\/)?index\.js$/;

let loader: Loader | undefined;

export function ownLoader(): Loader {
  const load = createRequire(import.meta.url);
  return (loader ??= new Loader(dirname(load.resolve("pl2js/package.json")), load));
}

/** The entry of the build behind `pl2js/runtime` or one of its subpaths. */
export function runtimeEntryName(specifier: string): string {
  const rest = specifier.slice("pl2js/runtime".length);
  return RUNTIME_FILES[rest] ?? `runtime${rest}`;
}

/** The file behind `pl2js/runtime` or one of its subpaths: in chunks for Node, or a file at a time. */
export function runtimeFile(root: string, specifier: string, layout: "esm" | "lib"): string {
  return join(root, "dist", layout, `${runtimeEntryName(specifier)}.js`);
}
