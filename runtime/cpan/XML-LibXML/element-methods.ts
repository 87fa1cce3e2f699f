// The methods of elements, attributes and namespaces.
import { fail, type Frame, integer, text, truthy, type Value } from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import { defineAll, defineNodeMethods, defineObjectMethods } from "./define.ts";
import { isId } from "./dtds.ts";
import {
  appendText,
  attach,
  findAttribute,
  findQualifiedAttribute,
  remove,
  removeAttribute,
  setAttribute,
} from "./editing.ts";
import { handleFor, namespaceObjects, nodeIn, nowhere, orphan } from "./handles.ts";
import { ATTRIBUTE_DECLARATION, NAMESPACE, setStringField, stringField, TYPE } from "./library.ts";
import {
  declare,
  findByPrefix,
  findByUri,
  findDeclared,
  forEachUse,
  setNamespace,
} from "./namespaces.ts";
import {
  attributesOf,
  documentOf,
  link,
  localNameOf,
  nameOf,
  namespaceOf,
  newAttribute,
  newElement,
  parentOf,
  prefixOf,
  splitName,
  textOf,
  typeOf,
  uriOf,
} from "./nodes.ts";
import { attributeToString } from "./serializer.ts";
import {
  charsIn,
  checkedName,
  inDocumentEncoding,
  nonEmpty,
  optionalChars,
  optionalText,
} from "./strings.ts";

/** Leaves out a default in the DTD. */
function actual(attribute: Pointer): Pointer {
  return attribute !== 0 && typeOf(attribute) === TYPE.attribute ? attribute : 0;
}

function named(element: Pointer, args: Frame): Pointer {
  return findQualifiedAttribute(element, charsIn(args.get(1), element));
}

function namedWithUri(element: Pointer, args: Frame): Pointer {
  return findAttribute(element, charsIn(args.get(2), element), nonEmpty(args.get(1), element));
}

function valueOf(element: Pointer, attribute: Pointer, wantsEncoded: Value): Value {
  if (attribute === 0) return undefined;
  const value =
    actual(attribute) === 0
      ? text(stringField(attribute, ATTRIBUTE_DECLARATION.preset) ?? "")
      : textOf(attribute);
  return wantsEncoded !== undefined && truthy(wantsEncoded)
    ? inDocumentEncoding(value.chars, element)
    : value;
}

/** Without a URI, an attribute of that name in any namespace will do. */
function valueWithUri(element: Pointer, args: Frame): Value {
  const name = charsIn(args.get(2), element);
  const any =
    nonEmpty(args.get(1)) === undefined
      ? attributesOf(element).find((each) => localNameOf(each) === name)
      : undefined;
  return valueOf(element, any ?? namedWithUri(element, args), args.get(3));
}

function setByName(element: Pointer, args: Frame): void {
  const name = checkedName(args.get(1), element);
  const [prefix, local] = splitName(name);
  const namespace = prefix === undefined ? 0 : findByPrefix(element, prefix);
  setAttribute(element, namespace, namespace === 0 ? name : local, charsIn(args.get(2), element));
}

function setWithUri(element: Pointer, args: Frame): void {
  const uri = nonEmpty(args.get(1), element);
  const [prefix, local] = splitName(checkedName(args.get(2), element));
  const namespace =
    uri === undefined
      ? 0
      : findByUri(element, uri, true) ||
        (prefix && declare(element, uri, prefix)) ||
        fail("bad ns attribute!");
  setAttribute(element, namespace, local, charsIn(args.get(3), element));
}

function setAttributeNode(element: Pointer, args: Frame): Value {
  const attribute = nodeIn(args.get(1)) || fail("lost attribute node");
  return typeOf(attribute) === TYPE.attribute ? handleFor(attach(element, attribute)) : undefined;
}

