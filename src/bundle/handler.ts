// `bundle --psgi` and `--cgi`. The Perl, with its runtime, becomes the body of a function that only the
// handler's threads call: once for an application, and for each request for a CGI script.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build, type BuildOptions } from "esbuild";
import { ADAPTER } from "../psgi/adapter.ts";
import { pathFrom } from "../link/output.ts";

export type HandlerKind = "psgi" | "cgi";

function perlString(text: string): string {
  return `'${Buffer.from(text).toString("latin1").replace(/['\\]/g, "\\$&")}'`;
}

/** A script, to stand beside the application, that holds the adapter and names the application's file. */
export function psgiEntry(root: string, application: string): { entry: string; source: string } {
  const path = perlString(pathFrom(".", application).replace(/^(?!\.\.\/)/, "./"));
  const adapter = readFileSync(join(root, ADAPTER), "latin1").replace(
    "do $_[0]",
    () => `do ${path}`,
  );
  const name = perlString(basename(application));
  return {
    entry: `${application}.adapter`,
    source: `${adapter}\nsub main::load_bundled { PL2JS::PSGI->load(${name}, $_[1]) }\n`,
  };
}

interface Wrapping {
  kind: HandlerKind;
  format: "esm" | "cjs";
  minify: boolean;
  /** Code that gives an ES module a `require`. */
  shim: string;
}

export async function handlerWrapper(root: string, wrapping: Wrapping): Promise<BuildOptions> {
  const { kind, format, minify, shim } = wrapping;
  const { outputFiles } = await build({
    entryPoints: ["src/psgi/bundled.js"],
    absWorkingDir: join(root, "dist/lib"),
    bundle: true,
    write: false,
    format: "iife",
    globalName: "server",
    platform: "node",
    target: "es2022",
    logLevel: "silent",
    minify,
  });
  const location = format === "esm" ? "import.meta.url" : "__filename";
  const exports =
    format === "esm"
      ? "export { handler as default, createHandler, loadPerl };"
      : "module.exports = Object.assign(handler, { default: handler, createHandler, loadPerl });";
  const footer = [
    `return ${kind === "psgi" ? "program" : "{}"};\n}`,
    outputFiles[0].text,
    `const createHandler = server.handlerMaker("${kind}", ${location});`,
    "const handler = createHandler();",
    exports,
  ];
  return {
    format: "iife",
    globalName: kind === "psgi" ? "program" : undefined,
    banner: { js: `${format === "esm" ? `${shim}\n` : ""}function loadPerl(__filename) {` },
    footer: { js: footer.join("\n") },
  };
}
