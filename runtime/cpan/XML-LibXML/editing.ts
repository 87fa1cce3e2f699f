// Moving, copying and changing nodes.

import type { Pointer } from "../../native/c-library.ts";
import { failWithoutPlace } from "./errors.ts";
import { discard, isHeld, noteGrowth, orphan } from "./handles.ts";
import { DOCUMENT, lend, NODE, setStringField, stringField, TYPE, xml } from "./library.ts";
import {
  declare,
  detachNamespaces,
  findByPrefix,
  reconcile,
  setNamespace,
  unplacedCopy,
} from "./namespaces.ts";
import {
  attributesOf,
  childrenOf,
  contains,
  declarationsOf,
  documentOf,
  firstChildOf,
  following,
  isDocument,
  isElement,
  lastChildOf,
  link,
  localNameOf,
  namespaceOf,
  newAttribute,
  newCharacters,
  newElement,
  newFragment,
  newInstruction,
  newReference,
  nextOf,
  parentOf,
  prefixOf,
  splitName,
  textOf,
  typeOf,
  uriOf,
} from "./nodes.ts";

/** Takes a node out of its place and into a document. */
export function moveToDocument(node: Pointer, document: Pointer): void {
  xml.call.xmlUnlinkNode(node);
  if (documentOf(node) === document) return;
  if (typeOf(node) === TYPE.dtd) {
    for (const each of [node, ...childrenOf(node)]) xml.set(each, NODE.document, document);
    return;
  }
  // The library moves a subtree, with its IDs and entities, only on the way to making it a child.
  const carrier = newElement(document, "-");
  if (typeOf(node) === TYPE.fragment) {
    for (const child of childrenOf(node)) {
      moveToDocument(child, document);
      link(node, child);
    }
    xml.set(node, NODE.document, document);
  } else {
    xml.call.xmlAddChild(carrier, node);
    xml.call.xmlUnlinkNode(node);
  }
  xml.call.xmlFreeNode(carrier);
}

/** Takes a node out. With `declares`, it gets declarations for the namespaces that it has left behind. */
export function remove(node: Pointer, declares: boolean = false): Pointer {
  xml.call.xmlUnlinkNode(node);
  if (declares && isElement(node)) reconcile(node);
  else detachNamespaces(node);
  return orphan(node);
}

export function setInternalSubset(document: Pointer, dtd: Pointer): void {
  const old = xml.get(document, DOCUMENT.internalSubset);
  if (old !== 0 && old !== dtd) remove(old);
  xml.set(document, DOCUMENT.internalSubset, dtd);
}

function mayHold(parent: Pointer, node: Pointer): boolean {
  const type = typeOf(node);
  if (typeOf(parent) === TYPE.attribute) return type === TYPE.text || type === TYPE.reference;
  if (type === TYPE.attribute || isDocument(node) || contains(node, parent)) return false;
  if (typeOf(parent) === TYPE.reference) return false;
  const isContent =
    type === TYPE.element || type === TYPE.text || type === TYPE.cdata || type === TYPE.reference;
  return typeOf(parent) !== TYPE.document || !isContent;
}

export function checkHierarchy(method: string, parent: Pointer, node: Pointer): void {
  if (!mayHold(parent, node)) failWithoutPlace(`${method}: HIERARCHY_REQUEST_ERR`);
}

/** A fragment stands for its children. Gives the first node that has moved. */
export function insert(
  parent: Pointer,
  node: Pointer,
  next: Pointer = 0,
  keepsDeclarations = false,
): Pointer {
  if (node === next) return node;
  const moved = typeOf(node) === TYPE.fragment ? childrenOf(node) : [node];
  for (const each of moved) {
    moveToDocument(each, documentOf(parent));
    link(parent, each, next);
    if (typeOf(each) === TYPE.dtd) setInternalSubset(documentOf(parent), each);
    else reconcile(each, keepsDeclarations);
  }
  return moved[0] ?? node;
}

export function replace(old: Pointer, node: Pointer): void {
  insert(parentOf(old), node, old);
  // A new DTD has put the old one out already.
  if (parentOf(old) !== 0) remove(old, true);
}

/** Text at the end of an element joins any that is there. */
export function appendText(parent: Pointer, chars: string): void {
  const last = lastChildOf(parent);
  if (last !== 0 && typeOf(last) === TYPE.text) setValue(last, textOf(last).chars + chars);
  else link(parent, newCharacters(TYPE.text, documentOf(parent), chars));
}

export function setValue(node: Pointer, chars: string): void {
  if (typeOf(node) !== TYPE.attribute) return setStringField(node, NODE.content, chars);
  emptyAttribute(node);
  link(node, newCharacters(TYPE.text, documentOf(node), chars));
}

function emptyAttribute(attribute: Pointer): void {
  for (const child of childrenOf(attribute)) {
    xml.call.xmlUnlinkNode(child);
    discard(child);
  }
}

/** This may be a declaration in the DTD, with a default value. */
export function findAttribute(element: Pointer, name: string, uri: string | undefined): Pointer {
  return xml.call.xmlHasNsProp(element, lend(name), lend(uri));
}

export function findQualifiedAttribute(element: Pointer, name: string): Pointer {
  const found = findAttribute(element, name, undefined);
  if (found !== 0) return found;
  const [prefix, local] = splitName(name);
  const uri = prefix === undefined ? undefined : uriOf(findByPrefix(element, prefix));
  return uri === undefined ? 0 : findAttribute(element, local, uri);
}

