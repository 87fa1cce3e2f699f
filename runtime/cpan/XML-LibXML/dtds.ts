// DTDs: making and copying them, validating against them, and the IDs that they declare.
import { encodeUtf8, fail, type Frame, type Value } from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import { defineAll, defineNodeMethods } from "./define.ts";
import { moveToDocument, remove, setInternalSubset } from "./editing.ts";
import { DOMAIN, ErrorLog, LEVEL } from "./errors.ts";
import { handleFor, isHeld, nodeIn, orphan } from "./handles.ts";
import { ATTRIBUTE_DECLARATION, DOCUMENT, DTD, OPTION, stringField, TYPE, xml } from "./library.ts";
import {
  attributesOf,
  childrenOf,
  contains,
  documentOf,
  firstChildOf,
  following,
  isElement,
  link,
  nameOf,
  newDtd,
  parentOf,
  textOf,
  typeOf,
} from "./nodes.ts";
import { loadFailure, parseDocument, parseDtd, withParser } from "./parser.ts";
import { readResource } from "./resources.ts";
import { documentToBytes, nodeToString } from "./serializer.ts";
import { bytesOf, charsIn, decode, optionalChars, optionalText } from "./strings.ts";
import { evaluate, newEnvironment } from "./xpath.ts";

const ID_TYPE = 2;
const NO_DTD = 522;

const internalSubset = (document: Pointer): Pointer => xml.get(document, DOCUMENT.internalSubset);
const externalSubset = (document: Pointer): Pointer => xml.get(document, DOCUMENT.externalSubset);

/** Declarations are made only by the parser, so the copy is parsed from the original's text. */
export function copyDtd(dtd: Pointer, document: Pointer): Pointer {
  const bytes = encodeUtf8(`${nodeToString(dtd)}<a/>`);
  const carrier = parseDocument({ bytes, url: undefined, options: OPTION.recover }, new ErrorLog());
  const copy = internalSubset(carrier);
  moveToDocument(copy, document);
  return copy;
}

export function isId(attribute: Pointer): boolean {
  const [name, element, document] = [
    nameOf(attribute),
    nameOf(parentOf(attribute)),
    documentOf(attribute),
  ];
  if (name === "xml:id") return true;
  if (typeOf(document) === TYPE.htmlDocument)
    return name === "id" || (name === "name" && element === "a");
  const declares = (node: Pointer): boolean =>
    typeOf(node) === TYPE.attributeDeclaration &&
    xml.get(node, ATTRIBUTE_DECLARATION.type) === ID_TYPE &&
    nameOf(node) === name &&
    stringField(node, ATTRIBUTE_DECLARATION.element) === element;
  return [internalSubset(document), externalSubset(document)].some(
    (dtd) => dtd !== 0 && childrenOf(dtd).some(declares),
  );
}

/** The library's table misses an ID that a removed element, which has yet to be freed, had first. */
function elementById(document: Pointer, id: string): Pointer {
  const literal = id.includes('"') ? `'${id}'` : `"${id}"`;
  const isPlain = !/\s|'.*"|".*'/.test(id);
  const [listed] = isPlain
    ? evaluate(document, `id(${literal})`, newEnvironment(), (nodes) => nodes as Pointer[])
    : [];
  if (listed !== undefined && contains(document, listed)) return listed;
  for (let node = document; node !== 0; node = following(node, document))
    if (attributesOf(node).some((attribute) => textOf(attribute).chars === id && isId(attribute)))
      return node;
  return listed !== undefined && isHeld(listed) ? listed : 0;
}

function validate(document: Pointer, dtd: Pointer, log: ErrorLog): boolean {
  const url = stringField(document, DOCUMENT.url);
  const source = {
    bytes: "",
    url: url && encodeUtf8(url),
    options: OPTION.loadDtd | OPTION.validate | OPTION.huge,
  };
  // Only the parser can check against both subsets at once.
  if (
    dtd === 0 &&
    internalSubset(document) !== 0 &&
    (firstChildOf(internalSubset(document)) !== 0 || externalSubset(document) === 0)
  ) {
    parseDocument({ ...source, bytes: documentToBytes(document, 0, false) }, log);
    return log.isEmpty;
  }
  dtd ||= externalSubset(document);
  if (dtd !== 0)
    return (
      withParser(source, log, (parser) => xml.call.xmlCtxtValidateDtd(parser, document, dtd)) === 1
    );
  log.add({
    domain: DOMAIN.valid,
    code: NO_DTD,
    level: LEVEL.error,
    message: "no DTD found!\n",
    line: 0,
  });
  return false;
}

