// The methods of documents.
import { fail, type Frame, integer, mainGlob, str, type Value } from "../../core/index.ts";
import { findIo } from "../../io/handle.ts";
import type { Pointer } from "../../native/c-library.ts";
import { withFile } from "../../native/whole-files.ts";
import { defineAll, defineNodeMethods, nodeArgument } from "./define.ts";
import { copyDtd } from "./dtds.ts";
import { copy, insert, moveToDocument, remove, replace } from "./editing.ts";
import { callPerl, DOMAIN, ErrorLog, LEVEL } from "./errors.ts";
import { handleFor, newDocument, nodeIn, orphan, unnumbered } from "./handles.ts";
import { documentToHtml } from "./html-serializer.ts";
import { DOCUMENT, NODE, setStringField, stringField, TYPE, xml } from "./library.ts";
import { declare, findByUri, reconcile, setNamespace, unplacedCopy } from "./namespaces.ts";
import {
  childrenOf,
  following,
  isDocument,
  isElement,
  newAttribute,
  newCharacters,
  newElement,
  newFragment,
  newInstruction,
  newReference,
  splitName,
  typeOf,
} from "./nodes.ts";
import { documentToBytes } from "./serializer.ts";
import { charsIn, checkedName, isName, nonEmpty, optionalBytes, optionalChars } from "./strings.ts";

function created(node: Pointer): Value {
  return handleFor(orphan(node));
}

function createDocument(args: Frame): Value {
  const document = newDocument(optionalChars(args.get(1)));
  setStringField(document, DOCUMENT.encoding, nonEmpty(args.get(2)));
  return handleFor(document);
}

function createElementNS(document: Pointer, args: Frame): Value {
  const [uri, name] = [nonEmpty(args.get(1)), checkedName(args.get(2), document)];
  if (uri === undefined) return created(newElement(document, name));
  const [prefix, local] = splitName(name);
  const element = newElement(document, local);
  setNamespace(element, declare(element, uri, prefix));
  return created(element);
}

/** The namespace is declared on the root element. */
function createAttribute(
  document: Pointer,
  uri: string | undefined,
  [nameValue, value]: Value[],
): Value {
  const name = charsIn(nameValue, document);
  if (!isName(name)) return undefined;
  if (uri === undefined)
    return created(newAttribute(document, name, optionalChars(value, document)));
  const root =
    xml.call.xmlDocGetRootElement(document) ||
    fail("can't create a new namespace on an attribute!");
  const [prefix, local] = splitName(name);
  const namespace = findByUri(root, uri) || declare(root, uri, prefix);
  if (namespace === 0) return undefined;
  const attribute = newAttribute(document, local, optionalChars(value, document));
  setNamespace(attribute, unplacedCopy(namespace));
  return created(attribute);
}

function setRoot(document: Pointer, args: Frame): void {
  const element = nodeIn(args.get(1));
  if (element === 0) return;
  if (!isElement(element)) fail("setDocumentElement: ELEMENT node required");
  const old = xml.call.xmlDocGetRootElement(document);
  if (old === 0) insert(document, element, 0, true);
  else if (old !== element) replace(old, element);
}

function foreignNode(args: Frame, verb: string): Pointer {
  const node = nodeArgument(args, 1, "node");
  if (isDocument(node)) fail(`Can't ${verb} Documents!`);
  return typeOf(node) === TYPE.dtd ? fail(`Can't ${verb} DTD nodes`) : node;
}

function importNode(document: Pointer, args: Frame): Value {
  const node = copy(foreignNode(args, "import"), document, true);
  if (node === 0) return undefined;
  reconcile(node);
  return created(node);
}

function adoptNode(document: Pointer, args: Frame): Value {
  const node = foreignNode(args, "adopt");
  moveToDocument(node, document);
  if (typeOf(node) === TYPE.attribute) return handleFor(remove(node));
  reconcile(node);
  return created(node);
}

function cloneDocument(document: Pointer, args: Frame): Value {
  const clone = newDocument();
  for (const field of [NODE.type, DOCUMENT.standalone, DOCUMENT.compression])
    xml.set(clone, field, xml.get(document, field));
  for (const field of [DOCUMENT.version, DOCUMENT.encoding, DOCUMENT.url])
    setStringField(clone, field, stringField(document, field));
  if (unnumbered.has(document)) unnumbered.add(clone);
  const handle = handleFor(clone);
  for (const child of integer(args.get(1) ?? 0) === 0 ? [] : childrenOf(document)) {
    const node = typeOf(child) === TYPE.dtd ? copyDtd(child, clone) : copy(child, clone, true);
    if (node !== 0) insert(clone, node, 0, true);
  }
  return handle;
}

