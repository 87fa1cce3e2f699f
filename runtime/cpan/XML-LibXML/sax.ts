// Parsing into calls of a SAX handler's methods, with no tree.
import {
  callMethodNamed,
  encodeUtf8,
  enterNested,
  freeTemporaries,
  hold,
  leave,
  newHash,
  type PerlHash,
  text,
  truthy,
  type Value,
  VOID,
} from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import { callPerl, ErrorLog, type Recovery } from "./errors.ts";
import { INPUT, PARSER, stringField, xml } from "./library.ts";
import { XMLNS_NAMESPACE } from "./namespaces.ts";
import { parseDocument, type Source } from "./parser.ts";

/** The places of the callbacks in an `xmlSAXHandler`, in words. */
export const SAX = {
  startDocument: 12,
  characters: 17,
  whitespace: 18,
  instruction: 19,
  comment: 20,
  cdata: 25,
  externalSubset: 26,
  /** The callbacks before this mark are all of those that build a tree but the two for elements. */
  mark: 27,
  startElement: 29,
  endElement: 30,
} as const;

const SEVERITIES = ["warning", "error", "fatal_error"];
const NOTHING = /* @__PURE__ */ text("");

function nameFields(prefix: string | undefined, local: string, uri: string | undefined): Value[] {
  const name = text(prefix === undefined ? local : `${prefix}:${local}`);
  const isBound = uri !== undefined;
  // prettier-ignore
  return [
    "Name", name,
    "LocalName", isBound ? text(local) : name,
    "Prefix", isBound && prefix !== undefined ? text(prefix) : NOTHING,
    "NamespaceURI", isBound ? text(uri) : NOTHING,
  ];
}

class Events {
  private readonly handler: Value;
  private readonly locator = hold(newHash());
  private readonly joins: boolean;
  private joined = "";
  /** The prefixes that each open element has declared, and their URIs. */
  private readonly mappings: [Value, Value][][] = [];

  /** The outermost element of a chunk is ours, and is not reported. */
  constructor(
    settings: PerlHash,
    private readonly parser: Pointer,
    private readonly isChunk: boolean,
  ) {
    this.handler = hold(settings.get("HANDLER"));
    this.joins = truthy(settings.get("JOIN_CHARACTERS"));
  }

  startDocument(): void {
    if (this.isChunk) return;
    const encoding = stringField(this.parser, PARSER.encoding);
    const version = stringField(this.parser, PARSER.version) ?? "1.0";
    this.call("set_document_locator", this.locator);
    if (encoding !== undefined) this.locator.set("Encoding", encoding);
    this.send("start_document", []);
    this.send("xml_decl", [
      "Version",
      text(version),
      ...(encoding === undefined ? [] : ["Encoding", text(encoding)]),
    ]);
  }

  doctype(strings: Pointer[]): void {
    const fields = ["Name", "PublicId", "SystemId"];
    this.send(
      "start_dtd",
      fields.flatMap((field, at) =>
        xml.string(strings[at]) ? [field, xml.text(strings[at])] : [],
      ),
    );
    this.send("end_dtd", []);
  }

  /** The library gives two words for each declaration, and five for each attribute. */
  startElement(name: Value[], declarations: Int32Array, list: Int32Array): void {
    this.flush();
    const declared: [Value, Value][] = [];
    if (this.mappings.push(declared) === 1 && this.isChunk) return;
    const attributes: [key: string, fields: Value[]][] = [];
    for (let at = 0; at < declarations.length; at += 2) {
      const prefix = xml.string(declarations[at]);
      const uri = xml.textOrUndef(declarations[at + 1]) ?? NOTHING;
      declared.push([text(prefix ?? ""), uri]);
      this.send("start_prefix_mapping", ["Prefix", text(prefix ?? ""), "NamespaceURI", uri]);
      const fields =
        prefix === undefined
          ? nameFields(undefined, "xmlns", undefined)
          : nameFields("xmlns", prefix, XMLNS_NAMESPACE);
      attributes.push([
        prefix === undefined ? "{}xmlns" : `{${XMLNS_NAMESPACE}}${prefix}`,
        [...fields, "Value", uri],
      ]);
    }
    for (let at = 0; at < list.length; at += 5) {
      const [local, uri] = [xml.string(list[at])!, xml.string(list[at + 2])];
      const fields = nameFields(xml.string(list[at + 1]), local, uri);
      fields.push("Value", xml.text(list[at + 3], list[at + 4] - list[at + 3]));
      attributes.push([`{${uri ?? ""}}${local}`, fields]);
    }
    const table = newHash(
      attributes.flatMap(([key, fields]) => [encodeUtf8(key), newHash(fields)]),
    );
    this.send("start_element", [...name, "Attributes", table]);
  }

