// Writes HTML as libxml2 2.9 does.
import { encodeUtf8 } from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import { escapeOctets } from "../../native/octets.ts";
import { BLOCK, BOOLEAN_ATTRIBUTES, EMPTY, htmlEntities } from "./html-rules.ts";
import { DTD, NODE, stringField, TYPE } from "./library.ts";
import {
  attributesOf,
  childrenOf,
  declarationsOf,
  firstChildOf,
  following,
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
import { encode, isKnownEncoding } from "./strings.ts";

const ESCAPES: Record<string, string> = { "<": "&lt;", ">": "&gt;", "&": "&amp;" };

function escaped(chars: string): string {
  return chars.replace(/[<>&]/g, (special) => ESCAPES[special]);
}

function quoted(chars: string): string {
  if (!chars.includes('"')) return `"${chars}"`;
  return chars.includes("'") ? `"${chars.replaceAll('"', "&quot;")}"` : `'${chars}'`;
}

function attributeToHtml(attribute: Pointer, element: string): string {
  const name = nameOf(attribute)!;
  if (firstChildOf(attribute) === 0 || BOOLEAN_ATTRIBUTES.has(name.toLowerCase()))
    return ` ${name}`;
  const value = escaped(textOf(attribute).chars);
  const isUri = /^(?:href|action|src)$/i.test(name) || (name === "name" && element === "a");
  if (!isUri) return ` ${name}=${quoted(value)}`;
  const uri = value
    .replace(/^[ \t\r\n]+/, "")
    .replace(/[^\w.!~*'()@/:=?;#%&,+<>-]+/g, (unsafe) => escapeOctets(encodeUtf8(unsafe), "%"));
  return ` ${name}=${quoted(uri)}`;
}

function isTextual(node: Pointer): boolean {
  return typeOf(node) === TYPE.text || typeOf(node) === TYPE.reference;
}

/** Blocks get lines of their own where that adds no space to text. */
function elementToHtml(element: Pointer): string {
  const name = nameOf(element)!;
  const known = namespaceOf(element) === 0 ? name.toLowerCase() : "";
  const children = childrenOf(element);
  const breaksInside = BLOCK.has(known) && children.length > 1 && !name.startsWith("p");
  let html = `<${name}`;
  for (const each of declarationsOf(element))
    html += ` xmlns${prefixOf(each) === undefined ? "" : `:${prefixOf(each)}`}=${quoted(uriOf(each) ?? "")}`;
  for (const attribute of attributesOf(element)) html += attributeToHtml(attribute, known);
  html += ">";
  if (!EMPTY.has(known) && (children.length > 0 || known !== "li")) {
    if (breaksInside && !isTextual(children[0])) html += "\n";
    for (const child of children) html += nodeToHtml(child);
    if (breaksInside && !isTextual(children.at(-1)!)) html += "\n";
    html += `</${name}>`;
  }
  const [next, parent] = [nextOf(element), parentOf(element)];
  const breaksAfter =
    BLOCK.has(known) &&
    next !== 0 &&
    !isTextual(next) &&
    isElement(parent) &&
    !localNameOf(parent)!.startsWith("p");
  return breaksAfter ? `${html}\n` : html;
}

function doctypeToHtml(dtd: Pointer): string {
  const [publicId, systemId] = [stringField(dtd, DTD.publicId), stringField(dtd, DTD.systemId)];
  const ids = [publicId, systemId]
    .flatMap((id) => (id === undefined ? [] : [` ${quoted(id)}`]))
    .join("");
  const keyword = ids && (publicId === undefined ? " SYSTEM" : " PUBLIC");
  return `<!DOCTYPE ${localNameOf(dtd)}${systemId === "about:legacy-compat" ? "" : keyword + ids}>\n`;
}

function nodeToHtml(node: Pointer): string {
  const content = (): string | undefined => stringField(node, NODE.content);
  switch (typeOf(node)) {
    case TYPE.element:
      return elementToHtml(node);
    case TYPE.text:
      return /^(?:script|style)$/i.test(nameOf(parentOf(node))!)
        ? textOf(node).chars
        : escaped(textOf(node).chars);
    case TYPE.cdata:
      return content() ?? "";
    case TYPE.comment:
      return `<!--${content() ?? ""}-->`;
    case TYPE.instruction:
      return `<?${localNameOf(node)}${content() === undefined ? "" : ` ${content()}`}>`;
    case TYPE.reference:
      return `&${localNameOf(node)};`;
    default:
      return "";
  }
}

/** Only the older kind of declaration, with `http-equiv`, counts. */
function declaredEncoding(document: Pointer): string | undefined {
  for (
    let node = document;
    node !== 0 && nameOf(node) !== "body";
    node = following(node, document)
  ) {
    if (nameOf(node) !== "meta") continue;
    const values = new Map(
      attributesOf(node).map((each) => [nameOf(each)!.toLowerCase(), textOf(each).chars]),
    );
    if (values.get("http-equiv")?.toLowerCase() === "content-type")
      return /charset ?=[ \t]*(.*)/i.exec(values.get("content") ?? "")?.[1];
  }
  return undefined;
}

export function documentToHtml(document: Pointer): string {
  const children = childrenOf(document);
  const html = `${children
    .filter((node) => typeOf(node) === TYPE.dtd)
    .map(doctypeToHtml)
    .join("")}${children.map(nodeToHtml).join("")}\n`;
  const encoding = declaredEncoding(document);
  if (encoding !== undefined && isKnownEncoding(encoding)) return encode(encoding, html);
  const names = new Map([...htmlEntities()].map(([name, code]) => [code, name]));
  return html.replace(
    /[^\0-\x7f]/gu,
    (character) => `&${names.get(character.codePointAt(0)!) ?? `#${character.codePointAt(0)}`};`,
  );
}