function toFile(document: Pointer, args: Frame): number {
  if (xml.get(document, DOCUMENT.compression) > 0)
    fail("pl2js cannot compress a document as it writes it");
  const bytes = documentToBytes(document, integer(args.get(2) ?? 0), false);
  if (withFile(">", args.get(1), (handle) => findIo(handle)!.stream!.write(bytes))) return 1;
  const log = new ErrorLog();
  log.add({
    domain: DOMAIN.io,
    code: 1500,
    level: LEVEL.error,
    message: str(mainGlob("!").scalar.get()),
    line: 0,
  });
  log.report();
  return 0;
}

function toHandle(document: Pointer, args: Frame): number {
  const bytes = documentToBytes(document, integer(args.get(2) ?? 0));
  callPerl("__write", [args.get(1), bytes, bytes.length]);
  return bytes.length;
}

function countElements(document: Pointer): number {
  let count = 0;
  for (let node = document; node !== 0; node = following(node, document))
    if (isElement(node)) count++;
  return count;
}

export function defineDocuments(): void {
  const characters = (type: number) => (document: Pointer, args: Frame) =>
    created(newCharacters(type, document, charsIn(args.get(1), document)));
  const getter = (field: number) => (document: Pointer) =>
    optionalBytes(stringField(document, field));
  const setter = (field: number) => (document: Pointer, args: Frame) =>
    setStringField(document, field, nonEmpty(args.get(1)));
  defineAll("Document", {
    'new createDocument(CLASS, version="1.0", encoding=NULL)': createDocument,
  });
  defineNodeMethods("Document", {
    "_toString(self, format=0)": (document, args) =>
      documentToBytes(document, integer(args.get(1) ?? 0)),
    "toFH(self, filehandler, format=0)": toHandle,
    "toFile(self, filename, format=0)": toFile,
    "toStringHTML serialize_html(self)": documentToHtml,

    "URI documentURI(self)": getter(DOCUMENT.url),
    "void setURI(self, new_URI)": setter(DOCUMENT.url),
    "encoding getEncoding xmlEncoding(self)": getter(DOCUMENT.encoding),
    "void setEncoding(self, encoding = NULL)": setter(DOCUMENT.encoding),
    "version getVersion xmlVersion(self)": getter(DOCUMENT.version),
    "void setVersion(self, version)": setter(DOCUMENT.version),
    "standalone xmlStandalone(self)": (document) => xml.get(document, DOCUMENT.standalone),
    "void setStandalone(self, value = 0)": (document, args) =>
      xml.set(document, DOCUMENT.standalone, Math.sign(integer(args.get(1) ?? 0))),
    "compression(self)": (document) => xml.get(document, DOCUMENT.compression),
    "void setCompression(self, zLevel)": (document, args) =>
      xml.set(document, DOCUMENT.compression, Math.min(Math.max(integer(args.get(1)), 0), 9)),

    "createDocumentFragment(self)": (document) => created(newFragment(document)),
    "createElement(self, name)": (document, args) =>
      created(newElement(document, checkedName(args.get(1), document))),
    "createRawElement(self, name)": (document, args) =>
      created(newElement(document, nonEmpty(args.get(1), document) ?? fail("bad name"))),
    "createElementNS createRawElementNS(self, nsURI, name)": createElementNS,
    "createTextNode(self, content)": characters(TYPE.text),
    "createComment(self, content)": characters(TYPE.comment),
    "createCDATASection(self, content)": characters(TYPE.cdata),
    "createEntityReference(self, pname)": (document, args) =>
      args.get(1) === undefined ? undefined : created(newReference(document, charsIn(args.get(1)))),
    "createAttribute(self, pname, pvalue = undef)": (document, args) =>
      createAttribute(document, undefined, args.values(1)),
    "createAttributeNS(self, URI, pname, pvalue = undef)": (document, args) =>
      createAttribute(document, nonEmpty(args.get(1)), args.values(2)),
    "createProcessingInstruction createPI(self, name, value = undef)": (document, args) =>
      args.get(1) === undefined
        ? undefined
        : created(
            newInstruction(
              document,
              charsIn(args.get(1), document),
              optionalChars(args.get(2), document),
            ),
          ),

    "documentElement getDocumentElement(self)": (document) =>
      handleFor(xml.call.xmlDocGetRootElement(document)),
    "void _setDocumentElement(self, proxy)": setRoot,
    "importNode(self, node, dummy=0)": importNode,
    "adoptNode(self, node)": adoptNode,
    "cloneNode(self, deep=0)": cloneDocument,
    "indexElements(self)": countElements,
  });
}
