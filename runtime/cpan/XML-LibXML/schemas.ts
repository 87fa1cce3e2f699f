// XML Schema and RELAX NG, and the regular expressions of the first.
import { encodeUtf8, fail, type Frame, type Value } from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import { OpaqueObjects } from "../../native/opaque-objects.ts";
import { defineAll, defineObjectMethods, nodeArgument } from "./define.ts";
import { appendText } from "./editing.ts";
import { errorHandler, ErrorLog, LEVEL } from "./errors.ts";
import { holdNode, newDocument, releaseNode } from "./handles.ts";
import { OPTION, xml } from "./library.ts";
import { isDocument, link, newElement } from "./nodes.ts";
import { loadFailure, parseDocument } from "./parser.ts";
import { readResource } from "./resources.ts";
import { bytesOf, charsIn } from "./strings.ts";

export type Language = "Schema" | "RelaxNG";

export interface Schema {
  language: Language;
  compiled: Pointer;
}

export const schemas = /* @__PURE__ */ new OpaqueObjects<Schema>();

/** The schema's object owns the document, to which the compiled form points. */
function compile(
  language: Language,
  document: Pointer,
  log: ErrorLog,
  className: string = language,
): Value {
  const { call } = xml;
  if (document === 0) return void log.report();
  holdNode(document);
  const context = call[`xml${language}NewDocParserCtxt`](document);
  call[`xml${language}SetParserStructuredErrors`](context, errorHandler(), 0);
  const compiled = log.watch(() => call[`xml${language}Parse`](context));
  call[`xml${language}FreeParserCtxt`](context);
  const object = schemas.create(`XML::LibXML::${className}`, { language, compiled });
  (object.identify().onFree ??= []).push(() => {
    call[`xml${language}Free`](compiled);
    releaseNode(document);
  });
  log.report(compiled === 0 ? 0 : 1);
  return compiled === 0 ? undefined : object;
}

function fromBytes(
  language: Language,
  bytes: string | undefined,
  url?: string,
  className?: string,
): Value {
  const log = new ErrorLog();
  const options = language === "Schema" ? OPTION.expandEntities : 0;
  if (bytes === undefined) log.add(loadFailure(url!, LEVEL.error));
  return compile(
    language,
    bytes === undefined ? 0 : parseDocument({ bytes, url, options }, log),
    log,
    className,
  );
}

export function loadSchema(language: Language, url: string): Value {
  return fromBytes(language, readResource(url), url);
}

/** 0 if it is valid. */
export function validate({ language, compiled }: Schema, node: Pointer, log: ErrorLog): number {
  const { call } = xml;
  const context = call[`xml${language}NewValidCtxt`](compiled);
  call[`xml${language}SetValidStructuredErrors`](context, errorHandler(), 0);
  if (language === "RelaxNG" && !isDocument(node)) fail("RELAX NG validates only whole documents");
  const check = isDocument(node)
    ? call[`xml${language}ValidateDoc`]
    : call.xmlSchemaValidateOneElement;
  const status = log.watch(() => check(context, node));
  call[`xml${language}FreeValidCtxt`](context);
  return status;
}

/** The library's own regular expressions are reached through a schema with one pattern. */
function compileRegExp(args: Frame): Value {
  const pattern = charsIn(args.get(1)).replace(
    /["&<\t\n\r]/g,
    (special) => `&#${special.charCodeAt(0)};`,
  );
  const type = `<simpleType><restriction base="string"><pattern value="${pattern}"/></restriction></simpleType>`;
  const source = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="value">${type}</element></schema>`;
  return fromBytes("Schema", encodeUtf8(source), undefined, "RegExp");
}

function matches(schema: Schema, args: Frame): Value {
  if (args.get(1) === undefined) return undefined;
  const document = newDocument();
  const element = newElement(document, "value");
  link(document, element);
  appendText(element, charsIn(args.get(1)));
  holdNode(document);
  const status = validate(schema, document, new ErrorLog());
  releaseNode(document);
  return Number(status === 0);
}

export function defineSchemas(): void {
  for (const language of ["Schema", "RelaxNG"] as const) {
    defineAll(language, {
      "parse_location(self, url, ...)": (args) => loadSchema(language, bytesOf(args.get(1))),
      "parse_buffer(self, perlstring, ...)": (args) => fromBytes(language, bytesOf(args.get(1))),
    });
    defineObjectMethods(language, schemas, {
      "validate(self, node)"(schema, args) {
        const log = new ErrorLog();
        const status = validate(schema, nodeArgument(args, 1, "node"), log);
        log.report();
        if (status < 0) fail("API Error");
        return status === 0 ? 0 : undefined;
      },
    });
  }
  defineAll("RelaxNG", {
    "parse_document(self, doc, ...)": (args) =>
      compile("RelaxNG", nodeArgument(args, 1, "doc"), new ErrorLog()),
  });
  defineAll("RegExp", { "_compile(CLASS, pregexp)": compileRegExp });
  defineObjectMethods("RegExp", schemas, {
    "matches(self, pvalue)": matches,
    "isDeterministic(self)": () =>
      fail("pl2js cannot tell whether a regular expression is deterministic"),
  });
}
