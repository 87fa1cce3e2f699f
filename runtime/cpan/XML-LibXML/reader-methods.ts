// The methods of XML::LibXML::Reader.
import {
  encodeUtf8,
  fail,
  type Frame,
  integer,
  newHash,
  release,
  retain,
  stringify,
  text,
  type Value,
} from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import { OpaqueObjects } from "../../native/opaque-objects.ts";
import { readAll, withFile } from "../../native/whole-files.ts";
import { baseOf } from "./base-uri.ts";
import { defineAll, defineObjectMethods, type Method, nodeArgument } from "./define.ts";
import { copy, findAttribute, remove } from "./editing.ts";
import { handleFor } from "./handles.ts";
import { DOCUMENT, OPTION, stringField, takeString, TYPE, xml } from "./library.ts";
import { findByPrefix, XML_NAMESPACE, XMLNS_NAMESPACE } from "./namespaces.ts";
import { cloneNode } from "./node-methods.ts";
import {
  childrenOf,
  documentOf,
  isBlank,
  isElement,
  localNameOf,
  nameOf,
  namespaceOf,
  nextOf,
  parentOf,
  prefixOf,
  textOf,
  typeOf,
  uriOf,
} from "./nodes.ts";
import { compilePattern, matchesPattern, type Pattern, patterns } from "./patterns.ts";
import { MODE, Reader } from "./reader.ts";
import { readHandle, readResource } from "./resources.ts";
import { type Language, loadSchema, schemas } from "./schemas.ts";
import { nodeToString } from "./serializer.ts";
import { bytesOf, charsIn, nonEmpty, optionalChars, optionalText } from "./strings.ts";

/** Where the reader's numbers for the kinds of node differ from the tree's. */
const KIND = {
  none: 0,
  doctype: 10,
  whitespace: 13,
  significantWhitespace: 14,
  endTag: 15,
} as const;
/** The options of `getParserProp`, from 1. */
const PROPERTIES = [
  OPTION.loadDtd,
  OPTION.completeAttributes,
  OPTION.validate,
  OPTION.expandEntities,
];
const HAS_VALUE: number[] = [
  TYPE.attribute,
  TYPE.namespace,
  TYPE.text,
  TYPE.cdata,
  TYPE.comment,
  TYPE.instruction,
];

const readers = /* @__PURE__ */ new OpaqueObjects<Reader>();
const isNamespace = (node: Pointer): boolean => typeOf(node) === TYPE.namespace;

function create(
  args: Frame,
  bytes: string | undefined,
  url: Value,
  encoding: Value,
  options: Value,
): Value {
  if (bytes === undefined) return undefined;
  const source = {
    bytes,
    url: url === undefined ? undefined : bytesOf(url),
    encoding: nonEmpty(encoding),
    options: integer(options ?? 0),
  };
  return readers.create(args.get(0), new Reader(source));
}

function readDescriptor(descriptor: Value): string | undefined {
  let bytes: string | undefined;
  withFile("<&", descriptor, (handle) => (bytes = readAll(handle)));
  return bytes;
}

function inherited(node: Pointer, name: string): string | undefined {
  for (; node !== 0; node = parentOf(node)) {
    const attribute = isElement(node) ? findAttribute(node, name, XML_NAMESPACE) : 0;
    if (attribute !== 0) return textOf(attribute).chars;
  }
  return undefined;
}

function kindOf(reader: Reader): number {
  const { node } = reader;
  if (node === 0) return KIND.none;
  if (reader.attribute !== 0) return reader.isAtValue ? TYPE.text : TYPE.attribute;
  if (reader.isAtEndTag) return KIND.endTag;
  if (typeOf(node) === TYPE.text && isBlank(node))
    return inherited(node, "space") === "default" ? KIND.whitespace : KIND.significantWhitespace;
  return typeOf(node) === TYPE.dtd ? KIND.doctype : typeOf(node);
}

function qualifiedName(node: Pointer): string | undefined {
  if (!isNamespace(node)) return nameOf(node);
  return prefixOf(node) === undefined ? "xmlns" : `xmlns:${prefixOf(node)}`;
}

