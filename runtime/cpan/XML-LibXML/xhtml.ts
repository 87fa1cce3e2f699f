// libxml2 writes a document of XHTML 1.0 so that HTML's browsers can read it. The build leaves that out.
import type { Pointer } from "../../native/c-library.ts";
import { BOOLEAN_ATTRIBUTES, EMPTY } from "./html-rules.ts";
import { DOCUMENT, DTD, stringField, xml } from "./library.ts";

const PUBLIC_ID = /^-\/\/W3C\/\/DTD XHTML 1\.0 (?:Strict|Frameset|Transitional)\/\/EN$/;
const SYSTEM_ID =
  /^http:\/\/www\.w3\.org\/TR\/xhtml1\/DTD\/xhtml1-(?:strict|frameset|transitional)\.dtd$/;
const START_TAG =
  /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|<([^\s!/>]+)([^>]*?)(\/?)>(\n *(?=<))?/g;
const NAMED = /^(?:a|p|div|img|map|applet|form|frame|iframe)$/;

export function isXhtml(document: Pointer): boolean {
  const dtd = document === 0 ? 0 : xml.get(document, DOCUMENT.internalSubset);
  if (dtd === 0) return false;
  return (
    PUBLIC_ID.test(stringField(dtd, DTD.publicId) ?? "") ||
    SYSTEM_ID.test(stringField(dtd, DTD.systemId) ?? "")
  );
}

function withTwins(element: string, attributes: string): string {
  const valueOf = (name: string): string | undefined =>
    new RegExp(` ${name}=("[^"]*")`).exec(attributes)?.[1];
  const twins = [
    ["lang", "xml:lang"],
    ["xml:lang", "lang"],
  ];
  if (NAMED.test(element)) twins.unshift(["name", "id"]);
  const added = twins.map(([given, twin]) =>
    valueOf(given) && !valueOf(twin) ? ` ${twin}=${valueOf(given)}` : "",
  );
  const filled = attributes.replace(/ (\w+)=""/g, (empty, name) =>
    BOOLEAN_ATTRIBUTES.has(name) ? ` ${name}="${name}"` : empty,
  );
  return filled + added.join("");
}

export function asXhtml(markup: string, encoding: string, isFormatted: boolean): string {
  const hasContentType = /<meta [^>]*http-equiv="content-type"/i.test(markup);
  const meta = `<meta http-equiv="Content-Type" content="text/html; charset=${encoding}" />`;
  return markup.replace(
    START_TAG,
    (whole, name: string | undefined, attributes: string, slash: string, indent = "") => {
      if (name === undefined) return whole;
      const namespace =
        name === "html" && !attributes.includes(" xmlns")
          ? ' xmlns="http://www.w3.org/1999/xhtml"'
          : "";
      const start = `<${name}${namespace}${attributes && withTwins(name, attributes)}`;
      if (slash !== "" && EMPTY.has(name)) return `${start} />${indent}`;
      const layout = isFormatted && slash === "" ? indent : "";
      const first = name === "head" && !hasContentType ? layout + meta : "";
      return `${start}>${first}${slash && `</${name}>`}${indent}`;
    },
  );
}
