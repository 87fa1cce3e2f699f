// Running the library's XML parser.
import type { Value } from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import { DOMAIN, errorHandler, type ErrorLog, type LibraryError } from "./errors.ts";
import { nowhere, orphan, registerDocument } from "./handles.ts";
import { moveToDocument } from "./editing.ts";
import { DOCUMENT, lazyCallback, lend, OPTION, PARSER, setStringField, xml } from "./library.ts";
import { inKnownEncoding, readResource } from "./resources.ts";

export interface Source {
  bytes: string;
  /** In bytes. */
  url: string | undefined;
  options: number;
  /** Overrides what the document declares. */
  encoding?: string;
  /** The parser's `ext_ent_handler`. */
  entityHandler?: Value;
  /** May change the parser before it starts. */
  prepare?(parser: Pointer): void;
}

const [NO_SUCH_FILE, LOAD_ERROR] = [1524, 1549];
/** Errors are always heard, and each node owns its text. */
const REFUSED = OPTION.compact | OPTION.noErrors | OPTION.noWarnings | OPTION.include;

const sources = /* @__PURE__ */ new Map<Pointer, Source>();

export function loadFailure(url: string, level: number): LibraryError {
  const message = `failed to load external entity "${url}"\n`;
  return { domain: DOMAIN.io, code: LOAD_ERROR, level, message, line: 0, strings: [url] };
}

function newInput(url: Pointer, bytes: string): Pointer {
  const memory = xml.newBytes(bytes);
  const input = xml.call.xmlNewInputFromMemory(url, memory, bytes.length, 0);
  xml.free(memory);
  return input;
}

const loader = /* @__PURE__ */ lazyCallback(
  (parser, urlPointer, publicId, _kind, _flags, result) => {
    const url = urlPointer === 0 ? "" : xml.octets(urlPointer);
    const bytes = readResource(url, xml.string(publicId), sources.get(parser)!.entityHandler);
    if (bytes === undefined) return NO_SUCH_FILE;
    xml.set(result, 0, newInput(urlPointer, inKnownEncoding(bytes)[0]));
    return 0;
  },
  true,
);

export function withParser<T>(source: Source, log: ErrorLog, action: (parser: Pointer) => T): T {
  const parser = xml.call.xmlNewParserCtxt();
  xml.call.xmlCtxtSetErrorHandler(parser, errorHandler(), 0);
  xml.set(parser, PARSER.loader, loader());
  xml.set(parser, PARSER.loader + 4, parser);
  sources.set(parser, source);
  source.prepare?.(parser);
  try {
    return log.watch(() => action(parser));
  } finally {
    sources.delete(parser);
    xml.call.xmlFreeParserCtxt(parser);
  }
}

/** 0 unless it is well-formed, or the options say to recover. */
export function parseDocument(source: Source, log: ErrorLog): Pointer {
  const [bytes, declared] =
    source.encoding === undefined ? inKnownEncoding(source.bytes) : [source.bytes];
  // Nodes move between documents, so their names must not be in a dictionary of one.
  const options = (source.options & ~REFUSED) | OPTION.noDictionary;
  const memory = xml.newBytes(bytes);
  const url = source.url === undefined ? 0 : xml.newBytes(source.url);
  try {
    const document = withParser(source, log, (parser) =>
      xml.call.xmlCtxtReadMemory(parser, memory, bytes.length, url, lend(source.encoding), options),
    );
    if (document === 0) return 0;
    if (declared !== undefined) setStringField(document, DOCUMENT.encoding, declared);
    return registerDocument(document, bytes.length);
  } finally {
    xml.free(memory);
    xml.free(url);
  }
}

export function parseDtd(source: Source, log: ErrorLog, publicId?: string): Pointer {
  const dtd = withParser(source, log, (parser) => {
    const input = newInput(lend(source.url), inKnownEncoding(source.bytes)[0]);
    return xml.call.xmlCtxtParseDtd(parser, input, lend(publicId), lend(source.url));
  });
  if (dtd !== 0) moveToDocument(orphan(dtd), nowhere());
  return dtd;
}
