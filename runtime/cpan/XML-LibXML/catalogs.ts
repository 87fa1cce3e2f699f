// OASIS catalogs, which say where the local copy of a DTD or a schema is.
import { encodeUtf8, mainGlob, str } from "../../core/index.ts";
import { findAttribute } from "./editing.ts";
import { ErrorLog } from "./errors.ts";
import { following, isElement, localNameOf, textOf } from "./nodes.ts";
import { parseDocument } from "./parser.ts";
import { readFile, resolveUri } from "./resources.ts";

interface Entry {
  kind: string;
  /** The identifier that it is for, or the start of those. */
  key: string;
  target: string;
}

const KEYS = [
  "publicId",
  "systemId",
  "name",
  "systemIdStartString",
  "uriStartString",
  "publicIdStartString",
];
const TARGETS = ["uri", "rewritePrefix", "catalog"];

const added: string[] = [];
const known = /* @__PURE__ */ new Map<string, Entry[] | undefined>();

function readCatalog(url: string): Entry[] | undefined {
  const bytes = readFile(url);
  const document =
    bytes === undefined ? 0 : parseDocument({ bytes, url, options: 0 }, new ErrorLog());
  if (document === 0) return undefined;
  const entries: Entry[] = [];
  for (let node = document; node !== 0; node = following(node, document)) {
    const element = node;
    const first = (names: string[]): string | undefined => {
      const attribute = names.map((name) => findAttribute(element, name, undefined)).find(Boolean);
      return attribute === undefined ? undefined : encodeUtf8(textOf(attribute).chars);
    };
    const target = isElement(node) ? first(TARGETS) : undefined;
    if (target !== undefined)
      entries.push({
        kind: localNameOf(node)!,
        key: first(KEYS) ?? "",
        target: resolveUri(target, url),
      });
  }
  return entries;
}

function entriesOf(url: string): Entry[] | undefined {
  if (!known.has(url)) known.set(url, readCatalog(url));
  return known.get(url);
}

export function addCatalog(url: string): boolean {
  return entriesOf(url) !== undefined && added.push(url) > 0;
}

function search(
  catalogs: string[],
  url: string,
  publicId: string | undefined,
  seen: Set<string>,
): string | undefined {
  for (const catalog of catalogs) {
    if (seen.has(catalog)) continue;
    seen.add(catalog);
    const entries = (entriesOf(catalog) ?? []).toSorted((a, b) => b.key.length - a.key.length);
    const idFor = ({ kind }: Entry): string | undefined => (/public$/i.test(kind) ? publicId : url);
    const matching = (kinds: RegExp, isPrefix: boolean): Entry[] =>
      entries.filter(
        (entry) =>
          kinds.test(entry.kind) &&
          (isPrefix ? idFor(entry)?.startsWith(entry.key) : idFor(entry) === entry.key),
      );
    const [rewrite] = matching(/^rewrite/, true);
    const others = matching(/^(?:delegate|nextCatalog)/, true).map(({ target }) => target);
    const found =
      matching(/^(?:system|uri)$/, false)[0]?.target ??
      (rewrite && rewrite.target + url.slice(rewrite.key.length)) ??
      matching(/^public$/, false)[0]?.target ??
      search(others, url, publicId, seen);
    if (found !== undefined) return found;
  }
  return undefined;
}

export function locateInCatalogs(url: string, publicId: string | undefined): string | undefined {
  const defaults = str(mainGlob("ENV").hash.get("XML_CATALOG_FILES") ?? "/etc/xml/catalog");
  return search([...defaults.split(/\s+/).filter(Boolean), ...added], url, publicId, new Set());
}
