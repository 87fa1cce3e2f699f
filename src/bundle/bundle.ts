// `pl2js bundle`: one file, made by esbuild.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { build, type BuildFailure, type BuildOptions, type Message } from "esbuild";
import { type Problem, problemIn } from "../diagnostics/problem.ts";
import type { Loader } from "../launcher/loader.ts";
import {
  declarationsPath,
  functionDeclarations,
  handlerDeclarations,
} from "../declarations/index.ts";
import type { Build } from "../link/modules.ts";
import { type BuildRequest, type CarryOptions, isModuleFile } from "../link/program.ts";
import { analysis } from "./analysis.ts";
import { withoutMachinePaths } from "./machine-paths.ts";
import { perlPlugin } from "./esbuild-plugin.ts";
import { type HandlerKind, handlerWrapper, psgiEntry } from "./handler.ts";
import { withoutUnusedMethods } from "./unused-methods.ts";
import type { LoadedFile } from "./virtual-modules.ts";

export interface BundleRequest extends CarryOptions, Pick<BuildRequest, "onFile"> {
  entry: string;
  output: string;
  format: "esm" | "cjs";
  platform: "node" | "browser";
  minify: boolean;
  asFunction: boolean;
  /** Makes the default export a handler that serves the entry. */
  handler?: HandlerKind;
  /** Whether to say what went in. */
  analyze?: boolean;
}

const JAVASCRIPT = /\.[cm]?[jt]sx?$/;

/** The whole bundle becomes the body of a function, so that each call has a runtime of its own. */
function functionWrapper({ format }: BundleRequest): BuildOptions {
  const isModule = format === "esm";
  const assignment = isModule ? "export default" : "module.exports =";
  const defaultExport = isModule ? "" : ";\nmodule.exports.default = module.exports;";
  return {
    format: "iife",
    globalName: "program",
    banner: { js: `${assignment} async function run(settings) {` },
    footer: { js: `return program.default(settings);\n}${defaultExport}` },
  };
}

/** A script may start its own file again, on a deep stack, only while this shows that it is all of it. */
const HEADING = "// A Perl program, bundled by pl2js.";

/** CommonJS packages call `require` for Node's own modules, and an ES module has none. */
function requireShim({ entry }: BundleRequest): string {
  // The entry may hold an earlier bundle, whose shim must have another name.
  const name = `createRequire$${createHash("sha256").update(readFileSync(entry)).digest("hex").slice(0, 6)}`;
  return `import { createRequire as ${name} } from "node:module"; const require = ${name}(import.meta["url"] ?? process.argv[1]);`;
}

function banner(request: BundleRequest, heading: string | undefined): BuildOptions {
  const needsShim = request.format === "esm" && request.platform === "node";
  const lines = [heading ?? [], needsShim ? requireShim(request) : []].flat();
  return lines.length === 0 ? {} : { banner: { js: lines.join("\n") } };
}

/** The plugin's messages about Perl repeat the problems that it has handed over itself. */
function isOfJavaScript({ pluginName, location }: Message): boolean {
  return pluginName !== "pl2js" || location === null || /\.c?js$/.test(location.file);
}

function problemFrom(
  { id, text, location, notes, pluginName }: Message,
  severity: Problem["severity"],
): Problem {
  // An exception in the plugin has a place only in pl2js's own code.
  if (location === null || (pluginName !== "" && severity === "error")) throw new Error(text);
  const { file, line, column, length, lineText } = location;
  const before = "\n".repeat(line - 1);
  const start = before.length + column;
  const finding = {
    id: id || "javascript",
    severity,
    message: text,
    start,
    end: start + length,
    hint: text.startsWith("Could not resolve") ? undefined : notes[0]?.text,
  };
  return problemIn(file, before + Buffer.from(lineText).toString("latin1"), finding);
}

