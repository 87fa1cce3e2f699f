// XPath for Perl: on nodes, through contexts, and for choosing what to canonicalize.
import {
  Code,
  fail,
  type Frame,
  integer,
  PerlArray,
  Referent,
  release,
  retain,
  text,
  truthy,
  type Value,
} from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import { OpaqueObjects } from "../../native/opaque-objects.ts";
import { defineAll, defineNodeMethods, defineObjectMethods } from "./define.ts";
import { failWithoutPlace } from "./errors.ts";
import { handlesFor, nodeIn, nowhere } from "./handles.ts";
import { findByPrefix, XML_NAMESPACE } from "./namespaces.ts";
import { documentOf, uriOf } from "./nodes.ts";
import { canonicalize, subsetOf, subtree } from "./serializer.ts";
import { charsIn, nonEmpty, optionalText } from "./strings.ts";
import {
  checkSyntax,
  type Environment,
  evaluate,
  isTrue,
  newEnvironment,
  resultToPerl,
  scopeOf,
} from "./xpath.ts";

interface Context extends Environment {
  node: Value;
}

const contexts = /* @__PURE__ */ new OpaqueObjects<Context>();
const expressions = /* @__PURE__ */ new OpaqueObjects<string>();

function expressionIn(value: Value, node: Pointer, context?: Context): string {
  const expression = expressions.find(value) ?? charsIn(value, node);
  if (expression !== "") return expression;
  return context ? failWithoutPlace("XPathContext: empty XPath found") : fail("empty XPath found");
}

function findNodes(node: Pointer, args: Frame, context?: Context): Value[] {
  return evaluate(node, expressionIn(args.get(1), node, context), context, (result) =>
    Array.isArray(result) ? handlesFor(result) : [],
  );
}

function find(node: Pointer, args: Frame, context?: Context): Value[] {
  const wantsTruth = truthy(args.get(2));
  return evaluate(node, expressionIn(args.get(1), node, context), context, (result) =>
    resultToPerl(wantsTruth ? isTrue(result) : result),
  );
}

function toCanonical(node: Pointer, args: Frame): Value {
  const [, comments, path, mode, prefixList, context] = args.values();
  const document = documentOf(node);
  if (document === nowhere()) fail("Node passed to toStringC14N must be part of a document");
  const expression = nonEmpty(path);
  const subset =
    expression === undefined
      ? subtree(node)
      : evaluate(node, expression, contexts.find(context), (result) =>
          Array.isArray(result) ? subsetOf(result) : fail("cannot canonize empty nodeset!"),
        );
  const prefixes =
    prefixList instanceof PerlArray ? prefixList.values().map((each) => charsIn(each)) : [];
  return text(canonicalize(document, subset, integer(mode ?? 0), prefixes, truthy(comments)));
}

function store(
  context: Context,
  field: "node" | "variableLookup" | "variableData",
  value: Value,
): void {
  const old = context[field];
  retain((context[field] = value));
  release(old);
}

function newContext(args: Frame): Value {
  const context: Context = { ...newEnvironment(), node: undefined };
  store(context, "node", args.get(1));
  const object = contexts.create(args.get(0), context);
  (object.identify().onFree ??= []).push(() =>
    [
      context.node,
      context.variableLookup,
      context.variableData,
      ...context.functions.values(),
    ].forEach(release),
  );
  return object;
}

function nodeOf(context: Context): Pointer {
  return nodeIn(context.node) || failWithoutPlace("XPathContext: lost current node");
}

function lookUpPrefix(context: Context, args: Frame): Value {
  const prefix = charsIn(args.get(1));
  const node = nodeIn(context.node);
  const inScope = uriOf(findByPrefix(node && scopeOf(node), prefix));
  if (prefix === "xml") return text(XML_NAMESPACE);
  return optionalText(context.namespaces.get(prefix) ?? inScope);
}

function registerFunction({ functions }: Context, args: Frame): void {
  const [, name, uri, sub] = args.values();
  if (sub instanceof Referent ? !(sub instanceof Code) : typeof sub === "number")
    failWithoutPlace("XPathContext: 3rd argument is not a CODE reference or function name");
  const key = (uri === undefined ? "" : `{${charsIn(uri)}}`) + charsIn(name);
  const old = functions.get(key);
  retain(sub);
  if (sub === undefined) functions.delete(key);
  else functions.set(key, sub);
  release(old);
}

export function defineXPath(): void {
  defineNodeMethods("Node", {
    "_findnodes(pnode, perl_xpath)": (node, args) => findNodes(node, args),
    "_find(pnode, pxpath, to_bool)": (node, args) => find(node, args),
    "to_number(self)": (node) => evaluate(node, "number(.)", undefined, Number),
    "_toStringC14N(self, comments, xpath, exclusive, inc_prefix_list, xpath_context)": toCanonical,
  });
  defineAll("XPathExpression", {
    "new(CLASS, pxpath)"(args) {
      checkSyntax(charsIn(args.get(1)));
      return expressions.create("XML::LibXML::XPathExpression", charsIn(args.get(1)));
    },
  });
  defineAll("XPathContext", { "new(CLASS, ...)": newContext });
  defineObjectMethods("XPathContext", contexts, {
    "_findnodes(pxpath_context, perl_xpath)": (context, args) =>
      findNodes(nodeOf(context), args, context),
    "_find(pxpath_context, pxpath, to_bool)": (context, args) =>
      find(nodeOf(context), args, context),
    "void _free_node_pool(pxpath_context)": () => {},
    "getContextNode(self)": (context) => context.node,
    "getContextPosition(self)": (context) => context.position,
    "getContextSize(self)": (context) => context.size,
    "void setContextNode(self, pnode)": (context, args) => store(context, "node", args.get(1)),
    "void setContextPosition(self, position)"(context, args) {
      const position = integer(args.get(1));
      if (position < -1 || position > context.size)
        failWithoutPlace("XPathContext: invalid position");
      context.position = position;
    },
    "void setContextSize(self, size)"(context, args) {
      const size = integer(args.get(1));
      if (size < -1) failWithoutPlace("XPathContext: invalid size");
      context.size = size;
      context.position = Math.sign(size);
    },
    "void registerNs(pxpath_context, prefix, ns_uri)"({ namespaces }, args) {
      const [prefix, uri] = [charsIn(args.get(1)), args.get(2)];
      if (uri === undefined && !namespaces.delete(prefix))
        failWithoutPlace("XPathContext: cannot unregister namespace");
      if (prefix === "") failWithoutPlace("XPathContext: cannot register namespace");
      if (uri !== undefined) namespaces.set(prefix, charsIn(uri));
    },
    "lookupNs(pxpath_context, prefix)": lookUpPrefix,
    "getVarLookupData(self)": (context) => context.variableData,
    "getVarLookupFunc(self)": (context) => context.variableLookup,
    "void registerVarLookupFunc(pxpath_context, lookup_func, lookup_data)"(context, args) {
      const [, lookup, data] = args.values();
      if (lookup !== undefined && !(lookup instanceof Code))
        failWithoutPlace("XPathContext: 1st argument is not a CODE reference");
      store(context, "variableLookup", lookup);
      store(context, "variableData", lookup && data);
    },
    "void registerFunctionNS(pxpath_context, name, uri, func)": registerFunction,
  });
}