function setElementNamespace(element: Pointer, args: Frame): number {
  const [uri, prefix] = [nonEmpty(args.get(1), element), nonEmpty(args.get(2), element)];
  const isForElement = args.length < 4 || integer(args.get(3) ?? 0) !== 0;
  const inScope = findByPrefix(element, prefix);
  if (uri === undefined && prefix === undefined) {
    if (isForElement) setNamespace(element, inScope);
    return Number(isForElement && !uriOf(inScope));
  }
  const namespace =
    isForElement && inScope !== 0 && uriOf(inScope) === uri
      ? inScope
      : declare(element, uri, prefix);
  if (isForElement && namespace !== 0) setNamespace(element, namespace);
  return Number(namespace !== 0);
}

function setDeclaredUri(element: Pointer, args: Frame): number {
  const declaration = findDeclared(element, nonEmpty(args.get(1), element));
  const uri = nonEmpty(args.get(2), element);
  if (declaration === 0) return 0;
  setStringField(declaration, NAMESPACE.uri, uri);
  if (uri === undefined)
    forEachUse(element, (node, namespace) => namespace === declaration && setNamespace(node, 0));
  return 1;
}

function setDeclaredPrefix(element: Pointer, args: Frame): number {
  const [old, prefix] = [nonEmpty(args.get(1), element), nonEmpty(args.get(2), element)];
  if (old === prefix) return 1;
  if (findByPrefix(element, prefix) !== 0)
    fail(`setNamespaceDeclPrefix: prefix '${prefix ?? "(null)"}' is in use`);
  const declaration = findDeclared(element, old);
  if (declaration === 0) return 0;
  if (uriOf(declaration) === undefined && prefix !== undefined)
    fail("setNamespaceDeclPrefix: cannot set non-empty prefix for empty namespace");
  setStringField(declaration, NAMESPACE.prefix, prefix);
  return 1;
}

function addNewChild(parent: Pointer, args: Frame): Value {
  const [uri, name] = [nonEmpty(args.get(1), parent), nonEmpty(args.get(2), parent)];
  if (name === undefined) return undefined;
  const [prefix, local] = splitName(name);
  const child = newElement(documentOf(parent), uri === undefined ? name : local);
  link(parent, child);
  if (uri !== undefined) setNamespace(child, findByUri(parent, uri) || declare(child, uri, prefix));
  return handleFor(child);
}

function appendTextChild(parent: Pointer, args: Frame): void {
  const [name, content] = [nonEmpty(args.get(1), parent), nonEmpty(args.get(2), parent)];
  if (name === undefined) return;
  const child = newElement(documentOf(parent), name);
  link(parent, child);
  setNamespace(child, namespaceOf(parent));
  if (content !== undefined) appendText(child, content);
}

function setAttributeNamespace(attribute: Pointer, args: Frame): Value {
  const [uri, element] = [nonEmpty(args.get(1), attribute), parentOf(attribute)];
  if (uri === undefined) setNamespace(attribute, 0);
  if (element === 0) return undefined;
  if (uri === undefined) return 1;
  const preferred = findByPrefix(element, optionalChars(args.get(2), attribute));
  const namespace = uriOf(preferred) === uri ? preferred : findByUri(element, uri);
  if (prefixOf(namespace) === undefined) return 0;
  setNamespace(attribute, namespace);
  return 1;
}

function written(attribute: Pointer, chars: string, wantsEncoded: Value): Value {
  return truthy(wantsEncoded) ? inDocumentEncoding(chars, attribute) : text(chars);
}

function removeIfFound(attribute: Pointer): void {
  if (actual(attribute) !== 0) removeAttribute(attribute);
}

