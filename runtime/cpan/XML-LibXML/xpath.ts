// Evaluating XPath. The library does it, and calls back for Perl's functions and variables.
import {
  callRef,
  encodeUtf8,
  fail,
  isa,
  keep,
  num,
  PerlArray,
  SCALAR,
  ScalarRef,
  type Value,
  warnText,
} from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import { callPerl, errorHandler, ErrorLog } from "./errors.ts";
import { handleFor, handlesFor, nodeIn, nowhere } from "./handles.ts";
import { DOCUMENT, lazyCallback, NAMESPACE, NODE, stringField, TYPE, xml } from "./library.ts";
import { baseOf } from "./base-uri.ts";
import {
  documentOf,
  isDocument,
  isElement,
  link,
  parentOf,
  prefixOf,
  rootOf,
  textOf,
  typeOf,
  uriOf,
} from "./nodes.ts";
import { parseDocument } from "./parser.ts";
import { readResource, resolveUri } from "./resources.ts";
import { charsIn, optionalText } from "./strings.ts";

/** Offsets into an `xmlXPathContext`, an `xmlXPathParserContext` and an `xmlXPathObject`. */
const CONTEXT = {
  document: 0,
  node: 4,
  namespaces: 56,
  namespaceCount: 60,
  size: 68,
  position: 72,
  variableLookup: 92,
  function: 104,
  functionUri: 108,
  functionLookup: 112,
  errorHandler: 132,
} as const;
const STACK = { top: 16, count: 20, room: 24, items: 28 } as const;
const OBJECT = { type: 0, nodes: 4, boolean: 8, number: 16, string: 24, size: 48 } as const;
const [NODE_SET, BOOLEAN, NUMBER, STRING] = [1, 2, 3, 4];
const MOST_COMPILED = 500;
/** A compiled call of a function with a prefix remembers that prefix's URI. */
const PREFIXED_CALL = /(?<!:):[^\s:()[\]/|]+\s*\(/;

/** Namespaces in a list of nodes last only as long as the library's result does. */
export type Result = Pointer[] | boolean | number | string;

/** What an XML::LibXML::XPathContext adds. */
export interface Environment {
  readonly namespaces: Map<string, string>;
  /** By `{uri}name`, or by the name alone. */
  readonly functions: Map<string, Value>;
  variableLookup: Value;
  variableData: Value;
  size: number;
  position: number;
}

const compiled = /* @__PURE__ */ new Map<string, Pointer>();
const spareContexts: Pointer[] = [];
let active: { context: Pointer; environment: Environment | undefined } | undefined;

function readObject(object: Pointer): Result {
  switch (xml.get(object, OBJECT.type)) {
    case BOOLEAN:
      return xml.get(object, OBJECT.boolean) !== 0;
    case NUMBER:
      return new DataView(xml.bytes.buffer).getFloat64(object + OBJECT.number, true);
    case STRING:
      return stringField(object, OBJECT.string) ?? "";
    default: {
      const set = xml.get(object, OBJECT.nodes);
      const nodes: Pointer[] = [];
      for (let index = 0; set !== 0 && index < xml.get(set, 0); index++)
        nodes.push(xml.get(xml.get(set, 8), index * 4));
      return nodes;
    }
  }
}

function newObject(result: Result): Pointer {
  const object = xml.allocateZeroed(OBJECT.size);
  const fill = (type: number, field: number, value: number): void => {
    xml.set(object, OBJECT.type, type);
    xml.set(object, field, value);
  };
  if (typeof result === "boolean") fill(BOOLEAN, OBJECT.boolean, Number(result));
  else if (typeof result === "string") fill(STRING, OBJECT.string, xml.newString(result));
  else if (typeof result === "number") {
    fill(NUMBER, OBJECT.number, 0);
    new DataView(xml.bytes.buffer).setFloat64(object + OBJECT.number, result, true);
  } else {
    const nodes = [...new Set(result)];
    const [set, items] = [xml.allocate(12), xml.allocate(nodes.length * 4 + 4)];
    xml.words.set(nodes, items >> 2);
    xml.words.set([nodes.length, nodes.length + 1, items], set >> 2);
    fill(NODE_SET, OBJECT.nodes, set);
  }
  return object;
}

/** The class of a result and then what its `new` takes. */
export function resultToPerl(result: Result): Value[] {
  if (typeof result === "boolean") return ["XML::LibXML::Boolean", Number(result)];
  if (typeof result === "number") return ["XML::LibXML::Number", result];
  if (typeof result === "string") return ["XML::LibXML::Literal", optionalText(result)];
  return ["XML::LibXML::NodeList" as Value].concat(handlesFor(result));
}

function resultFromPerl(value: Value): Result {
  // The nodes' objects must last as long as the evaluation.
  keep(value);
  if (value instanceof PerlArray) {
    const nodes = value.values().map((each) => nodeIn(keep(each)));
    if (nodes.includes(0)) warnText("XPathContext: ignoring non-node member of a nodelist");
    return nodes.filter(Boolean);
  }
  if (value instanceof ScalarRef && value.stash !== undefined) {
    if (isa(value, "XML::LibXML::Node")) return [nodeIn(value)];
    if (isa(value, "XML::LibXML::Boolean")) return num(value.cell.get()) !== 0;
    if (isa(value, "XML::LibXML::Number")) return num(value.cell.get());
    return charsIn(value.cell.get());
  }
  return typeof value === "number" || typeof value === "bigint" || typeof value === "boolean"
    ? num(value)
    : charsIn(value);
}

export function isTrue(result: Result): boolean {
  return Array.isArray(result) ? result.length > 0 : Boolean(result);
}

/** XSLT's `document`, which XML::LibXML has too. */
function loadDocuments(context: Pointer, [references, bases]: Result[]): Result {
  const load = (reference: string, near: Pointer): Pointer[] => {
    const url = resolveUri(reference, baseOf((Array.isArray(bases) && bases[0]) || near));
    const own = documentOf(xml.get(context, CONTEXT.node));
    if (url === stringField(own, DOCUMENT.url)) return [own];
    const bytes = readResource(encodeUtf8(url));
    const document =
      bytes === undefined
        ? 0
        : parseDocument({ bytes, url: encodeUtf8(url), options: 0 }, new ErrorLog());
    return handleFor(document) === undefined ? [] : [document];
  };
  if (!Array.isArray(references)) return load(String(references), xml.get(context, CONTEXT.node));
  return references.flatMap((node) =>
    load(typeOf(node) === TYPE.namespace ? uriOf(node)! : textOf(node).chars, node),
  );
}

function functionKey(name: Pointer, uri: Pointer): string {
  return (xml.string(uri) ? `{${xml.string(uri)}}` : "") + xml.string(name);
}

const functionCaller = /* @__PURE__ */ lazyCallback((stack, count) => {
  const { context, environment } = active!;
  const first = xml.get(stack, STACK.count) - count;
  const objects = Array.from({ length: count }, (_, index) =>
    xml.get(xml.get(stack, STACK.items), (first + index) * 4),
  );
  const args = objects.map(readObject);
  const key = functionKey(
    xml.get(context, CONTEXT.function),
    xml.get(context, CONTEXT.functionUri),
  );
  const sub = environment?.functions.get(key);
  let result: Result;
  if (sub === undefined) {
    result =
      key === "document" && count > 0
        ? loadDocuments(context, args)
        : fail(`XPath has no function ${key}`);
  } else {
    // The dispatcher takes the last argument first, and a count before the nodes of a list.
    const values = args.toReversed().flatMap((arg) => {
      const [className, ...rest] = resultToPerl(arg);
      return [className, ...(Array.isArray(arg) ? [rest.length] : []), ...rest];
    });
    result = resultFromPerl(
      inPlaceOf(context, environment!, () =>
        callPerl("XPathContext::_perl_dispatcher", [sub, ...values]),
      ),
    );
  }
  for (const object of objects) xml.call.xmlXPathFreeObject(object);
  if (first === xml.get(stack, STACK.room)) {
    const [old, items] = [xml.get(stack, STACK.items), xml.allocate(first * 8 + 4)];
    xml.bytes.copyWithin(items, old, old + first * 4);
    xml.free(old);
    xml.set(stack, STACK.items, items);
    xml.set(stack, STACK.room, first * 2 + 1);
  }
  const object = newObject(result);
  xml.set(xml.get(stack, STACK.items), first * 4, object);
  xml.set(stack, STACK.top, object);
  xml.set(stack, STACK.count, first + 1);
});

/** A function may ask for the position at which it is called, and what it then sets is undone. */
function inPlaceOf(context: Pointer, environment: Environment, call: () => Value): Value {
  const { size, position } = environment;
  environment.size = xml.get(context, CONTEXT.size);
  environment.position = xml.get(context, CONTEXT.position);
  try {
    return call();
  } finally {
    Object.assign(environment, { size, position });
  }
}

const functionLookup = /* @__PURE__ */ lazyCallback((_data, name, uri) => {
  const key = functionKey(name, uri);
  return key === "document" || active!.environment?.functions.has(key) ? functionCaller() : 0;
}, true);

const variableLookup = /* @__PURE__ */ lazyCallback((_data, name, uri) => {
  const { variableLookup: lookup, variableData: data } = active!.environment ?? {};
  if (lookup === undefined) return 0;
  return newObject(
    resultFromPerl(callRef(lookup, [data, xml.text(name), xml.textOrUndef(uri)], SCALAR)),
  );
}, true);

function takeContext(): Pointer {
  if (spareContexts.length > 0) return spareContexts.pop()!;
  const context = xml.call.xmlXPathNewContext(0);
  xml.set(context, CONTEXT.errorHandler, errorHandler());
  xml.set(context, CONTEXT.functionLookup, functionLookup());
  xml.set(context, CONTEXT.variableLookup, variableLookup());
  return context;
}

/** The node whose prefixes an expression may use. */
export function scopeOf(node: Pointer): Pointer {
  return isDocument(node) ? xml.call.xmlDocGetRootElement(node) : node;
}

/** Gives the context the prefixes of the environment, and then those in scope. Gives what to free. */
function bindPrefixes(
  context: Pointer,
  node: Pointer,
  environment: Environment | undefined,
): Pointer[] {
  const bindings = new Map(environment?.namespaces);
  for (let element = scopeOf(node); element !== 0; element = parentOf(element))
    for (
      let each = isElement(element) ? xml.get(element, NODE.declarations) : 0;
      each !== 0;
      each = xml.get(each, NAMESPACE.next)
    )
      if (prefixOf(each) !== undefined && !bindings.has(prefixOf(each)!))
        bindings.set(prefixOf(each)!, uriOf(each) ?? "");
  const list = xml.allocate(bindings.size * (4 + NAMESPACE.size) + 4);
  const made = [list];
  let index = 0;
  for (const [prefix, uri] of bindings) {
    const namespace = list + bindings.size * 4 + index * NAMESPACE.size;
    made.push(xml.newString(prefix), xml.newString(uri));
    xml.set(namespace, NAMESPACE.prefix, made.at(-2)!);
    xml.set(namespace, NAMESPACE.uri, made.at(-1)!);
    xml.set(list, index++ * 4, namespace);
  }
  xml.set(context, CONTEXT.namespaces, list);
  xml.set(context, CONTEXT.namespaceCount, bindings.size);
  return made;
}

function compile(context: Pointer, expression: string): Pointer {
  const known = compiled.get(expression);
  if (known !== undefined) return known;
  // The library reads the text again to report an error.
  const source = xml.newString(expression);
  const program = xml.call.xmlXPathCtxtCompile(context, source);
  xml.free(source);
  if (program !== 0 && !PREFIXED_CALL.test(expression)) compiled.set(expression, program);
  return program;
}

export function checkSyntax(expression: string): void {
  const [log, context] = [new ErrorLog(), takeContext()];
  const program = log.watch(() => compile(context, expression));
  if (program !== 0 && !compiled.has(expression)) xml.call.xmlXPathFreeCompExpr(program);
  spareContexts.push(context);
  log.report();
}

/** Gives what `use` makes of the result. */
export function evaluate<T>(
  node: Pointer,
  expression: string,
  environment: Environment | undefined,
  use: (result: Result) => T,
): T {
  if (compiled.size >= MOST_COMPILED && active === undefined) {
    for (const program of compiled.values()) xml.call.xmlXPathFreeCompExpr(program);
    compiled.clear();
  }
  const [log, outer, context] = [new ErrorLog(), active, takeContext()];
  // A path that starts with `/` needs a document above the node.
  const stray =
    documentOf(node) === nowhere() &&
    rootOf(node) !== nowhere() &&
    typeOf(rootOf(node)) === TYPE.fragment
      ? rootOf(node)
      : 0;
  if (stray !== 0) link(nowhere(), stray);
  xml.set(context, CONTEXT.document, documentOf(node));
  xml.set(context, CONTEXT.node, node);
  xml.set(context, CONTEXT.size, environment?.size ?? -1);
  xml.set(context, CONTEXT.position, environment?.position ?? -1);
  xml.set(context, CONTEXT.namespaceCount, 0);
  const made = /(?<!:):(?!:)/.test(expression) ? bindPrefixes(context, node, environment) : [];
  let [program, object] = [0, 0];
  active = { context, environment };
  try {
    log.watch(() => {
      program = compile(context, expression);
      if (program !== 0) object = xml.call.xmlXPathCompiledEval(program, context);
    });
    log.report(object === 0 ? 0 : 1);
    spareContexts.push(context);
    return use(
      object === 0 ? fail(`Can't evaluate the XPath expression ${expression}`) : readObject(object),
    );
  } finally {
    active = outer;
    if (stray !== 0) xml.call.xmlUnlinkNode(stray);
    if (!spareContexts.includes(context)) xml.call.xmlXPathFreeContext(context);
    if (program !== 0 && !compiled.has(expression)) xml.call.xmlXPathFreeCompExpr(program);
    xml.call.xmlXPathFreeObject(object);
    for (const pointer of made) xml.free(pointer);
  }
}

export function newEnvironment(): Environment {
  return {
    namespaces: new Map(),
    functions: new Map(),
    variableLookup: undefined,
    variableData: undefined,
    size: -1,
    position: -1,
  };
}
