// The methods of a parser object.
import {
  encodeUtf8,
  fail,
  type Frame,
  integer,
  PerlHash,
  retain,
  ScalarRef,
  stringify,
  truthy,
  type Value,
} from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import { OpaqueObjects } from "../../native/opaque-objects.ts";
import { addCatalog } from "./catalogs.ts";
import { defineAll } from "./define.ts";
import { appendText, insert } from "./editing.ts";
import { errorHandler, ErrorLog, failWithoutPlace, LEVEL, type Recovery } from "./errors.ts";
import { handleFor, nodeIn, nowhere, orphan, unnumbered } from "./handles.ts";
import { parseHtml } from "./html-parser.ts";
import { DOCUMENT, OPTION, TYPE, xml } from "./library.ts";
import { childrenOf, documentOf, isDocument, newFragment, typeOf } from "./nodes.ts";
import { loadFailure, parseDocument, type Source } from "./parser.ts";
import { readers, readHandle, readResource } from "./resources.ts";
import { parseForEvents } from "./sax.ts";
import { bytesOf, charsIn, decode } from "./strings.ts";

/** Where an XInclude context keeps the options for what it includes. */
const INCLUDE_OPTIONS = 56;
/** A chunk is parsed as the contents of this element. */
const WRAPPER = "pseudoroot";

/** What has been pushed. It is parsed when it ends. */
const pushed = /* @__PURE__ */ new OpaqueObjects<{ bytes: string }>();

function settingsIn(args: Frame): PerlHash {
  const self = args.get(0);
  return self instanceof PerlHash ? self : fail("The parser must be an XML::LibXML object");
}

function recoveryOf(args: Frame): Recovery {
  return integer(settingsIn(args).get("XML_LIBXML_RECOVER") || 0);
}

/** Without leave to load the DTD, nothing else outside the document is loaded either. */
function sourceFor(args: Frame, bytes: string, url: string | undefined): Source {
  const settings = settingsIn(args);
  let options = integer(settings.get("XML_LIBXML_PARSER_OPTIONS") ?? 0);
  if ((options & OPTION.loadDtd) === 0)
    options &= ~(OPTION.validate | OPTION.completeAttributes | OPTION.expandEntities);
  if (recoveryOf(args) !== 0) options |= OPTION.recover;
  return { bytes, url, options, entityHandler: settings.get("ext_ent_handler") };
}

export function setUrl(document: Pointer, url: string | undefined): void {
  xml.free(xml.get(document, DOCUMENT.url));
  xml.set(document, DOCUMENT.url, xml.newBytes(url ?? `unknown-${document.toString(16)}`));
}

function finish(
  args: Frame,
  document: Pointer,
  url: string | undefined,
  log: ErrorLog,
  recovery: Recovery,
): Value {
  const handle = handleFor(document);
  if (document !== 0) {
    setUrl(document, url);
    if (!truthy(settingsIn(args).get("XML_LIBXML_LINENUMBERS"))) unnumbered.add(document);
  }
  log.report(recovery);
  return handle;
}

function parse(args: Frame, bytes: string, url: string | undefined, name = url): Value {
  const log = new ErrorLog();
  return finish(args, parseDocument(sourceFor(args, bytes, name), log), url, log, recoveryOf(args));
}

function parseWithHandler(args: Frame, bytes: string, url?: string, isChunk = false): number {
  parseForEvents(settingsIn(args), sourceFor(args, bytes, url), recoveryOf(args), isChunk);
  return 0;
}

function urlIn(value: Value): string | undefined {
  return bytesOf(value ?? "") || undefined;
}

function stringIn(args: Frame): Value {
  const given = args.get(1);
  const value = given instanceof ScalarRef && given.stash === undefined ? given.cell.get() : given;
  const string = stringify(value, "subroutine entry");
  return string === "" ? failWithoutPlace("Empty string") : string;
}

function streamIn(args: Frame): string {
  return readHandle(args.get(1)) || failWithoutPlace("Empty Stream");
}

function fileIn(args: Frame): [bytes: string, url: string] {
  const url = urlIn(args.get(1)) ?? failWithoutPlace("Empty filename");
  const bytes =
    readResource(url) ??
    failWithoutPlace(
      `Could not create file parser context for file "${url}": No such file or directory`,
    );
  return [bytes, url];
}

function chunkIn(args: Frame): string {
  const [, chunk, encoding] = args.values();
  const string = stringify(chunk, "subroutine entry");
  const isEncoded = typeof string === "string" && truthy(encoding);
  return `<${WRAPPER}>${isEncoded ? encodeUtf8(decode(charsIn(encoding), string)) : bytesOf(string)}</${WRAPPER}>`;
}

function parseChunk(args: Frame): Value {
  const log = new ErrorLog();
  const options =
    sourceFor(args, "", undefined).options & (OPTION.recover | OPTION.noBlanks | OPTION.huge);
  const bytes = chunkIn(args);
  const document = parseDocument({ bytes, url: undefined, options }, log);
  const fragment = orphan(newFragment(nowhere()));
  const handle = handleFor(fragment);
  const nodes = document === 0 ? [] : childrenOf(xml.call.xmlDocGetRootElement(document));
  for (const node of nodes) insert(fragment, node, 0, true);
  // Space after a chunk's last element is not between tags, and so is not dropped.
  const tail = bytes.slice(bytes.lastIndexOf(">", bytes.length - 2) + 1, bytes.lastIndexOf("<"));
  if (nodes.length > 0 && typeOf(nodes.at(-1)!) !== TYPE.text && /^\s+$/.test(tail))
    appendText(fragment, tail);
  log.report(recoveryOf(args));
  return nodes.length > 0 ? handle : failWithoutPlace("_parse_xml_chunk: chunk parsing failed");
}

