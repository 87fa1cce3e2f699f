// The methods that every node has.
import {
  fail,
  type Frame,
  integer,
  SCALAR,
  text,
  truthy,
  type Value,
  type Want,
  warnText,
} from "../../core/index.ts";
import { defineSubs } from "../../core/native-subs.ts";
import type { Pointer } from "../../native/c-library.ts";
import { baseOf, setBase } from "./base-uri.ts";
import { defineNodeMethods, nodeArgument } from "./define.ts";
import { copyDtd } from "./dtds.ts";
import {
  appendText,
  attach,
  checkHierarchy,
  copy,
  insert,
  normalize,
  remove,
  replace,
  setValue,
} from "./editing.ts";
import { failWithoutPlace } from "./errors.ts";
import { destroyHandle, handleFor, nodeIn, nowhere, orphan, unnumbered } from "./handles.ts";
import { NODE, setStringField, stringField, takeString, TYPE, xml } from "./library.ts";
import { detachNamespaces, findByPrefix, findByUri } from "./namespaces.ts";
import {
  attributesOf,
  childrenOf,
  contains,
  declarationsOf,
  documentOf,
  firstChildOf,
  isBlank,
  isDocument,
  isElement,
  lastChildOf,
  lineOf,
  link,
  localNameOf,
  nameOf,
  namespaceOf,
  newFragment,
  nextOf,
  parentOf,
  prefixOf,
  previousOf,
  rootOf,
  splitName,
  textOf,
  typeOf,
  uriOf,
} from "./nodes.ts";
import { nodeToString } from "./serializer.ts";
import {
  bytesOf,
  charsIn,
  checkedName,
  inDocumentEncoding,
  nonEmpty,
  optionalText,
} from "./strings.ts";

const HAS_VALUE: number[] = [
  TYPE.attribute,
  TYPE.text,
  TYPE.cdata,
  TYPE.comment,
  TYPE.instruction,
  TYPE.reference,
];
const HAS_LOCAL_NAME: number[] = [
  TYPE.element,
  TYPE.attribute,
  TYPE.elementDeclaration,
  TYPE.attributeDeclaration,
];
const CAN_BE_RENAMED: number[] = [
  TYPE.element,
  TYPE.attribute,
  TYPE.instruction,
  TYPE.reference,
  TYPE.dtd,
];
/** What cannot be put straight into a document. */
const KINDS_OF_CONTENT: Record<number, string> = {
  [TYPE.element]: "an element",
  [TYPE.fragment]: "a document fragment node",
  [TYPE.text]: "a text node",
  [TYPE.cdata]: "a text node",
};

function handlesOrCount(nodes: Pointer[], want: Want): Value | Value[] {
  return want === SCALAR ? nodes.length : nodes.map(handleFor);
}

function childNodes(node: Pointer): Pointer[] {
  return typeOf(node) === TYPE.attribute ? [] : childrenOf(node);
}

function nonBlank(node: Pointer, step: (node: Pointer) => Pointer): Value {
  while (node !== 0 && isBlank(node)) node = step(node);
  return handleFor(node);
}

function childrenNamed(node: Pointer, args: Frame, want: Want): Value | Value[] {
  const [uri, name] = [nonEmpty(args.get(1), node), charsIn(args.get(2), node)];
  const matches = (child: Pointer): boolean =>
    (name === "*" ? isElement(child) : localNameOf(child) === name) &&
    (uri === "*" || uriOf(namespaceOf(child)) === uri);
  return handlesOrCount(childNodes(node).filter(matches), want);
}

function stringValue(node: Pointer, args: Frame): Value {
  return args.length > 1 && truthy(args.get(1))
    ? inDocumentEncoding(textOf(node).chars, node)
    : textOf(node);
}

function rename(node: Pointer, name: string): void {
  if (CAN_BE_RENAMED.includes(typeOf(node)) && name !== "")
    setStringField(node, NODE.name, namespaceOf(node) === 0 ? name : splitName(name)[1]);
}

function insertNear(parent: Pointer, args: Frame, isAfter: boolean): Value {
  const node = nodeArgument(args, 1, "nNode");
  const neighbor = nodeIn(args.get(2));
  const next = isAfter && neighbor !== 0 ? nextOf(neighbor) : neighbor;
  if (next === node) return handleFor(node);
  const isEmpty = typeOf(node) === TYPE.fragment && firstChildOf(node) === 0;
  if (next !== 0 && (parentOf(next) !== parent || isEmpty)) return undefined;
  checkHierarchy(
    firstChildOf(parent) === 0 ? "appendChild" : "insertBefore/insertAfter",
    parent,
    node,
  );
  return handleFor(insert(parent, node, next));
}

function appendChild(parent: Pointer, args: Frame): Value {
  const node = nodeArgument(args, 1, "nNode");
  const kind = typeOf(parent) === TYPE.document ? KINDS_OF_CONTENT[typeOf(node)] : undefined;
  if (kind === "a text node")
    return void warnText("Appending text node not supported on a document node yet!");
  if (kind !== undefined)
    return void warnText(`Appending ${kind} to a document node not supported yet!`);
  checkHierarchy("appendChild", parent, node);
  insert(parent, node);
  return handleFor(node);
}