export function defineElements(): void {
  defineAll("Element", {
    "new(CLASS, name)": (args) => handleFor(orphan(newElement(nowhere(), charsIn(args.get(1))))),
  });
  defineNodeMethods("Element", {
    "hasAttribute(self, attr_name)": (element, args) => Number(actual(named(element, args)) !== 0),
    "hasAttributeNS(self, namespaceURI, attr_name)": (element, args) =>
      Number(actual(namedWithUri(element, args)) !== 0),
    "_getAttribute(self, attr_name, useDomEncoding = 0)": (element, args) =>
      valueOf(element, named(element, args), args.get(2)),
    "_getAttributeNS(self, namespaceURI, attr_name, useDomEncoding = 0)": valueWithUri,
    "getAttributeNode(self, attr_name)": (element, args) => handleFor(actual(named(element, args))),
    "getAttributeNodeNS(self, namespaceURI, attr_name)": (element, args) =>
      handleFor(actual(namedWithUri(element, args))),
    "void _setAttribute(self, attr_name, attr_value)": setByName,
    "void _setAttributeNS(self, namespaceURI, attr_name, attr_value)": setWithUri,
    "setAttributeNode setAttributeNodeNS(self, attr_node)": setAttributeNode,
    "void removeAttribute(self, attr_name)": (element, args) => removeIfFound(named(element, args)),
    "void removeAttributeNS(self, namespaceURI, attr_name)": (element, args) =>
      removeIfFound(namedWithUri(element, args)),
    "removeAttributeNode(self, attr_node)"(element, args) {
      const attribute = nodeIn(args.get(1)) || fail("lost attribute node");
      return actual(attribute) !== 0 && parentOf(attribute) === element
        ? handleFor(remove(attribute))
        : undefined;
    },
    "_setNamespace(self, namespaceURI, namespacePrefix = undef, flag = 1)": setElementNamespace,
    "setNamespaceDeclURI(self, svprefix, newURI)": setDeclaredUri,
    "setNamespaceDeclPrefix(self, svprefix, newPrefix)": setDeclaredPrefix,
    "_getNamespaceDeclURI(self, ns_prefix)": (element, args) =>
      optionalText(uriOf(findDeclared(element, nonEmpty(args.get(1), element)))),
    "addNewChild DocumentFragment::addNewChild(self, namespaceURI, nodename)": addNewChild,
    "void appendTextChild(self, strname, strcontent = undef, nsURI = undef)": appendTextChild,
  });

  defineAll("Attr", {
    "new(CLASS, pname, pvalue)": (args) =>
      handleFor(orphan(newAttribute(nowhere(), charsIn(args.get(1)), optionalChars(args.get(2))))),
    "parentElement getParentNode getNextSibling getPreviousSibling nextSibling previousSibling(self)":
      () => undefined,
  });
  defineNodeMethods("Attr", {
    "serializeContent(self, useDomEncoding = undef)"(attribute, args) {
      const chars = attributeToString(attribute);
      return chars === "" ? undefined : written(attribute, chars, args.get(1));
    },
    "toString serialize(self, format=0, useDomEncoding = undef)": (attribute, args) =>
      written(attribute, ` ${nameOf(attribute)}="${attributeToString(attribute)}"`, args.get(2)),
    "_setNamespace(self, namespaceURI, namespacePrefix = undef)": setAttributeNamespace,
    "isId(self)": (attribute) =>
      parentOf(attribute) === 0 || documentOf(attribute) === nowhere()
        ? undefined
        : Number(isId(attribute)),
  });

  defineAll("Namespace", {
    "new(CLASS, namespaceURI, namespacePrefix = undef)"(args) {
      const [className, uri, prefix] = args.values();
      return uri === undefined
        ? undefined
        : namespaceObjects.create(className, { uri: charsIn(uri), prefix: optionalChars(prefix) });
    },
  });
  defineObjectMethods("Namespace", namespaceObjects, {
    "nodeType getType(self)": () => TYPE.namespace,
    "declaredURI value nodeValue getData getValue value2 href(self)": ({ uri }) =>
      optionalText(uri),
    "declaredPrefix localname getLocalName(self)": ({ prefix }) => optionalText(prefix),
    "unique_key(self)": ({ prefix = "", uri = "" }) => text(`${prefix}|${uri}`),
    "_isEqual(self, ref_node)"({ prefix, uri }, args) {
      const other = namespaceObjects.find(args.get(1));
      return Number(other !== undefined && other.prefix === prefix && other.uri === uri);
    },
  });
}
