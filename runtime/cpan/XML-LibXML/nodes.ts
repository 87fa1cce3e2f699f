// Reading and making nodes.
import { text, type Text } from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import {
  ATTRIBUTE_DECLARATION,
  DTD,
  ELEMENT_DECLARATION,
  lend,
  NAMESPACE,
  NODE,
  stringField,
  takeString,
  TYPE,
  xml,
} from "./library.ts";

export const typeOf = (node: Pointer): number => xml.get(node, NODE.type);
export const parentOf = (node: Pointer): Pointer => xml.get(node, NODE.parent);
export const nextOf = (node: Pointer): Pointer => xml.get(node, NODE.next);
export const previousOf = (node: Pointer): Pointer => xml.get(node, NODE.previous);
export const documentOf = (node: Pointer): Pointer => xml.get(node, NODE.document);
export const firstChildOf = (node: Pointer): Pointer => xml.get(node, NODE.children);
export const lastChildOf = (node: Pointer): Pointer => xml.get(node, NODE.last);
export const localNameOf = (node: Pointer): string | undefined => stringField(node, NODE.name);

export function isDocument(node: Pointer): boolean {
  return typeOf(node) === TYPE.document || typeOf(node) === TYPE.htmlDocument;
}

export function isElement(node: Pointer): boolean {
  return typeOf(node) === TYPE.element;
}

export function isBlank(node: Pointer): boolean {
  if (typeOf(node) !== TYPE.text && typeOf(node) !== TYPE.cdata) return false;
  return !/[^ \t\r\n]/.test(stringField(node, NODE.content) ?? "");
}

export function namespaceOf(node: Pointer): Pointer {
  return isElement(node) || typeOf(node) === TYPE.attribute ? xml.get(node, NODE.namespace) : 0;
}

export function prefixOf(namespace: Pointer): string | undefined {
  return namespace === 0 ? undefined : stringField(namespace, NAMESPACE.prefix);
}

export function uriOf(namespace: Pointer): string | undefined {
  return namespace === 0 ? undefined : stringField(namespace, NAMESPACE.uri);
}

function chain(first: Pointer, link: number): Pointer[] {
  const items: Pointer[] = [];
  for (let item = first; item !== 0; item = xml.get(item, link)) items.push(item);
  return items;
}

export function childrenOf(node: Pointer): Pointer[] {
  return chain(firstChildOf(node), NODE.next);
}

export function attributesOf(node: Pointer): Pointer[] {
  return isElement(node) ? chain(xml.get(node, NODE.attributes), NODE.next) : [];
}

/** The namespaces that an element declares. */
export function declarationsOf(node: Pointer): Pointer[] {
  return isElement(node) ? chain(xml.get(node, NODE.declarations), NAMESPACE.next) : [];
}

export function rootOf(node: Pointer): Pointer {
  while (parentOf(node) !== 0) node = parentOf(node);
  return node;
}

export function contains(ancestor: Pointer, node: Pointer): boolean {
  while (node !== 0 && node !== ancestor) node = parentOf(node);
  return node !== 0;
}

/** The node after `node` within `top`, in document order; 0 after the last. Entities and DTDs are not entered. */
export function following(node: Pointer, top: Pointer): Pointer {
  const type = typeOf(node);
  if (firstChildOf(node) !== 0 && type !== TYPE.reference && type !== TYPE.dtd)
    return firstChildOf(node);
  while (node !== top && nextOf(node) === 0) node = parentOf(node);
  return node === top ? 0 : nextOf(node);
}

const FIXED_NAMES: Record<number, string> = {
  [TYPE.text]: "#text",
  [TYPE.cdata]: "#cdata-section",
  [TYPE.comment]: "#comment",
  [TYPE.document]: "#document",
  [TYPE.htmlDocument]: "#document",
  [TYPE.fragment]: "#document-fragment",
};

export function nameOf(node: Pointer): string | undefined {
  const type = typeOf(node);
  let prefix = prefixOf(namespaceOf(node));
  if (type === TYPE.elementDeclaration) prefix = stringField(node, ELEMENT_DECLARATION.prefix);
  if (type === TYPE.attributeDeclaration) prefix = stringField(node, ATTRIBUTE_DECLARATION.prefix);
  return prefix === undefined
    ? (FIXED_NAMES[type] ?? localNameOf(node))
    : `${prefix}:${localNameOf(node)}`;
}