  endElement(name: Value[]): void {
    this.flush();
    const declared = this.mappings.pop()!;
    if (this.mappings.length === 0 && this.isChunk) return;
    this.send("end_element", name);
    for (const [prefix, uri] of declared)
      this.send("end_prefix_mapping", ["Prefix", prefix, "NamespaceURI", uri]);
  }

  characters(start: Pointer, length: number): void {
    if (this.joins) this.joined += xml.text(start, length).chars;
    else this.send("characters", ["Data", xml.text(start, length)]);
  }

  cdata(start: Pointer, length: number): void {
    this.flush();
    this.locate();
    this.call("start_cdata");
    this.send("characters", length === 0 ? [] : ["Data", xml.text(start, length)]);
    this.call("end_cdata");
  }

  markup(method: string, fields: Value[]): void {
    this.flush();
    this.send(method, fields);
  }

  private flush(): void {
    if (this.joined !== "") this.send("characters", ["Data", text(this.joined)]);
    this.joined = "";
  }

  private send(method: string, fields: Value[]): void {
    this.locate();
    this.call(method, newHash(fields));
  }

  private locate(): void {
    const input = xml.get(this.parser, PARSER.input);
    this.locator.set("LineNumber", xml.get(input, INPUT.line));
    this.locator.set("ColumnNumber", xml.get(input, INPUT.column));
  }

  private call(method: string, ...args: Value[]): void {
    if (truthy(this.handler)) callMethodNamed(method, [this.handler, ...args], VOID);
    freeTemporaries();
  }
}

/** The innermost parse. */
let events: Events;
let callbacks: [place: number, callback: Pointer][] | undefined;

function createCallbacks(): [number, Pointer][] {
  const words = (start: Pointer, count: number): Int32Array =>
    xml.words.slice(start >> 2, (start >> 2) + count);
  const name = (local: Pointer, prefix: Pointer, uri: Pointer): Value[] =>
    nameFields(xml.string(prefix), xml.string(local)!, xml.string(uri));
  const characters = (_: Pointer, start: Pointer, length: number): void =>
    events.characters(start, length);
  const handlers: Record<Exclude<keyof typeof SAX, "mark">, (...args: number[]) => void> = {
    startDocument: (_) => events.startDocument(),
    externalSubset: (_, root, publicId, systemId) => events.doctype([root, publicId, systemId]),
    startElement: (
      _,
      local,
      prefix,
      uri,
      declarationCount,
      declarations,
      count,
      _defaulted,
      attributes,
    ) =>
      events.startElement(
        name(local, prefix, uri),
        words(declarations, declarationCount * 2),
        words(attributes, count * 5),
      ),
    endElement: (_, local, prefix, uri) => events.endElement(name(local, prefix, uri)),
    characters,
    whitespace: characters,
    cdata: (_, start, length) => events.cdata(start, length),
    comment: (_, data) =>
      events.markup("comment", xml.string(data) ? ["Data", xml.text(data)] : []),
    instruction: (_, target, data) =>
      events.markup("processing_instruction", [
        "Target",
        xml.text(target),
        "Data",
        xml.textOrUndef(data) ?? NOTHING,
      ]),
  };
  return Object.entries(handlers).map(([event, handler]) => [
    SAX[event as keyof typeof SAX],
    xml.callback(handler),
  ]);
}

/** As in the C module, no DTD is loaded. */
export function parseForEvents(
  settings: PerlHash,
  source: Source,
  recovery: Recovery,
  isChunk: boolean,
): void {
  const log = new ErrorLog(({ level, message, line, numbers }) =>
    callPerl(`_SAXParser::${SEVERITIES[level - 1]}`, [settings, message, line, numbers?.[1]]),
  );
  const outer = events;
  const scope = enterNested();
  const prepare = (parser: Pointer): void => {
    events = new Events(settings, parser, isChunk);
    const table = xml.get(parser, PARSER.handlers);
    xml.bytes.fill(0, table, table + SAX.mark * 4);
    for (const [place, callback] of (callbacks ??= createCallbacks()))
      xml.set(table, place * 4, callback);
  };
  try {
    parseDocument({ ...source, prepare }, log);
  } finally {
    events = outer;
  }
  log.report(recovery);
  leave(scope);
}
