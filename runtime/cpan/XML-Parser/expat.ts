// Expat 2.5.0 in WebAssembly. The build leaves out a few functions that only read or set a field of
// the parser, so those fields are reached directly.
import type { Text } from "../../core/index.ts";
import { libraryFile } from "../../host/libraries.ts";
import { CLibrary, type Pointer } from "../../native/c-library.ts";
import { fromCodeUnits, toByteArray } from "../../native/octets.ts";
import { EXPAT } from "./port.ts";

type Exported = `XML_${
  | ("ParserCreate" | "ParserCreateNS" | "ExternalEntityParserCreate" | "ParserFree" | "Parse")
  | ("SetUserData" | "SetParamEntityParsing" | "SetBase" | "GetBase" | "FreeContentModel")
  | ("GetErrorCode" | "ErrorString" | "ExpatVersion")
  | ("GetCurrentLineNumber" | "GetCurrentColumnNumber" | "GetCurrentByteIndex")}`;

export type Expat = CLibrary<Exported>;

/** Offsets into `XML_ParserStruct`. */
export const PARSER = {
  buffer: 8,
  malloc: 12,
  free: 20,
  bufferEnd: 28,
  encoding: 144,
  eventStart: 284,
  eventEnd: 288,
  openEntity: 296,
  expandsEntities: 304,
  specifiedAttributes: 380,
} as const;

/** Where the parser keeps each handler. */
export const SLOTS = {
  start: 52,
  end: 56,
  characters: 60,
  instruction: 64,
  comment: 68,
  cdataStart: 72,
  cdataEnd: 76,
  default: 80,
  doctype: 84,
  doctypeEnd: 88,
  unparsed: 92,
  notation: 96,
  namespaceStart: 100,
  namespaceEnd: 104,
  externalEntity: 112,
  unknownEncoding: 124,
  element: 128,
  attributes: 132,
  entity: 136,
  declaration: 140,
} as const;

export type Slot = keyof typeof SLOTS;

/** Of an `ENCODING`, the function that converts to UTF-8. */
const TO_UTF8 = 56;

/** The memory section of the binary, and the same with leave to grow to 2 GB. */
const FIXED_MEMORY = "\x05\x06\x01\x01\x80\x02\x80\x02";
const GROWING_MEMORY = "\x05\x07\x01\x01\x80\x02\x80\x80\x02";

export function loadExpat(): Expat {
  const script = fromCodeUnits(libraryFile(EXPAT, EXPAT.files![0]));
  const binary = atob(/;base64,(AGFzbQ[^"]+)/.exec(script)![1]);
  const expat: Expat = new CLibrary();
  expat.start(toByteArray(binary.replace(FIXED_MEMORY, GROWING_MEMORY)));
  const parser = expat.call.XML_ParserCreate(0);
  expat.malloc = expat.functionAt(expat.get(parser, PARSER.malloc));
  expat.free = expat.functionAt(expat.get(parser, PARSER.free));
  expat.call.XML_ParserFree(parser);
  expat.enlargeStack();
  return expat;
}

/** The bytes of the document that caused the current event. */
export function eventBytes(expat: Expat, parser: Pointer): [start: Pointer, length: number] {
  const start = expat.get(parser, PARSER.eventStart);
  const end = expat.get(parser, PARSER.eventEnd);
  return [start, start === 0 || end === 0 ? 0 : Math.max(end - start, 0)];
}

/** The same as characters, or else the part of an entity's text that caused it. */
export function eventText(expat: Expat, parser: Pointer): Text {
  const entity = expat.get(parser, PARSER.openEntity);
  if (entity !== 0)
    return expat.text(expat.get(entity, 0), expat.get(entity, 4) - expat.get(entity, 0));
  const [start, length] = eventBytes(expat, parser);
  const encoding = expat.get(parser, PARSER.encoding);
  // Two cursors, to read and to write, and then room for the result.
  const cursors = expat.allocate(8 + length * 4);
  const output = cursors + 8;
  expat.set(cursors, 0, start);
  expat.set(cursors, 4, output);
  const convert = expat.functionAt(expat.get(encoding, TO_UTF8));
  if (length > 0) convert(encoding, cursors, start + length, cursors + 4, output + length * 4);
  const text = expat.text(output, expat.get(cursors, 4) - output);
  expat.free(cursors);
  return text;
}

/** So many lines of input around the current event, and where the event's own line ends in them. */
export function eventContext(expat: Expat, parser: Pointer, lines: number): [string, number] | [] {
  const { bytes } = expat;
  const [first, last] = [expat.get(parser, PARSER.buffer), expat.get(parser, PARSER.bufferEnd)];
  const event = expat.get(parser, PARSER.eventStart);
  if (first === 0 || event === 0) return [];
  let start = event;
  for (let count = 0; start >= first; start--) if (bytes[start] === 10 && ++count > lines) break;
  start++;
  let end = event + 1;
  let lineEnd: Pointer | undefined;
  for (let count = 0; end < last && count <= lines;) {
    if (bytes[end++] !== 10) continue;
    lineEnd ??= end;
    count++;
  }
  end = Math.max(Math.min(end, last), start);
  return [expat.octets(start, end - start), (lineEnd ?? end) - start];
}