function localName(node: Pointer): string | undefined {
  if (isNamespace(node)) return prefixOf(node) ?? "xmlns";
  return namespaceOf(node) === 0 ? nameOf(node) : localNameOf(node);
}

function namespaceUri(node: Pointer): string | undefined {
  return isNamespace(node) ? XMLNS_NAMESPACE : uriOf(namespaceOf(node));
}

function valueOf(node: Pointer | undefined): Value {
  if (node === undefined || !HAS_VALUE.includes(typeOf(node))) return undefined;
  return isNamespace(node) ? text(uriOf(node) ?? "") : textOf(node);
}

type Finder = (reader: Reader, args: Frame) => Pointer | undefined;

const byName: Finder = (reader, args) =>
  reader.attributes().find((each) => qualifiedName(each) === charsIn(args.get(1)));
const byNumber: Finder = (reader, args) => reader.attributes()[integer(args.get(1))];
const byUri: Finder = (reader, args) =>
  reader
    .attributes()
    .find(
      (each) =>
        localName(each) === charsIn(args.get(1)) &&
        namespaceUri(each) === optionalChars(args.get(2)),
    );

function nextSibling(reader: Reader): number {
  if (reader.node === 0) return reader.read();
  const hasNext = nextOf(reader.node) !== 0;
  const status = reader.read(true);
  return hasNext ? status : Math.min(status, 0);
}

function seekElement(reader: Reader, args: Frame, step: (reader: Reader) => number): number {
  const [name, uri] = [nonEmpty(args.get(1)), nonEmpty(args.get(2))];
  const matches = (node: Pointer): boolean =>
    uri === undefined
      ? name === undefined || nameOf(node) === name
      : namespaceUri(node) === uri && (name === undefined || localNameOf(node) === name);
  for (;;) {
    const status = step(reader);
    if (status !== 1 || (isElement(reader.node) && !reader.isAtEndTag && matches(reader.node)))
      return status;
  }
}

function patternIn(args: Frame): Pattern {
  return (
    patterns.find(args.get(1)) ??
    fail("Usage: $reader->nextPatternMatch( a-XML::LibXML::Pattern-object )")
  );
}

function nextMatch(reader: Reader, args: Frame): number {
  const pattern = patternIn(args);
  for (;;) {
    const status = reader.read();
    if (status !== 1 || matchesPattern(pattern, reader.node)) return status;
  }
}

function skipSiblings(reader: Reader): number {
  const { depth } = reader;
  if (depth === 0) return -1;
  while (reader.read(true) === 1 && reader.depth >= depth);
  return reader.isAtEndTag ? 1 : -1;
}

/** A copy declares the namespaces that it uses. */
function standaloneText(node: Pointer): string {
  const clone = copy(node, documentOf(node), true);
  const chars = nodeToString(clone || node);
  xml.call.xmlFreeNode(clone);
  return chars;
}

/** Once a reader has finished, only what was to be preserved is left of its document. Gives whether anything is. */
function prune(reader: Reader, node: Pointer): boolean {
  if (
    reader.preserved.has(node) ||
    reader.preservedPatterns.some((pattern) => matchesPattern(pattern, node))
  )
    return true;
  const children = isElement(node) || node === reader.document ? childrenOf(node) : [];
  const unwanted = children.filter((child) => typeOf(child) !== TYPE.dtd && !prune(reader, child));
  for (const child of unwanted) remove(child);
  return unwanted.length < children.length;
}

function documentIn(reader: Reader): Value {
  const isSelective = reader.preserved.size + reader.preservedPatterns.length > 0;
  if (isSelective && reader.mode === MODE.finished && reader.source !== undefined)
    prune(reader, reader.document);
  return handleFor(reader.document);
}

function setProperty({ source, mode }: Reader, args: Frame): number {
  const option = PROPERTIES[integer(args.get(1) ?? 0) - 1];
  if (source === undefined || option === undefined || mode !== MODE.initial) return -1;
  source.options =
    integer(args.get(2) ?? 0) === 0 ? source.options & ~option : source.options | option;
  return 0;
}

function useSchema(language?: Language): Method<Reader> {
  return (reader, args) => {
    const object =
      language === undefined ? args.get(1) : loadSchema(language, bytesOf(args.get(1)));
    if (schemas.find(object) === undefined) return -1;
    release(reader.schema);
    retain((reader.schema = object));
    return 0;
  };
}