export function setAttribute(
  element: Pointer,
  namespace: Pointer,
  name: string,
  value: string | undefined,
): Pointer {
  const old =
    xml.get(element, NODE.attributes) === 0 ? 0 : findAttribute(element, name, uriOf(namespace));
  if (old !== 0 && typeOf(old) === TYPE.attribute) emptyAttribute(old);
  return xml.call.xmlSetNsProp(element, namespace, lend(name), lend(value));
}

export function removeAttribute(attribute: Pointer): void {
  if (isHeld(attribute) || childrenOf(attribute).some(isHeld)) return void remove(attribute);
  xml.call.xmlUnlinkNode(attribute);
  discard(attribute);
}

/** Gives an element an attribute, in the place of `old` or else of any with its name. Gives that one. */
export function attach(element: Pointer, attribute: Pointer, old?: Pointer): Pointer {
  old ??= attributesOf(element).find(
    (each) =>
      localNameOf(each) === localNameOf(attribute) &&
      uriOf(namespaceOf(each)) === uriOf(namespaceOf(attribute)),
  );
  if (old === attribute) return 0;
  moveToDocument(attribute, documentOf(element));
  const list = attributesOf(element);
  const at = old === undefined ? list.length : list.indexOf(old);
  if (old !== undefined) remove(old);
  list[at] = attribute;
  xml.set(element, NODE.attributes, list[0]);
  list.forEach((each, index) => {
    xml.set(each, NODE.parent, element);
    xml.set(each, NODE.previous, list[index - 1] ?? 0);
    xml.set(each, NODE.next, list[index + 1] ?? 0);
  });
  reconcile(attribute);
  return old ?? 0;
}

export function normalize(top: Pointer): void {
  for (let node = top; node !== 0; node = following(node, top)) {
    attributesOf(node).forEach(normalize);
    if (typeOf(node) !== TYPE.text) continue;
    for (let next; (next = nextOf(node)) !== 0 && typeOf(next) === TYPE.text;) {
      setValue(node, textOf(node).chars + textOf(next).chars);
      xml.call.xmlUnlinkNode(next);
      discard(next);
    }
  }
}

/** The namespace for a copy. One that was declared outside what is copied is declared at its top. */
function namespaceForCopy(original: Pointer, element: Pointer, top: Pointer): Pointer {
  const namespace = namespaceOf(original);
  if (namespace === 0) return 0;
  const prefix = prefixOf(namespace);
  return findByPrefix(element, prefix) || declare(top, uriOf(namespace), prefix);
}

function fillElement(copy: Pointer, original: Pointer, top: Pointer): void {
  xml.set(copy, NODE.line, xml.get(original, NODE.line) & 0xffff);
  for (const each of declarationsOf(original)) declare(copy, uriOf(each), prefixOf(each));
  setNamespace(copy, namespaceForCopy(original, copy, top));
  for (const attribute of attributesOf(original)) {
    const namespace = namespaceForCopy(attribute, copy, top);
    const added = setAttribute(copy, namespace, localNameOf(attribute)!, textOf(attribute).chars);
    const parts = childrenOf(attribute);
    if (!parts.some((part) => typeOf(part) === TYPE.reference)) continue;
    emptyAttribute(added);
    for (const part of parts) link(added, bareCopy(part, documentOf(copy)));
  }
}

/** 0 for a kind of node that cannot be copied. */
function bareCopy(node: Pointer, document: Pointer): Pointer {
  const type = typeOf(node);
  switch (type) {
    case TYPE.element:
      return newElement(document, localNameOf(node)!);
    case TYPE.text:
    case TYPE.cdata:
    case TYPE.comment:
      return newCharacters(type, document, stringField(node, NODE.content) ?? "");
    case TYPE.instruction:
      return newInstruction(document, localNameOf(node)!, stringField(node, NODE.content));
    case TYPE.reference:
      return newReference(document, localNameOf(node)!);
    case TYPE.fragment:
      return newFragment(document);
    case TYPE.attribute: {
      const attribute = newAttribute(document, localNameOf(node)!, textOf(node).chars);
      if (namespaceOf(node) !== 0) setNamespace(attribute, unplacedCopy(namespaceOf(node)));
      return attribute;
    }
    default:
      return 0;
  }
}

/** A copy that has no place yet. */
export function copy(node: Pointer, document: Pointer, isDeep: boolean): Pointer {
  const top = bareCopy(node, document);
  if (top !== 0 && isElement(top)) fillElement(top, node, top);
  const hasChildren = isElement(node) || typeOf(node) === TYPE.fragment;
  // Each entry is a copy, the next of its original's children, and its outermost element.
  const open = isDeep && hasChildren ? [[top, firstChildOf(node), isElement(top) ? top : 0]] : [];
  while (open.length > 0) {
    const entry = open.at(-1)!;
    const [parent, original, outermost] = entry;
    if (original === 0) {
      open.pop();
      continue;
    }
    entry[1] = nextOf(original);
    const child = bareCopy(original, document);
    if (child === 0) continue;
    noteGrowth(1);
    link(parent, child);
    if (!isElement(child)) continue;
    fillElement(child, original, outermost || child);
    open.push([child, firstChildOf(original), outermost || child]);
  }
  return top;
}
