import { defineConfig } from "rolldown";
import { chunkGroups, entries } from "./src/build/entries.ts";
import { libraryPlugin } from "./src/build/library.ts";
import { packPerlLibrary } from "./src/build/perl-library.ts";
import { scriptsPlugin } from "./src/build/scripts.ts";

export default defineConfig([
  {
    input: "src/launcher/loader.ts",
    platform: "node",
    output: { file: "dist/loader.cjs", format: "cjs" },
  },
  {
    input: entries(),
    platform: "node",
    // Bundled where it is on the path of `pl2js run`, whose start-up has no time to resolve packages.
    external: (id) => /^[\w@]/.test(id) && id !== "astring",
    preserveEntrySignatures: "allow-extension",
    transform: { target: "node20" },
    checks: { pluginTimings: false },
    plugins: [scriptsPlugin(), libraryPlugin(), { name: "perl", writeBundle: packPerlLibrary }],
    output: {
      dir: "dist/esm",
      cleanDir: true,
      format: "esm",
      chunkFileNames: "chunks/[name].js",
      minifyInternalExports: false,
      comments: { jsdoc: false },
      codeSplitting: { groups: chunkGroups() },
    },
  },
]);
