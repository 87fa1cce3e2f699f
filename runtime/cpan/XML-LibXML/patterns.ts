// XML::LibXML::Pattern: a path such as `//a/b`, which is turned round into XPath that starts at the node.
import { fail, PerlArray, type Value } from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import { OpaqueObjects } from "../../native/opaque-objects.ts";
import { defineAll, defineObjectMethods, nodeArgument } from "./define.ts";
import { XML_NAMESPACE } from "./namespaces.ts";
import { charsIn } from "./strings.ts";
import { type Environment, evaluate, isTrue, newEnvironment } from "./xpath.ts";

export interface Pattern {
  expression: string;
  environment: Environment;
}

export const patterns = /* @__PURE__ */ new OpaqueObjects<Pattern>();

const STEP = /^(?:(@|attribute::)|child::)?(?:([^\s:*@/[\]()"'=]+):)?(\*|[^\s:*@/[\]()"'=]+)$/;
const AXES: Record<string, string> = { "/": "parent", "//": "ancestor" };
const IS_ATTRIBUTE = "[count(.|../@*)=count(../@*)]";

function nodeTest(step: string, namespaces: Map<string, string>): string {
  const [, attribute, prefix, name] = STEP.exec(step) ?? fail("Compilation of pattern failed");
  if (prefix !== undefined && !namespaces.has(prefix)) fail("Compilation of pattern failed");
  if (attribute === undefined) return prefix === undefined ? name : `${prefix}:${name}`;
  const uri = prefix === undefined ? "" : namespaces.get(prefix);
  const nameTest = name === "*" ? "" : `[local-name()="${name}"]`;
  return `node()${IS_ATTRIBUTE}${nameTest}${name === "*" && uri === "" ? "" : `[namespace-uri()="${uri}"]`}`;
}

function reversed(path: string, namespaces: Map<string, string>): string {
  const parts = path.replace(/\s+/g, "").split(/(\/\/?)/);
  let condition = "";
  for (let at = 0; at < parts.length; at += 2) {
    const step = parts[at];
    if (at === 0 && step === "" && parts[1] === "//") continue;
    if (step === "." && parts.length > 1) continue;
    const isRoot = at === 0 && step === "" && parts.length > 1;
    const test = isRoot ? "node()[not(..)]" : nodeTest(step === "." ? "*" : step, namespaces);
    const axis = AXES[parts[at + 1]] ?? "self";
    condition = `${axis}::${test}${condition && `[${condition}]`}`;
  }
  return condition;
}

/** `bindings` has each URI and then its prefix. */
export function compilePattern(source: Value, bindings: Value): Pattern {
  const environment = newEnvironment();
  const list = bindings instanceof PerlArray ? bindings.values().map((each) => charsIn(each)) : [];
  environment.namespaces.set("xml", XML_NAMESPACE);
  for (let at = 0; at < list.length; at += 2) environment.namespaces.set(list[at + 1], list[at]);
  const paths = charsIn(source)
    .split("|")
    .map((path) => reversed(path, environment.namespaces));
  return { expression: paths.join(" or "), environment };
}

export function matchesPattern({ expression, environment }: Pattern, node: Pointer): boolean {
  return evaluate(node, expression, environment, isTrue);
}

export function definePatterns(): void {
  defineAll("Pattern", {
    "_compilePattern(CLASS, ppattern, pattern_type, ns_map=NULL)": (args) =>
      patterns.create("XML::LibXML::Pattern", compilePattern(args.get(1), args.get(3))),
  });
  defineObjectMethods("Pattern", patterns, {
    "matchesNode(self, node)": (pattern, args) =>
      Number(matchesPattern(pattern, nodeArgument(args, 1, "node"))),
  });
}
