// The module hooks behind `pl2js/register`. They serve as synchronous and as asynchronous ones.
import type { LoadHook, ResolveFnOutput, ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { ownLoader, RUNTIME_SPECIFIER, runtimeFile, UNIT_QUERY } from "../bundle/installation.ts";
import { VirtualModules } from "../bundle/virtual-modules.ts";
import { shortPath, withInlineMap } from "../link/output.ts";

const modules = new VirtualModules(ownLoader(), {
  unitSpecifier: (path) => pathToFileURL(path).href + UNIT_QUERY,
  sourceName: (path) => pathToFileURL(path).href,
  self: "esm",
  usesLibrary: true,
});

/** What Node was started with, as opposed to what that imports. */
let mainUrl: string | undefined;

export const resolve: ResolveHook = (specifier, context, next) => {
  // A Perl file may be anywhere, far from a node_modules that has pl2js.
  if (RUNTIME_SPECIFIER.test(specifier))
    return {
      url: pathToFileURL(runtimeFile(ownLoader().root, specifier, "esm")).href,
      shortCircuit: true,
    };
  if (specifier.endsWith(UNIT_QUERY)) return { url: specifier, shortCircuit: true };
  const resolved = next(specifier, context);
  if (context.parentURL !== undefined) return resolved;
  const noteMain = (main: ResolveFnOutput): ResolveFnOutput => ((mainUrl = main.url), main);
  return "then" in resolved ? resolved.then(noteMain) : noteMain(resolved);
};

function compiled(url: string): string {
  const path = fileURLToPath(url);
  if (url.endsWith(UNIT_QUERY)) return withInlineMap(modules.unit(path)!);
  const { module, problems } = modules.load(
    { file: shortPath(path), leavesLibrary: true },
    url === mainUrl ? "program" : "import",
  );
  if (module !== undefined) return withInlineMap(module);
  const errors = problems.filter(({ severity }) => severity === "error");
  const report = errors.map(({ formatted }) => formatted).join("");
  const error = new SyntaxError(report.trimEnd());
  throw Object.assign(error, { stack: `SyntaxError: ${error.message}` });
}

export const load: LoadHook = (url, context, next) => {
  const isPerl =
    url.startsWith("file:") && (/\.p[lm](?:[?#]|$)/.test(url) || url.endsWith(UNIT_QUERY));
  return isPerl
    ? { format: "module", source: compiled(url), shortCircuit: true }
    : next(url, context);
};
