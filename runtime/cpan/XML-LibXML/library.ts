// libxml2 in WebAssembly. Documents live in its memory, so its XPath, validators and serializer work on
// them as they are. The build exports few functions; the rest of the work is done on its structs.
import { libraryFile } from "../../host/libraries.ts";
import { CLibrary, type Pointer } from "../../native/c-library.ts";
import { fromCodeUnits } from "../../native/octets.ts";
import { LIBXML2 } from "./port.ts";

type Exported = `xml${
  | ("InitParser" | "NewParserCtxt" | "FreeParserCtxt" | "CtxtSetErrorHandler" | "CtxtReadMemory")
  | ("CtxtParseDtd" | "CtxtValidateDtd" | "NewInputFromMemory" | "RegisterInputCallbacks")
  | ("GetLastError" | "ResetLastError" | "NewDoc" | "FreeDoc" | "FreeNode" | "RemoveProp")
  | ("NewDocNode" | "NewDocTextLen" | "NewDocComment" | "NewCDataBlock" | "NewReference" | "NewNs")
  | ("AddChild" | "UnlinkNode" | "DocGetRootElement" | "NodeGetContent" | "GetNodePath")
  | ("SetNsProp" | "HasNsProp" | "SearchNs" | "GetNsList")
  | ("SaveToIO" | "SaveDoc" | "SaveTree" | "SaveClose")
  | ("OutputBufferCreateIO" | "OutputBufferClose" | "C14NExecute")
  | `XPath${"NewContext" | "FreeContext" | "CtxtCompile" | "CompiledEval" | "FreeCompExpr" | "FreeObject" | "RegisterNs"}`
  | `XInclude${"NewContext" | "FreeContext" | "SetErrorHandler" | "ProcessNode"}`
  | "SchemaValidateOneElement"
  | `${"Schema" | "RelaxNG"}${
      | ("NewDocParserCtxt" | "SetParserStructuredErrors" | "Parse" | "FreeParserCtxt" | "Free")
      | ("NewValidCtxt" | "SetValidStructuredErrors" | "ValidateDoc" | "FreeValidCtxt")}`}`;

export const VERSION = [2, 15, 1];

export const xml = /* @__PURE__ */ new CLibrary<Exported>();

/** Offsets into `xmlNode`. Every kind of node has the fields up to `document`. */
export const NODE = {
  type: 4,
  name: 8,
  children: 12,
  last: 16,
  parent: 20,
  next: 24,
  previous: 28,
  document: 32,
  namespace: 36,
  content: 40,
  attributes: 44,
  declarations: 48,
  line: 56,
  size: 60,
} as const;
export const NAMESPACE = { next: 0, type: 4, uri: 8, prefix: 12, size: 24 } as const;
export const DOCUMENT = {
  compression: 36,
  standalone: 40,
  internalSubset: 44,
  externalSubset: 48,
  version: 56,
  encoding: 60,
  url: 72,
} as const;
export const DTD = { publicId: 52, systemId: 56, size: 64 } as const;
export const ELEMENT_DECLARATION = { prefix: 48 } as const;
export const ATTRIBUTE_DECLARATION = { type: 40, preset: 48, prefix: 56, element: 60 } as const;
export const PARSER = {
  handlers: 0,
  version: 20,
  encoding: 24,
  input: 36,
  inputCount: 40,
  inputs: 48,
  node: 52,
  loader: 504,
} as const;
export const INPUT = { file: 4, start: 12, cursor: 16, line: 28, column: 32 } as const;

/** The kinds of node. */
export const TYPE = {
  element: 1,
  attribute: 2,
  text: 3,
  cdata: 4,
  reference: 5,
  instruction: 7,
  comment: 8,
  document: 9,
  fragment: 11,
  htmlDocument: 13,
  dtd: 14,
  elementDeclaration: 15,
  attributeDeclaration: 16,
  entityDeclaration: 17,
  namespace: 18,
  includeStart: 19,
  includeEnd: 20,
} as const;

/** The parser's options. */
export const OPTION = {
  recover: 1,
  expandEntities: 2,
  loadDtd: 4,
  completeAttributes: 8,
  validate: 16,
  noErrors: 32,
  noWarnings: 64,
  noBlanks: 256,
  include: 1024,
  noDictionary: 4096,
  compact: 65536,
  huge: 524288,
} as const;

/** The package has the binary in a string literal, as UTF-8 with a character for each byte. */
function extractBinary(script: Uint8Array): Uint8Array {
  const [QUOTE, BACKSLASH] = [0x27, 0x5c];
  const escapes: Record<number, number> = { 0x6e: 10, 0x72: 13 };
  const binary = new Uint8Array(script.length);
  let length = 0;
  for (let at = fromCodeUnits(script).indexOf("'\0asm") + 1; script[at] !== QUOTE; at++) {
    let byte = script[at];
    if (byte > 0x7f) byte = (byte << 6) | (script[++at] & 0x3f);
    else if (byte === BACKSLASH) byte = escapes[script[++at]] ?? script[at];
    binary[length++] = byte;
  }
  return binary.subarray(0, length);
}

export function startLibrary(): void {
  xml.start(extractBinary(libraryFile(LIBXML2, LIBXML2.files![0])));
  xml.enlargeStack();
  xml.call.xmlInitParser();
}

const lent: Pointer[] = [];
const MOST_LENT = 16;
let lastLent = 0;

/** A C string to pass as an argument. It lasts until a few more have been made. */
export function lend(chars: string | undefined): Pointer {
  if (chars === undefined) return 0;
  lastLent = (lastLent + 1) % MOST_LENT;
  xml.free(lent[lastLent] ?? 0);
  return (lent[lastLent] = xml.newString(chars));
}

export function stringField(struct: Pointer, offset: number): string | undefined {
  return xml.string(xml.get(struct, offset));
}

export function setStringField(struct: Pointer, offset: number, chars: string | undefined): void {
  xml.free(xml.get(struct, offset));
  xml.set(struct, offset, xml.newString(chars));
}

/** Reads a string that the library has made for its caller, and frees it. */
export function takeString(string: Pointer): string | undefined {
  const chars = xml.string(string);
  xml.free(string);
  return chars;
}

/** A callback that is made when it is first needed. */
export function lazyCallback(
  action: (...args: number[]) => unknown,
  hasResult?: boolean,
): () => Pointer {
  let pointer: Pointer | undefined;
  return () => (pointer ??= xml.callback(action, hasResult));
}
