// A node points at the declaration of its namespace, which must be in scope wherever the node goes.
import type { Pointer } from "../../native/c-library.ts";
import { lend, NAMESPACE, NODE, TYPE, xml } from "./library.ts";
import {
  attributesOf,
  declarationsOf,
  documentOf,
  following,
  isElement,
  namespaceOf,
  parentOf,
  prefixOf,
  typeOf,
  uriOf,
} from "./nodes.ts";

export const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";
export const XMLNS_NAMESPACE = "http://www.w3.org/2000/xmlns/";

/** Declarations that belong to no element, for nodes that are between places. They are never freed. */
const unplaced = /* @__PURE__ */ new Map<string, Pointer>();

export function findByPrefix(node: Pointer, prefix: string | undefined): Pointer {
  return node === 0 ? 0 : xml.call.xmlSearchNs(documentOf(node), node, lend(prefix));
}

/** The declarations that are in scope, nearest first. */
export function inScope(node: Pointer): Pointer[] {
  const list = xml.call.xmlGetNsList(documentOf(node), node);
  const namespaces: Pointer[] = [];
  for (let at = list; list !== 0 && xml.get(at, 0) !== 0; at += 4) namespaces.push(xml.get(at, 0));
  xml.free(list);
  return namespaces;
}

/** An attribute cannot be in the default namespace. */
export function findByUri(
  node: Pointer,
  uri: string,
  needsPrefix = typeOf(node) === TYPE.attribute,
): Pointer {
  if (uri === XML_NAMESPACE) return findByPrefix(node, "xml");
  return (
    inScope(node).find(
      (each) => uriOf(each) === uri && (!needsPrefix || prefixOf(each) !== undefined),
    ) ?? 0
  );
}

export function findDeclared(element: Pointer, prefix: string | undefined): Pointer {
  return (
    declarationsOf(element).find(
      (each) => prefixOf(each) === prefix && (prefix ?? uriOf(each)) !== undefined,
    ) ?? 0
  );
}

/** 0 if the element declares the prefix already. */
export function declare(
  element: Pointer,
  uri: string | undefined,
  prefix: string | undefined,
): Pointer {
  if (prefix === "xml" && uri === XML_NAMESPACE) return findByPrefix(element, prefix);
  return xml.call.xmlNewNs(element, lend(uri), lend(prefix));
}

export function setNamespace(node: Pointer, namespace: Pointer): void {
  xml.set(node, NODE.namespace, namespace);
}

export function unplacedCopy(namespace: Pointer): Pointer {
  const key = `${prefixOf(namespace) ?? ""} ${uriOf(namespace)}`;
  if (!unplaced.has(key))
    unplaced.set(
      key,
      xml.call.xmlNewNs(0, xml.get(namespace, NAMESPACE.uri), xml.get(namespace, NAMESPACE.prefix)),
    );
  return unplaced.get(key)!;
}

/** Calls `action` for each element and attribute in a subtree that has a namespace. */
export function forEachUse(
  top: Pointer,
  action: (node: Pointer, namespace: Pointer) => void,
): void {
  for (let node = top; node !== 0; node = following(node, top)) {
    if (namespaceOf(node) !== 0) action(node, namespaceOf(node));
    if (!isElement(node) || xml.get(node, NODE.attributes) === 0) continue;
    for (const attribute of attributesOf(node))
      if (namespaceOf(attribute) !== 0) action(attribute, namespaceOf(attribute));
  }
}

function lookUp(from: Pointer, like: Pointer): Pointer {
  return from === 0
    ? 0
    : xml.call.xmlSearchNs(documentOf(from), from, xml.get(like, NAMESPACE.prefix));
}

/** For a subtree that has been taken out: what it pointed at may be freed before it is. */
export function detachNamespaces(top: Pointer): void {
  forEachUse(top, (node, namespace) => {
    if (lookUp(node, namespace) !== namespace) setNamespace(node, unplacedCopy(namespace));
  });
}

function setDeclarations(element: Pointer, declarations: Pointer[]): void {
  xml.set(element, NODE.declarations, declarations[0] ?? 0);
  declarations.forEach((each, index) =>
    xml.set(each, NAMESPACE.next, declarations[index + 1] ?? 0),
  );
}

/** For a subtree in a new place: drops the declarations that its new ancestors make, and adds those that it lacks. */
export function reconcile(top: Pointer, keepsDeclarations = false): void {
  const dropped: Pointer[] = [];
  forEachUse(top, (node, namespace) => {
    const element = isElement(node) ? node : parentOf(node);
    if (element === 0) return;
    const prefix = prefixOf(namespace);
    if (prefix === "xml") return setNamespace(node, findByPrefix(element, prefix));
    if (keepsDeclarations && lookUp(element, namespace) === namespace) return;
    const declared = declarationsOf(element);
    const own = declared.find((each) => prefixOf(each) === prefix);
    const others = declared.filter((each) => each !== own);
    const outer = lookUp(parentOf(element), namespace);
    const uri = uriOf(namespace);
    if (own !== undefined && uriOf(own) !== uri)
      return setNamespace(node, declareAfresh(element, uri, prefix));
    if (outer !== 0 && uri !== undefined && uriOf(outer) === uri) {
      if (own === namespace) dropped.push(own);
      if (own === namespace) setDeclarations(element, others);
      return setNamespace(node, outer);
    }
    const kept = own ?? xml.call.xmlNewNs(0, lend(uri), lend(prefix));
    setDeclarations(element, [kept, ...others]);
    setNamespace(node, kept);
  });
  for (const namespace of dropped) {
    xml.free(xml.get(namespace, NAMESPACE.uri));
    xml.free(xml.get(namespace, NAMESPACE.prefix));
    xml.free(namespace);
  }
}

/** For a prefix that the element uses for something else. */
function declareAfresh(
  element: Pointer,
  uri: string | undefined,
  prefix: string | undefined,
): Pointer {
  const known = uri === undefined ? 0 : findByUri(element, uri, true);
  if (known !== 0) return known;
  let count = 1;
  while (findByPrefix(element, `${prefix ?? "default"}${count}`) !== 0) count++;
  return declare(element, uri, `${prefix ?? "default"}${count}`);
}
