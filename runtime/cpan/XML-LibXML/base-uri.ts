// A node's base URI: its document's, as changed by `xml:base` on the way down.
import type { Pointer } from "../../native/c-library.ts";
import { findAttribute, setAttribute } from "./editing.ts";
import { DOCUMENT, setStringField, stringField, TYPE } from "./library.ts";
import { findByPrefix, XML_NAMESPACE } from "./namespaces.ts";
import {
  documentOf,
  following,
  isDocument,
  isElement,
  localNameOf,
  parentOf,
  textOf,
  typeOf,
} from "./nodes.ts";
import { resolveUri } from "./resources.ts";

export function baseOf(node: Pointer): string | undefined {
  const document = documentOf(node);
  if (document !== 0 && typeOf(document) === TYPE.htmlDocument) {
    for (let each = document; each !== 0; each = following(each, document)) {
      const href =
        isElement(each) && localNameOf(each) === "base"
          ? findAttribute(each, "href", undefined)
          : 0;
      if (href !== 0) return textOf(href).chars;
    }
    return undefined;
  }
  const steps: string[] = [];
  for (let each = node; each !== 0; each = parentOf(each)) {
    const base = isElement(each) ? findAttribute(each, "base", XML_NAMESPACE) : 0;
    if (base !== 0 && typeOf(base) === TYPE.attribute) steps.push(textOf(base).chars);
  }
  const url = document === 0 ? undefined : stringField(document, DOCUMENT.url);
  return steps.reduceRight<string | undefined>((base, step) => resolveUri(step, base), url);
}

export function setBase(node: Pointer, uri: string): void {
  if (isDocument(node)) setStringField(node, DOCUMENT.url, uri);
  else if (isElement(node)) setAttribute(node, findByPrefix(node, "xml"), "base", uri);
}