function replaceChild(parent: Pointer, args: Frame): Value {
  const [node, old] = [nodeArgument(args, 1, "nNode"), nodeArgument(args, 2, "oNode")];
  if (node === old || node === parent) return handleFor(node);
  const kind = typeOf(parent) === TYPE.document ? KINDS_OF_CONTENT[typeOf(node)] : undefined;
  if (kind !== undefined)
    return void warnText(`replaceChild with ${kind} on a document node not supported yet!`);
  checkHierarchy("replaceChild", parent, node);
  if (parentOf(old) !== parent || typeOf(old) === TYPE.attribute) return undefined;
  replace(old, node);
  return handleFor(old);
}

function replaceNode(old: Pointer, args: Frame): Value {
  const node = nodeArgument(args, 1, "nNode");
  if (contains(node, old)) return undefined;
  const isAttribute = typeOf(old) === TYPE.attribute;
  if (parentOf(old) === 0 || (isAttribute && typeOf(node) !== TYPE.attribute))
    fail("replacement failed");
  if (isAttribute) return handleFor(attach(parentOf(old), node, old));
  checkHierarchy("replaceChild", parentOf(old), node);
  replace(old, node);
  return handleFor(old);
}

function removeChildren(parent: Pointer): void {
  if (typeOf(parent) === TYPE.reference) return;
  const fragment = orphan(newFragment(documentOf(parent)));
  for (const child of childrenOf(parent)) {
    if (typeOf(child) === TYPE.dtd) {
      remove(child);
      continue;
    }
    xml.call.xmlUnlinkNode(child);
    link(fragment, child);
    detachNamespaces(child);
  }
}

/** libxml2's own way to add a node, in which text joins the text before it. */
function add(parent: Pointer, node: Pointer): Value {
  if (parent === 0 || contains(node, parent))
    failWithoutPlace("Error: addChild failed (check node types)!");
  if (typeOf(node) === TYPE.attribute) {
    if (!isElement(parent)) failWithoutPlace("Error: addChild failed (check node types)!");
    attach(parent, node);
    return handleFor(node);
  }
  const last = typeOf(parent) === TYPE.text ? parent : lastChildOf(parent);
  if (typeOf(node) !== TYPE.text || last === 0 || last === node || typeOf(last) !== TYPE.text)
    return handleFor(insert(parent, node, 0, true));
  setValue(last, textOf(last).chars + textOf(remove(node)).chars);
  return handleFor(last);
}

function addChild(parent: Pointer, args: Frame): Value {
  const node = nodeArgument(args, 1, "nNode");
  if (typeOf(node) === TYPE.fragment)
    fail("Adding document fragments with addChild not supported!");
  if (isDocument(node)) failWithoutPlace("addChild: HIERARCHY_REQUEST_ERR");
  if (typeOf(node) >= TYPE.dtd && typeOf(node) <= TYPE.namespace)
    fail("addChild: unsupported node type!");
  const added = add(parent, node);
  // A text that has joined another is gone.
  if (nodeIn(added) !== node) destroyHandle(args.get(1));
  return added;
}

function addSibling(sibling: Pointer, args: Frame): Value {
  const node = nodeArgument(args, 1, "nNode");
  if (typeOf(node) === TYPE.fragment)
    fail("Adding document fragments with addSibling not yet supported!");
  return node === sibling || parentOf(sibling) === 0 || isDocument(node)
    ? undefined
    : add(parentOf(sibling), node);
}

export function cloneNode(node: Pointer, isDeep: boolean): Value {
  const clone =
    typeOf(node) === TYPE.dtd ? copyDtd(node, nowhere()) : copy(node, documentOf(node), isDeep);
  return clone === 0 ? undefined : handleFor(orphan(clone));
}

function toString(node: Pointer, args: Frame): Value {
  const chars = nodeToString(node, integer(args.get(1) ?? 0));
  return truthy(args.get(2)) ? bytesOf(inDocumentEncoding(chars, node)) : text(chars);
}