function dtdArgument(args: Frame): Pointer {
  const dtd = nodeIn(args.get(1));
  return dtd !== 0 && typeOf(dtd) === TYPE.dtd ? dtd : fail("lost DTD node");
}

function dtdFrom(document: Pointer, args: Frame): Pointer {
  const [name, publicId, systemId] = args.values(1).map((value) => optionalChars(value));
  return name === undefined ? 0 : orphan(newDtd(document, name, publicId, systemId));
}

function createInternal(document: Pointer, args: Frame): Value {
  const dtd = internalSubset(document) === 0 ? dtdFrom(document, args) : 0;
  if (dtd === 0) return undefined;
  link(
    document,
    dtd,
    typeOf(document) === TYPE.htmlDocument
      ? firstChildOf(document)
      : childrenOf(document).find(isElement),
  );
  setInternalSubset(document, dtd);
  return handleFor(dtd);
}

function setExternal(document: Pointer, dtd: Pointer): Value {
  const old = externalSubset(document);
  if (old !== 0) remove(old);
  if (dtd !== 0) moveToDocument(dtd, document);
  xml.set(document, DOCUMENT.externalSubset, dtd);
  return handleFor(dtd || old);
}

function setInternal(document: Pointer, args: Frame): void {
  const [dtd, old] = [dtdArgument(args), internalSubset(document)];
  if (dtd === old) return;
  if (documentOf(dtd) !== document) fail("can't import DTDs");
  moveToDocument(dtd, document);
  link(document, dtd, old || firstChildOf(document));
  setInternalSubset(document, dtd);
}

function loadDtd(args: Frame): Value {
  const [log, publicId, url] = [new ErrorLog(), charsIn(args.get(1)), bytesOf(args.get(2) ?? "")];
  const bytes = readResource(url, publicId);
  if (bytes === undefined) log.add(loadFailure(url, LEVEL.warning));
  const handle = handleFor(
    bytes === undefined ? 0 : parseDtd({ bytes, url, options: 0 }, log, publicId),
  );
  log.report();
  return handle;
}

function dtdFromString(args: Frame): Value {
  const log = new ErrorLog();
  const given = bytesOf(args.get(1));
  const bytes = args.length > 2 ? encodeUtf8(decode(charsIn(args.get(2)), given)) : given;
  const handle = handleFor(parseDtd({ bytes, url: undefined, options: 0 }, log));
  log.report();
  return handle ?? fail("no DTD parsed!");
}

export function defineDtds(): void {
  defineAll("Dtd", {
    "new parse_uri(CLASS, external, system)": loadDtd,
    "parse_string(CLASS, str, ...)": dtdFromString,
  });
  defineNodeMethods("Dtd", {
    "systemId getSystemId(self)": (dtd) => optionalText(stringField(dtd, DTD.systemId)),
    "publicId getPublicId(self)": (dtd) => optionalText(stringField(dtd, DTD.publicId)),
  });
  defineNodeMethods("Document", {
    "createDTD(self, Pname, extID, sysID)": (document, args) => handleFor(dtdFrom(document, args)),
    "createInternalSubset(self, Pname, extID, sysID)": createInternal,
    "createExternalSubset(self, Pname, extID, sysID)": (document, args) =>
      externalSubset(document) === 0 ? setExternal(document, dtdFrom(document, args)) : undefined,
    "internalSubset(self)": (document) => handleFor(internalSubset(document)),
    "externalSubset(self)": (document) => handleFor(externalSubset(document)),
    "void setInternalSubset(self, extdtd)": setInternal,
    "void setExternalSubset(self, extdtd)": (document, args) =>
      setExternal(document, dtdArgument(args)),
    "removeInternalSubset(self)": (document) =>
      handleFor(internalSubset(document) && remove(internalSubset(document))),
    "removeExternalSubset(self)": (document) => setExternal(document, 0),
    "getElementById getElementsById(self, id)": (document, args) =>
      handleFor(elementById(document, charsIn(args.get(1)))),
    "is_valid(self, ...)": (document, args) =>
      Number(validate(document, nodeIn(args.get(1)), new ErrorLog())),
    "validate(self, ...)"(document, args) {
      const log = new ErrorLog();
      const dtd =
        args.length === 1
          ? 0
          : nodeIn(args.get(1)) || fail("is_valid: argument must be a DTD object");
      const isValid = validate(document, dtd, log);
      log.report(isValid ? 1 : 0);
      return Number(isValid);
    },
  });
}
