// Runs a small Perl program, then saves what V8 has compiled of the runtime: see code-cache.ts.
// Usage: node lean-cache.cjs run PROGRAM, in the package's folder.
const { writeFileSync } = require("node:fs");
const { Loader, codeCachePath } = require("../../dist/loader.cjs");

class UncachedRuntime extends Loader {
  codeCache(script, source) {
    return script.endsWith("chunks/runtime.js") ? undefined : super.codeCache(script, source);
  }
}

const loader = new UncachedRuntime(process.cwd(), require);
if (loader.load("src/launcher/run").runPerl(loader) === 0) {
  const compiled = loader.scripts.get("chunks/runtime");
  writeFileSync(
    codeCachePath("dist/scripts/chunks/runtime.js", "lean"),
    compiled.createCachedData(),
  );
}
