// Perl's objects for nodes, and the freeing of trees. A tree is a document, or a fragment, attribute or DTD
// that is outside one. Now and then, those in which Perl holds no node are freed.
import {
  blessInto,
  newScalarRef,
  ScalarRef,
  type Stash,
  stashNamed,
  type Value,
} from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import { OpaqueObjects } from "../../native/opaque-objects.ts";
import { DOCUMENT, lend, TYPE, xml } from "./library.ts";
import {
  documentOf,
  link,
  newFragment,
  parentOf,
  prefixOf,
  rootOf,
  typeOf,
  uriOf,
} from "./nodes.ts";

const CLASSES: Record<number, string> = {
  [TYPE.element]: "Element",
  [TYPE.attribute]: "Attr",
  [TYPE.text]: "Text",
  [TYPE.cdata]: "CDATASection",
  [TYPE.instruction]: "PI",
  [TYPE.comment]: "Comment",
  [TYPE.document]: "Document",
  [TYPE.htmlDocument]: "Document",
  [TYPE.fragment]: "DocumentFragment",
  [TYPE.dtd]: "Dtd",
};

/** A namespace object is a copy, and belongs to no tree. */
export interface Namespace {
  prefix: string | undefined;
  uri: string | undefined;
}

export const namespaceObjects = /* @__PURE__ */ new OpaqueObjects<Namespace>();
/** The documents whose parser was not asked for line numbers. libxml2 itself now always has them. */
export const unnumbered = /* @__PURE__ */ new Set<Pointer>();

const stashes: Stash[] = [];
/** How many objects Perl has for each node. */
const held = /* @__PURE__ */ new Map<Pointer, number>();
const documents = /* @__PURE__ */ new Set<Pointer>();
const orphans = /* @__PURE__ */ new Set<Pointer>();
const BYTES_PER_NODE = 30;
const LEAST_CREDIT = 5000;
/** About how many more nodes may be made before it is worth looking for trees to free. */
let credit = LEAST_CREDIT;
let placeholder: Pointer | undefined;

/** The document of the nodes that have none, which Perl never sees. */
export function nowhere(): Pointer {
  return (placeholder ??= xml.call.xmlNewDoc(0));
}

export function holdNode(node: Pointer): void {
  held.set(node, (held.get(node) ?? 0) + 1);
}

export function releaseNode(node: Pointer): void {
  const count = held.get(node) ?? 0;
  if (count > 1) held.set(node, count - 1);
  else held.delete(node);
}

export function isHeld(node: Pointer): boolean {
  return held.has(node);
}

/** Undef for null. A namespace may stand for a node, as it does in XPath. */
export function handleFor(node: Pointer): Value {
  if (node === 0) return undefined;
  const type = typeOf(node);
  if (type === TYPE.namespace) return namespaceObject(node);
  holdNode(node);
  return blessInto(
    newScalarRef(node),
    (stashes[type] ??= stashNamed(`XML::LibXML::${CLASSES[type] ?? "Node"}`)),
  );
}

/** XPath has the `xml` namespace at every element, but the C module gives no object for it. */
export function handlesFor(nodes: Pointer[]): Value[] {
  return nodes
    .filter((node) => typeOf(node) !== TYPE.namespace || prefixOf(node) !== "xml")
    .map(handleFor);
}

function namespaceObject(namespace: Pointer): Value {
  return namespaceObjects.create("XML::LibXML::Namespace", {
    prefix: prefixOf(namespace),
    uri: uriOf(namespace),
  });
}

/** 0 unless the value is a node's object. */
export function nodeIn(value: Value): Pointer {
  if (!(value instanceof ScalarRef)) return 0;
  const node = value.cell.get();
  return typeof node === "number" && held.has(node) ? node : 0;
}

export function destroyHandle(handle: Value): void {
  const node = nodeIn(handle);
  if (node === 0) return;
  releaseNode(node);
  (handle as ScalarRef).cell.set(0);
}

export function noteGrowth(nodes: number): void {
  credit -= nodes;
}

/** `bytes` is the size of its source. */
export function registerDocument(document: Pointer, bytes: number = 0): Pointer {
  documents.add(document);
  noteGrowth(10 + bytes / BYTES_PER_NODE);
  return document;
}

export function newDocument(version: string = "1.0"): Pointer {
  return registerDocument(xml.call.xmlNewDoc(lend(version)));
}

/** Takes charge of a node that has no place. As in the C module, most get a fragment for a parent. */
export function orphan(node: Pointer): Pointer {
  const type = typeOf(node);
  let root = node;
  if (type !== TYPE.attribute && type !== TYPE.dtd && type !== TYPE.fragment)
    link((root = newFragment(documentOf(node))), node);
  orphans.add(root);
  noteGrowth(1);
  return node;
}

/** Frees a node that has no place and no children that Perl could hold, unless Perl holds it. */
export function discard(node: Pointer): void {
  if (held.has(node)) return void orphans.add(node);
  orphans.delete(node);
  xml.call.xmlFreeNode(node);
}

function isSubset(dtd: Pointer): boolean {
  const document = documentOf(dtd);
  return (
    document !== 0 &&
    [DOCUMENT.internalSubset, DOCUMENT.externalSubset].some(
      (field) => xml.get(document, field) === dtd,
    )
  );
}

/** To be called only when every tree that is in use has a node that is held. */
export function collectIfDue(): void {
  if (credit > 0) return;
  const used = new Set<Pointer>();
  for (const node of held.keys()) used.add(rootOf(node)).add(documentOf(node));
  // One that has found a place goes with its tree, and must not be looked at after that.
  for (const root of orphans)
    if (parentOf(root) !== 0 || (typeOf(root) === TYPE.dtd && isSubset(root))) orphans.delete(root);
  for (const root of orphans) {
    // References to a DTD's entities may be left in its document.
    const owner =
      typeOf(root) === TYPE.dtd && documents.has(documentOf(root)) ? documentOf(root) : root;
    if (!used.has(owner)) discard(root);
  }
  for (const document of documents) {
    if (used.has(document)) continue;
    documents.delete(document);
    unnumbered.delete(document);
    xml.call.xmlFreeDoc(document);
  }
  credit = LEAST_CREDIT + 2 * (held.size + orphans.size);
}