function parseAsHtml(
  args: Frame,
  bytes: string | undefined,
  path?: string,
  presetEncoding?: string,
): Value {
  const log = new ErrorLog();
  const url = urlIn(args.get(2)) ?? path;
  const options = integer(args.get(4) ?? 0);
  const recovery = options & OPTION.recover && (options & OPTION.noErrors ? 2 : 1);
  if (bytes === undefined) log.add(loadFailure(path!, LEVEL.warning));
  const encoding = urlIn(args.get(3)) ?? presetEncoding;
  const document = bytes === undefined ? 0 : parseHtml({ bytes, url, options, encoding }, log);
  const handle = finish(args, document, url, log, recovery);
  unnumbered.delete(document);
  return handle;
}

export function processIncludes(node: Pointer, options: number, log: ErrorLog): number {
  const root = isDocument(node) ? xml.call.xmlDocGetRootElement(node) : node;
  const context = xml.call.xmlXIncludeNewContext(documentOf(node));
  xml.call.xmlXIncludeSetErrorHandler(context, errorHandler(), 0);
  xml.set(
    context,
    INCLUDE_OPTIONS,
    (options & ~(OPTION.compact | OPTION.noErrors)) | OPTION.noDictionary,
  );
  const count = log.watch(() => xml.call.xmlXIncludeProcessNode(context, root));
  xml.call.xmlXIncludeFreeContext(context);
  return count;
}

function includeInto(args: Frame): number {
  const log = new ErrorLog();
  const document = nodeIn(args.get(1)) || failWithoutPlace("No document to process!");
  const count = processIncludes(document, integer(args.get(2) ?? 0), log);
  log.report(recoveryOf(args));
  return count < 0 ? failWithoutPlace("unknown error during XInclude processing") : count || 1;
}

function pushedIn(args: Frame): { bytes: string } {
  return pushed.find(args.get(1)) ?? failWithoutPlace("parser context already freed");
}

function endPush(args: Frame): Value {
  const log = new ErrorLog();
  const recovery = integer(args.get(2));
  const source = sourceFor(args, pushedIn(args).bytes, undefined);
  if (recovery !== 0) source.options |= OPTION.recover;
  const handle = finish(
    args,
    parseDocument(source, log),
    undefined,
    log,
    recovery || recoveryOf(args),
  );
  return handle ?? failWithoutPlace("no document found!");
}

export function defineParser(): void {
  const html = "svURL, svEncoding, options = 0";
  defineAll("", {
    "_parse_string(self, string, dir = undef)": (args) =>
      parse(args, bytesOf(stringIn(args)), urlIn(args.get(2)), urlIn(args.get(2)) ?? ""),
    "_parse_fh(self, fh, dir = undef)": (args) => parse(args, streamIn(args), urlIn(args.get(2))),
    "_parse_file(self, filename_sv)": (args) => parse(args, ...fileIn(args)),
    "_parse_xml_chunk(self, svchunk, enc = undef)": parseChunk,
    "_parse_sax_string(self, string)": (args) => parseWithHandler(args, bytesOf(stringIn(args))),
    "void _parse_sax_fh(self, fh, dir = undef)": (args) =>
      parseWithHandler(args, streamIn(args), urlIn(args.get(2))),
    "void _parse_sax_file(self, filename_sv)": (args) => parseWithHandler(args, ...fileIn(args)),
    "void _parse_sax_xml_chunk(self, svchunk, enc = undef)": (args) =>
      parseWithHandler(args, chunkIn(args), undefined, true),
    [`_parse_html_string(self, string, ${html})`](args: Frame): Value {
      const string = stringIn(args);
      return parseAsHtml(
        args,
        bytesOf(string),
        undefined,
        typeof string === "string" ? undefined : "UTF-8",
      );
    },
    [`_parse_html_file(self, filename_sv, ${html})`](args: Frame): Value {
      const path = urlIn(args.get(1)) ?? failWithoutPlace("Empty filename");
      return parseAsHtml(args, readResource(path), path);
    },
    [`_parse_html_fh(self, fh, ${html})`]: (args: Frame) =>
      parseAsHtml(args, readHandle(args.get(1))),
    "_processXIncludes(self, doc, options=0)": includeInto,
    "_start_push(self, with_sax=0)": () =>
      pushed.create("XML::LibXML::ParserContext", { bytes: "" }),
    "_push(self, pctxt, data)"(args) {
      const bytes = bytesOf(args.get(2) ?? "");
      pushedIn(args).bytes += bytes;
      return bytes === "" ? undefined : 1;
    },
    "_end_push(self, pctxt, restore)": endPush,
    "void _end_sax_push(self, pctxt)": (args) => parseWithHandler(args, pushedIn(args).bytes),
    "load_catalog(self, filename)": (args) =>
      addCatalog(urlIn(args.get(1)) ?? fail("cannot load catalog")) ? 0 : -1,
    "_externalEntityLoader(loader)"(args) {
      const earlier = readers.entityLoader;
      if (earlier === undefined) retain((readers.entityLoader = args.get(0)));
      return earlier;
    },
    "void InputCallback::lib_init_callbacks(self)": () => (readers.hasCallbacks = true),
    "void InputCallback::lib_cleanup_callbacks(self)": () => (readers.hasCallbacks = false),
  });
}
