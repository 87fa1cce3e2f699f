// Writing XML, plain or canonical.
import { decodeUtf8, fail, globNamed, isAscii, truthy } from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import { ErrorLog, readError } from "./errors.ts";
import { DOCUMENT, lazyCallback, lend, NAMESPACE, stringField, TYPE, xml } from "./library.ts";
import {
  childrenOf,
  contains,
  documentOf,
  isDocument,
  localNameOf,
  parentOf,
  prefixOf,
  textOf,
  typeOf,
} from "./nodes.ts";
import { encode, isKnownEncoding, isUtf8 } from "./strings.ts";
import { asXhtml, isXhtml } from "./xhtml.ts";

const [FORMAT, NO_DECLARATION, NO_EMPTY_TAGS, AS_XML] = [1, 2, 4, 32];

/** The bytes that the library has written so far. */
let output = "";

const writer = /* @__PURE__ */ lazyCallback((_context, start, length) => {
  output += xml.octets(start, length);
  return length;
}, true);

function collect(write: () => void): string {
  output = "";
  write();
  const bytes = output;
  output = "";
  return bytes;
}

function setting(name: string): boolean {
  return truthy(globNamed(`XML::LibXML::${name}`).scalar.get());
}

/** Without an encoding, the result is ASCII. */
function save(node: Pointer, encoding: string | undefined, format: number): string {
  const options =
    AS_XML |
    NO_DECLARATION |
    (format > 0 ? FORMAT : 0) |
    (setting("setTagCompression") ? NO_EMPTY_TAGS : 0);
  let bytes = collect(() => {
    const context = xml.call.xmlSaveToIO(writer(), 0, 0, lend(encoding), options);
    (isDocument(node) ? xml.call.xmlSaveDoc : xml.call.xmlSaveTree)(context, node);
    xml.call.xmlSaveClose(context);
  });
  // In ASCII, version 2.9 writes a carriage return in text in hexadecimal.
  if (encoding === undefined && bytes.includes("&#13;"))
    bytes = bytes.replace(new RegExp(`${MARKUP.source}|&#13;`, "g"), (found) =>
      found === "&#13;" ? "&#xD;" : found,
    );
  if (!isXhtml(documentOf(node))) return bytes;
  const declared = isDocument(node) ? stringField(node, DOCUMENT.encoding) : undefined;
  return asXhtml(bytes, declared ?? "UTF-8", format > 0);
}

function asReferences(chars: string): string {
  return chars.replace(
    /[^\0-\x7f]/gu,
    (character) => `&#x${character.codePointAt(0)!.toString(16).toUpperCase()};`,
  );
}

const MARKUP = /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|(<[^!>][^>]*>)/g;

/** Where a document names no encoding, XML::LibXML's users know attribute values to be written in ASCII. */
function hasAsciiAttributes(node: Pointer): boolean {
  return documentOf(node) === 0 || xml.get(documentOf(node), DOCUMENT.encoding) === 0;
}

export function nodeToString(node: Pointer, format: number = 0): string {
  const bytes = save(node, "UTF-8", format);
  if (isAscii(bytes)) return bytes;
  const chars = decodeUtf8(bytes) ?? bytes;
  if (!hasAsciiAttributes(node)) return chars;
  return chars.replace(
    MARKUP,
    (markup, tag?: string) => tag?.replace(/"[^"]*"/g, asReferences) ?? markup,
  );
}

/** In the document's encoding. */
export function documentToBytes(
  document: Pointer,
  format: number,
  honorsSkipDtd: boolean = true,
): string {
  const encoding = stringField(document, DOCUMENT.encoding);
  const standalone = ["no", "yes"][xml.get(document, DOCUMENT.standalone)];
  let head = `<?xml version="${stringField(document, DOCUMENT.version) ?? "1.0"}"`;
  if (encoding !== undefined) head += ` encoding="${encoding}"`;
  if (standalone !== undefined) head += ` standalone="${standalone}"`;
  const saved = encoding === undefined ? undefined : "UTF-8";
  const parts = (): Pointer[] => childrenOf(document).filter((node) => typeOf(node) !== TYPE.dtd);
  const body =
    honorsSkipDtd && setting("skipDTD")
      ? parts()
          .map((node) => `${save(node, saved, format)}\n`)
          .join("")
      : save(document, saved, format);
  const bytes = `${head}?>\n${body}`;
  if (encoding === undefined || isUtf8(encoding)) return bytes;
  if (!isKnownEncoding(encoding))
    fail(`Can't write a document in the unknown encoding ${encoding}`);
  const mark = /^utf-?16$/i.test(encoding) ? "\ufeff" : "";
  return encode(encoding, mark + (decodeUtf8(bytes) ?? bytes));
}

const ESCAPES: Record<string, string> = { '"': "&quot;", "<": "&lt;", ">": "&gt;", "&": "&amp;" };

/** An attribute's value, as it stands between the quotes. */
export function attributeToString(attribute: Pointer): string {
  const parts = childrenOf(attribute).map((part) =>
    typeOf(part) === TYPE.reference
      ? `&${localNameOf(part)};`
      : textOf(part).chars.replace(
          /["<>&\n\r\t]/g,
          (special) => ESCAPES[special] ?? `&#${special.charCodeAt(0)};`,
        ),
  );
  return hasAsciiAttributes(attribute) ? asReferences(parts.join("")) : parts.join("");
}

/** Says whether a node is in the subset. A namespace is asked about for each element at which it is in scope. */
export type Subset = (node: Pointer, parent: Pointer) => boolean;

export function subtree(top: Pointer): Subset {
  if (isDocument(top)) return () => true;
  return (node, parent) => contains(top, typeOf(node) === TYPE.namespace ? parent : node);
}

/** In XPath's results, a namespace is a copy that points at its element. */
export function subsetOf(nodes: readonly Pointer[]): Subset {
  const keyOf = (node: Pointer, element: Pointer): Pointer | string =>
    typeOf(node) === TYPE.namespace ? `${element} ${prefixOf(node)}` : node;
  const keys = new Set(nodes.map((node) => keyOf(node, xml.get(node, NAMESPACE.next))));
  return (node, parent) =>
    keys.has(
      keyOf(node, parent !== 0 && typeOf(parent) === TYPE.attribute ? parentOf(parent) : parent),
    );
}

let subset: Subset;
const subsetTest = /* @__PURE__ */ lazyCallback(
  (_data, node, parent) => node === 0 || subset(node, parent),
  true,
);

export function canonicalize(
  document: Pointer,
  nodes: Subset,
  mode: number,
  prefixes: string[],
  hasComments: boolean,
): string {
  const strings = prefixes.map((prefix) => xml.newString(prefix));
  const list = xml.allocateZeroed(strings.length * 4 + 4);
  xml.words.set(strings, list >> 2);
  subset = nodes;
  let status = 0;
  xml.call.xmlResetLastError();
  const bytes = collect(() => {
    const buffer = xml.call.xmlOutputBufferCreateIO(writer(), 0, 0, 0);
    status = xml.call.xmlC14NExecute(
      document,
      subsetTest(),
      0,
      mode,
      list,
      Number(hasComments),
      buffer,
    );
    xml.call.xmlOutputBufferClose(buffer);
  });
  for (const pointer of [list, ...strings]) xml.free(pointer);
  if (status >= 0) return decodeUtf8(bytes) ?? bytes;
  const log = new ErrorLog();
  if (xml.call.xmlGetLastError() !== 0) log.add(readError(xml.call.xmlGetLastError()));
  log.report();
  return fail("Failed to convert doc to string in doc->toStringC14N");
}