function checkRequest({ entry, asFunction, handler, platform }: BundleRequest): void {
  if (!existsSync(entry)) throw new Error(`${entry}: no such file`);
  if (statSync(entry).isDirectory())
    throw new Error(`${entry}: is a directory; name the file to start from`);
  if (asFunction && (JAVASCRIPT.test(entry) || isModuleFile(entry)))
    throw new Error("--as-function needs a Perl script as the entry");
  if (handler && (JAVASCRIPT.test(entry) || isModuleFile(entry)))
    throw new Error(`--${handler} needs a Perl script as the entry`);
  if (handler && (asFunction || platform !== "node"))
    throw new Error(
      `--${handler} needs Node's threads, so not --as-function or --platform browser`,
    );
}

async function wrapping(
  root: string,
  request: BundleRequest,
  heading: string | undefined,
): Promise<BuildOptions> {
  const { handler: kind, asFunction } = request;
  if (kind) return handlerWrapper(root, { ...request, kind, shim: requireShim(request) });
  return asFunction ? functionWrapper(request) : banner(request, heading);
}

export async function bundle(loader: Loader, request: BundleRequest): Promise<Build> {
  checkRequest(request);
  const { entry, output, format, platform, minify, asFunction, handler, onFile } = request;
  const isPerl = !JAVASCRIPT.test(entry);
  const loaded: LoadedFile[] = [];
  const hooks = {
    entry: isPerl ? entry : undefined,
    ...(handler === "psgi" ? psgiEntry(loader.root, entry) : {}),
    asFunction,
    heading:
      isPerl && !handler && platform === "node" && !isModuleFile(entry) ? HEADING : undefined,
    onFile,
    onLoaded: (file: LoadedFile) => void loaded.push(file),
  };
  const result = await build({
    entryPoints: [resolve(hooks.entry ?? entry)],
    outfile: output,
    absWorkingDir: process.cwd(),
    bundle: true,
    write: false,
    // Our own check knows the Perl inputs too.
    allowOverwrite: true,
    metafile: true,
    sourcemap: "linked",
    target: "es2022",
    logLevel: "silent",
    format,
    platform,
    minify,
    plugins: [perlPlugin(loader, request, hooks)],
    ...(await wrapping(loader.root, request, hooks.heading)),
  }).catch((failure: BuildFailure) => {
    if (failure.errors === undefined) throw failure;
    return {
      errors: failure.errors,
      warnings: failure.warnings,
      outputFiles: [],
      metafile: undefined,
    };
  });
  // The warnings of a Perl entry's build would be about generated code.
  const warnings = isPerl ? [] : result.warnings;
  const problems = [
    ...loaded.flatMap((file) => file.problems),
    ...result.errors.filter(isOfJavaScript).map((message) => problemFrom(message, "error")),
    ...warnings.filter(isOfJavaScript).map((message) => problemFrom(message, "warning")),
  ];
  const places = new Map(loaded.flatMap((file) => [...file.places]));
  const inputs = Object.keys(result.metafile?.inputs ?? {});
  const built = withoutMachinePaths(result.outputFiles!, inputs, places, loader.root);
  const hasPackages = inputs.some((input) =>
    /.*node_modules\/([^/]+)/.exec(input)?.[1].match(/^(?!pl2js$|fflate$)/),
  );
  const isClosed =
    isPerl &&
    !asFunction &&
    !handler &&
    built.length > 0 &&
    loaded[0].isSelfContained &&
    !hasPackages;
  const files =
    minify && isClosed ? await withoutUnusedMethods(built, format, hooks.heading) : built;
  const report =
    request.analyze && result.metafile ? analysis(loaded, result.metafile, files) : undefined;
  const exported = isPerl && isModuleFile(entry) ? loaded[0]?.entry : undefined;
  let declarations = exported?.declarations;
  if (asFunction) declarations = functionDeclarations(format);
  if (handler) declarations = handlerDeclarations(format);
  if (declarations !== undefined)
    files.push({ path: declarationsPath(output), contents: declarations });
  const read = [entry, ...inputs, ...problems.map(({ file }) => file)];
  return {
    files,
    report,
    problems,
    inputs: [...read.map((file) => resolve(file)), ...loaded.flatMap((file) => file.inputs)],
  };
}