export function defineReader(): void {
  /** For what has no answer unless the reader is at a node. */
  const atNode =
    (method: Method<Reader>, otherwise?: Value): Method<Reader> =>
    (reader, args, want) =>
      reader.node === 0 ? otherwise : method(reader, args, want);
  const naming = (name: (node: Pointer) => string | undefined, ofValue?: string): Method<Reader> =>
    atNode(({ current, isAtValue }) => optionalText(isAtValue ? ofValue : name(current)));
  const declared =
    (field: number): Method<Reader> =>
    ({ document }) =>
      document === 0 ? undefined : optionalText(stringField(document, field));
  /** The parser has read all of the input once the reader has taken a step. */
  const consumed = ({ source, mode }: Reader): string =>
    mode === MODE.initial ? "" : (source?.bytes ?? "");

  defineAll("Reader", {
    "_newForFile(CLASS, filename, encoding, options)": (args) =>
      create(args, readResource(bytesOf(args.get(1))), args.get(1), args.get(2), args.get(3)),
    "_newForString(CLASS, string, url, encoding, options)"(args) {
      const [, string, url, encoding, options] = args.values();
      return create(
        args,
        bytesOf(string),
        url,
        encoding ?? (typeof stringify(string) === "string" ? undefined : "UTF-8"),
        options,
      );
    },
    "_newForIO(CLASS, fh, url, encoding, options)": (args) =>
      create(args, readHandle(args.get(1)), args.get(2), args.get(3), args.get(4)),
    "_newForFd(CLASS, fd, url, encoding, options)": (args) =>
      create(args, readDescriptor(args.get(1)), args.get(2), args.get(3), args.get(4)),
    "_newForDOM(CLASS, perl_doc)": (args) =>
      readers.create(args.get(0), new Reader(undefined, nodeArgument(args, 1, "perl_doc"))),
  });
  defineObjectMethods("Reader", readers, {
    "read(reader)": (reader) => reader.read(),
    "next(reader)": (reader) => reader.read(true),
    "nextSibling(reader)": nextSibling,
    "nextElement(reader, name = NULL, nsURI = NULL)": (reader, args) =>
      seekElement(reader, args, () => reader.read()),
    "nextSiblingElement(reader, name = NULL, nsURI = NULL)": (reader, args) =>
      seekElement(reader, args, nextSibling),
    "nextPatternMatch(reader, compiled)": nextMatch,
    "skipSiblings(reader)": skipSiblings,
    "finish(reader)"(reader) {
      while (reader.read(true) === 1);
      return Number(reader.mode !== MODE.error);
    },
    "readState(reader)": (reader) => reader.mode,
    "_close(reader)"(reader) {
      Object.assign(reader, { mode: MODE.closed, node: 0, attribute: 0 });
      return 0;
    },
    "void _DESTROY(reader)": (reader) => reader.dispose(),

    "nodeType(reader)": kindOf,
    "name(reader)": naming(qualifiedName, "#text"),
    "localName(reader)": naming(localName, "#text"),
    "namespaceURI(reader)": naming(namespaceUri),
    "prefix(reader)": naming((node) =>
      isNamespace(node) ? prefixOf(node) && "xmlns" : prefixOf(namespaceOf(node)),
    ),
    "value(reader)": atNode((reader) => valueOf(reader.current)),
    "hasValue(reader)": atNode((reader) => Number(HAS_VALUE.includes(typeOf(reader.current))), 0),
    "depth(reader)": atNode(
      (reader) => reader.depth + Number(reader.attribute !== 0) + Number(reader.isAtValue),
      0,
    ),
    "isEmptyElement(reader)": atNode((reader) => Number(reader.isEmptyElement), -1),
    "isNamespaceDecl(reader)": atNode((reader) => Number(isNamespace(reader.current)), -1),
    "isDefault(reader)": () => 0,
    "isValid(reader)": (reader) => Number(reader.isValid),
    "quoteChar(reader)": () => '"',
    "baseURI(reader)": atNode(({ node }) => optionalText(baseOf(node))),
    "xmlLang(reader)": atNode(({ node }) => optionalText(inherited(node, "lang"))),
    "lookupNamespace(reader, prefix)": atNode(({ node }, args) =>
      optionalText(uriOf(findByPrefix(node, optionalChars(args.get(1))))),
    ),
    "_nodePath(reader)": atNode(({ current }) =>
      optionalText(takeString(xml.call.xmlGetNodePath(current))),
    ),
    "matchesPattern(reader, compiled)": atNode(({ current }, args) =>
      Number(!isNamespace(current) && matchesPattern(patternIn(args), current)),
    ),
    "encoding(reader)": declared(DOCUMENT.encoding),
    "xmlVersion(reader)": declared(DOCUMENT.version),
    "standalone(reader)": ({ document }) =>
      document === 0 ? -1 : xml.get(document, DOCUMENT.standalone),
    "byteConsumed(reader)": (reader) => consumed(reader).length,
    "lineNumber(reader)": (reader) =>
      reader.mode === MODE.initial ? 1 : (reader.lineCount ??= consumed(reader).split("\n").length),
    "columnNumber(reader)": (reader) =>
      consumed(reader).length - consumed(reader).lastIndexOf("\n"),

    "attributeCount(reader)": (reader) =>
      reader.isAtEndTag || reader.attribute !== 0 ? 0 : reader.attributes().length,
    "hasAttributes(reader)": (reader) =>
      Number(reader.attribute === 0 && reader.attributes().length > 0),
    "getAttribute(reader, name)": (reader, args) => valueOf(byName(reader, args)),
    "getAttributeNo(reader, no)": (reader, args) => valueOf(byNumber(reader, args)),
    "getAttributeNs(reader, localName, namespaceURI)": (reader, args) =>
      valueOf(byUri(reader, args)),
    "getAttributeHash(reader)": (reader) =>
      newHash(
        reader.attributes().flatMap((each) => [encodeUtf8(qualifiedName(each)!), valueOf(each)]),
      ),
    "moveToAttribute(reader, name)": (reader, args) => reader.moveTo(byName(reader, args)),
    "moveToAttributeNo(reader, no)": (reader, args) => reader.moveTo(byNumber(reader, args)),
    "moveToAttributeNs(reader, localName, namespaceURI)": (reader, args) =>
      reader.moveTo(byUri(reader, args)),
    "moveToFirstAttribute(reader)": (reader) => reader.moveTo(reader.attributes()[0]),
    "moveToNextAttribute(reader)"(reader) {
      const attributes = reader.attributes();
      return reader.moveTo(attributes[attributes.indexOf(reader.attribute) + 1]);
    },
    "moveToElement(reader)": (reader) => reader.moveTo(reader.attribute === 0 ? undefined : 0),
    "readAttributeValue(reader)": (reader) =>
      Number(reader.attribute !== 0 && !reader.isAtValue && (reader.isAtValue = true)),

    "readInnerXml(reader)": atNode(({ node }) =>
      text(isElement(node) ? childrenOf(node).map(standaloneText).join("") : ""),
    ),
    "readOuterXml(reader)": atNode(({ node }) => text(standaloneText(node))),
    "copyCurrentNode(reader, expand = 0)": atNode(({ current }, args) =>
      isNamespace(current)
        ? handleFor(current)
        : cloneNode(current, integer(args.get(1) ?? 0) !== 0),
    ),
    "document(reader)": documentIn,
    "preserveNode(reader)": atNode(({ preserved, node }) => (preserved.add(node), handleFor(node))),
    "_preservePattern(reader, pattern, ns_map=NULL)": (reader, args) =>
      reader.preservedPatterns.push(compilePattern(args.get(1), args.get(2))) - 1,
    "_getParserProp(reader, prop)": ({ source }, args) =>
      source === undefined
        ? -1
        : Number((source.options & PROPERTIES[integer(args.get(1)) - 1]) !== 0),
    "_setParserProp(reader, prop, value)": setProperty,
    "_setRelaxNG _setXSD(reader, schema)": useSchema(),
    "_setRelaxNGFile(reader, rng)": useSchema("RelaxNG"),
    "_setXSDFile(reader, xsd)": useSchema("Schema"),
  });
}