export function defineNodes(): void {
  defineSubs("XML::LibXML::Node", { DESTROY: (args) => destroyHandle(args.get(0)) });
  defineNodeMethods("Node", {
    "nodeType getType(self)": typeOf,
    "nodeName getName Element::tagName(self)": (node) => optionalText(nameOf(node)),
    "localname localName getLocalName Attr::name(self)": (node) =>
      HAS_LOCAL_NAME.includes(typeOf(node)) ? xml.text(xml.get(node, NODE.name)) : undefined,
    "prefix getPrefix(self)": (node) => optionalText(prefixOf(namespaceOf(node))),
    "namespaceURI getNamespaceURI(self)": (node) => optionalText(uriOf(namespaceOf(node))),
    "getNamespace localNamespace localNS(node)": (node) => handleFor(namespaceOf(node)),
    "getNamespaces namespaces(pnode)": (node) => namespacesOf(node).map(handleFor),
    "lookupNamespaceURI(self, svprefix = undef)": (node, args) =>
      optionalText(uriOf(findByPrefix(node, nonEmpty(args.get(1), node)))),
    "lookupNamespacePrefix(self, svuri)"(node, args) {
      const uri = nonEmpty(args.get(1), node);
      const namespace = uri === undefined ? 0 : findByUri(node, uri);
      return namespace === 0 ? undefined : (optionalText(prefixOf(namespace)) ?? "");
    },
    "void setNodeName setName(self, value)": (node, args) =>
      rename(node, checkedName(args.get(1), node)),
    "void setRawName(self, value)": (node, args) => rename(node, charsIn(args.get(1), node)),
    "nodeValue getValue getData Attr::value Attr::getValue Text::data(self, useDomEncoding = undef)"(
      node,
      args,
    ) {
      if (typeOf(node) === TYPE.entityDeclaration)
        return optionalText(stringField(node, NODE.content));
      return HAS_VALUE.includes(typeOf(node)) ? stringValue(node, args) : undefined;
    },
    "textContent string_value to_literal(self, useDomEncoding = undef)": stringValue,
    "toString serialize(self, format=0, useDomEncoding = undef)": toString,

    "parentNode getParentNode Attr::ownerElement Attr::getOwnerElement(self)": (node) =>
      visible(parentOf(node)),
    "nextSibling getNextSibling(self)": (node) => handleFor(nextOf(node)),
    "previousSibling getPreviousSibling(self)": (node) => handleFor(previousOf(node)),
    "nextNonBlankSibling(self)": (node) => nonBlank(nextOf(node), nextOf),
    "previousNonBlankSibling(self)": (node) => nonBlank(previousOf(node), previousOf),
    "firstChild getFirstChild(self)": (node) => handleFor(firstChildOf(node)),
    "firstNonBlankChild(self)": (node) => nonBlank(firstChildOf(node), nextOf),
    "lastChild getLastChild(self)": (node) => handleFor(lastChildOf(node)),
    "_childNodes getChildnodes(self, only_nonblank = 0)": (node, args, want) =>
      handlesOrCount(
        truthy(args.get(1))
          ? childNodes(node).filter((child) => !isBlank(child))
          : childNodes(node),
        want,
      ),
    "_getChildrenByTagNameNS(self, namespaceURI, node_name)": childrenNamed,
    "_attributes getAttributes(self)": (node, _, want) =>
      handlesOrCount([...attributesOf(node), ...namespacesOf(node)], want),
    "hasChildNodes(self)": (node) =>
      Number(typeOf(node) !== TYPE.attribute && firstChildOf(node) !== 0),
    "hasAttributes(self)": (node) => Number(attributesOf(node).length > 0),
    "ownerDocument getOwnerDocument(self)": (node) => visible(documentOf(node)),
    "ownerNode getOwner getOwnerElement(self)": (node) => visible(rootOf(node)),
    "isSameNode isEqual(self, oNode)": (node, args) =>
      Number(node === nodeArgument(args, 1, "oNode")),
    "unique_key(self)": (node) => node,
    "nodePath(self)": (node) =>
      text(
        takeString(xml.call.xmlGetNodePath(node)) ??
          fail("cannot calculate path for the given node"),
      ),
    "line_number(self)": (node) =>
      unnumbered.has(documentOf(node)) ? Math.min(lineOf(node), 0) : lineOf(node),
    "baseURI(self)": (node) => optionalText(baseOf(node)),
    "void setBaseURI(self, URI)": (node, args) =>
      args.get(1) !== undefined && void setBase(node, charsIn(args.get(1), node)),

    "void normalize(self)": normalize,
    "insertBefore(self, nNode, refNode)": (node, args) => insertNear(node, args, false),
    "insertAfter(self, nNode, refNode)": (node, args) => insertNear(node, args, true),
    "appendChild(self, nNode)": appendChild,
    "addChild(self, nNode)": addChild,
    "addSibling(self, nNode)": addSibling,
    "replaceChild(self, nNode, oNode)": replaceChild,
    "replaceNode(self, nNode)": replaceNode,
    "removeChild(self, node)"(parent, args) {
      const node = nodeArgument(args, 1, "node");
      return parentOf(node) === parent && typeOf(node) !== TYPE.attribute
        ? handleFor(remove(node, true))
        : undefined;
    },
    "void removeChildNodes(self)": removeChildren,
    "void unbindNode unlink unlinkNode(self)": (node) =>
      !isDocument(node) && typeOf(node) !== TYPE.fragment && remove(node),
    "cloneNode(self, deep=0)": (node, args) => cloneNode(node, integer(args.get(1) ?? 0) !== 0),
    "void Element::appendText Element::appendTextNode DocumentFragment::appendText DocumentFragment::appendTextNode(self, string)"(
      node,
      args,
    ) {
      const chars = nonEmpty(args.get(1), node);
      if (chars !== undefined) appendText(node, chars);
    },
  });
}

function visible(node: Pointer): Value {
  return node === nowhere() ? undefined : handleFor(node);
}

/** A declaration that has lost both its prefix and its URI counts no more. */
function namespacesOf(node: Pointer): Pointer[] {
  return declarationsOf(node).filter((each) => (prefixOf(each) ?? uriOf(each)) !== undefined);
}