export function splitName(name: string): [prefix: string | undefined, local: string] {
  const at = name.indexOf(":");
  return at <= 0 || at === name.length - 1
    ? [undefined, name]
    : [name.slice(0, at), name.slice(at + 1)];
}

/** What XPath calls its string value. */
export function textOf(node: Pointer): Text {
  const type = typeOf(node);
  const child = type === TYPE.element || type === TYPE.attribute ? firstChildOf(node) : node;
  const isOneText =
    child !== 0 && typeOf(child) === TYPE.text && (child === node || nextOf(child) === 0);
  if (isOneText) return xml.textOrUndef(xml.get(child, NODE.content)) ?? text("");
  return text(takeString(xml.call.xmlNodeGetContent(node)) ?? "");
}

function allocateNode(type: number, document: Pointer, name?: string): Pointer {
  const node = xml.allocateZeroed(Math.max(NODE.size, DTD.size));
  xml.set(node, NODE.type, type);
  xml.set(node, NODE.document, document);
  xml.set(node, NODE.name, xml.newString(name));
  return node;
}

export function newFragment(document: Pointer): Pointer {
  return allocateNode(TYPE.fragment, document);
}

export function newElement(document: Pointer, name: string): Pointer {
  return allocateNode(TYPE.element, document, name);
}

/** Text, a comment or a CDATA section. The library knows the first two by the addresses of their names. */
export function newCharacters(type: number, document: Pointer, chars: string): Pointer {
  let node: Pointer;
  if (type === TYPE.text) node = xml.call.xmlNewDocTextLen(document, 0, 0);
  else if (type === TYPE.comment) node = xml.call.xmlNewDocComment(document, 0);
  else node = allocateNode(type, document);
  xml.set(node, NODE.content, xml.newString(chars));
  return node;
}

export function newInstruction(
  document: Pointer,
  target: string,
  data: string | undefined,
): Pointer {
  const node = allocateNode(TYPE.instruction, document, target);
  xml.set(node, NODE.content, xml.newString(data));
  return node;
}

export function newReference(document: Pointer, name: string): Pointer {
  return xml.call.xmlNewReference(document, lend(name));
}

export function newAttribute(document: Pointer, name: string, value: string | undefined): Pointer {
  const attribute = allocateNode(TYPE.attribute, document, name);
  if (value !== undefined) link(attribute, newCharacters(TYPE.text, document, value));
  return attribute;
}

export function newDtd(
  document: Pointer,
  name: string,
  publicId?: string,
  systemId?: string,
): Pointer {
  const dtd = allocateNode(TYPE.dtd, document, name);
  xml.set(dtd, DTD.publicId, xml.newString(publicId));
  xml.set(dtd, DTD.systemId, xml.newString(systemId));
  return dtd;
}

/** Makes a node that has no place a child, before `next` or else last. Unlike libxml2, DOM joins no texts. */
export function link(parent: Pointer, node: Pointer, next: Pointer = 0): void {
  const previous = next === 0 ? lastChildOf(parent) : previousOf(next);
  xml.set(node, NODE.parent, parent);
  xml.set(node, NODE.previous, previous);
  xml.set(node, NODE.next, next);
  if (previous === 0) xml.set(parent, NODE.children, node);
  else xml.set(previous, NODE.next, node);
  if (next === 0) xml.set(parent, NODE.last, node);
  else xml.set(next, NODE.previous, node);
}

export function setLine(node: Pointer, line: number): void {
  xml.set(node, NODE.line, Math.min(line, 0xffff));
}

export function lineOf(node: Pointer): number {
  const hasLine = [TYPE.element, TYPE.text, TYPE.comment, TYPE.instruction].some(
    (type) => type === typeOf(node),
  );
  if (hasLine) return xml.get(node, NODE.line) & 0xffff;
  return parentOf(node) !== 0 && isElement(parentOf(node)) ? lineOf(parentOf(node)) : -1;
}
