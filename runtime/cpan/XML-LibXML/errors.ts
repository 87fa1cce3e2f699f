// Errors are gathered by XML::LibXML::Error while the library works, and reported when it has finished.
import {
  callRef,
  fromChars,
  globNamed,
  hold,
  raise,
  SCALAR,
  type Slot,
  text,
  type Value,
  VOID,
} from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import { OpaqueObjects } from "../../native/opaque-objects.ts";
import { unnumbered } from "./handles.ts";
import { INPUT, lazyCallback, PARSER, xml } from "./library.ts";
import { documentOf } from "./nodes.ts";

export const DOMAIN = { parser: 1, namespace: 3, dtd: 4, html: 5, io: 8, valid: 23 } as const;
export const LEVEL = { warning: 1, error: 2, fatal: 3 } as const;

/** Its strings are bytes. */
export interface LibraryError {
  domain: number;
  code: number;
  level: number;
  message: string | undefined;
  file?: string;
  line: number;
  strings?: (string | undefined)[];
  numbers?: number[];
  /** The line of input, and how far into it the parser was. */
  context?: [Value, number];
}

/** 0 dies of errors, 1 warns of them, and 2 says nothing. */
export type Recovery = number;

const errorObjects = /* @__PURE__ */ new OpaqueObjects<LibraryError>();
const [UNDECLARED_ENTITY, INVALID_ENCODING] = [27, 81];
const CONTEXT_WIDTH = 80;

export function failWithoutPlace(message: string): never {
  return raise(fromChars(`${message}\n`));
}

export function callPerl(name: string, args: Slot[]): Value {
  return callRef(globNamed(`XML::LibXML::${name}`).code, args, SCALAR);
}

/** `codeAt` gives the input, which ends with 0. */
export function contextAt(
  codeAt: (at: number) => number,
  start: number,
  cursor: number,
): [from: number, to: number, column: number] {
  const isBreak = (at: number): boolean => codeAt(at) === 10 || codeAt(at) === 13;
  let from = cursor;
  while (from > start && isBreak(from)) from--;
  let lineStart = from;
  while (lineStart > start && !isBreak(lineStart)) lineStart--;
  if (isBreak(lineStart)) lineStart++;
  from = Math.max(lineStart, from - CONTEXT_WIDTH);
  let to = from;
  while (codeAt(to) && !isBreak(to) && to - from < CONTEXT_WIDTH) to++;
  return [from, to, cursor - lineStart];
}

function contextIn(parser: Pointer): [Value, number] | undefined {
  let input = xml.get(parser, PARSER.input);
  const count = xml.get(parser, PARSER.inputCount);
  if (input !== 0 && xml.get(input, INPUT.file) === 0 && count > 1)
    input = xml.get(xml.get(parser, PARSER.inputs), (count - 2) * 4);
  if (input === 0) return undefined;
  const [from, to, column] = contextAt(
    (at) => xml.bytes[at],
    xml.get(input, INPUT.start),
    xml.get(input, INPUT.cursor),
  );
  return [text(xml.text(from, to - from).chars), column];
}

/** Copies an `xmlError`. */
export function readError(error: Pointer): LibraryError {
  const [
    domain,
    code,
    message,
    level,
    file,
    line,
    first,
    second,
    third,
    number,
    column,
    parser,
    node,
  ] = xml.words.subarray(error >> 2);
  const octets = (string: Pointer): string | undefined =>
    string === 0 ? undefined : xml.octets(string);
  const hasInput = parser !== 0 && Object.values<number>(DOMAIN).includes(domain);
  const context = hasInput ? contextIn(parser) : undefined;
  const isUnnumbered = node !== 0 && context === undefined && unnumbered.has(documentOf(node));
  return {
    domain,
    code,
    level,
    message: octets(message),
    file: octets(file),
    line: isUnnumbered ? 0 : line,
    strings: [first, second, third].map(octets),
    numbers: [number, column],
    context,
  };
}

let current: ErrorLog | undefined;

export class ErrorLog {
  /** An XML::LibXML::Error, which leads to the earlier ones. */
  private latest: Value;

  private hasBeenInterrupted = false;

  /** In the C module, errors go to a SAX handler only once that has used the library itself. So for `listener`. */
  constructor(private readonly listener?: (error: LibraryError) => void) {}

  get isEmpty(): boolean {
    return this.latest === undefined;
  }

  /** Runs the library, and hears what it tells `errorHandler`. */
  watch<T>(action: () => T): T {
    const outer = current;
    if (outer !== undefined) outer.hasBeenInterrupted = true;
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    current = this;
    try {
      return xml.guarded(action);
    } finally {
      current = outer;
    }
  }

  add(error: LibraryError): void {
    if (this.hasBeenInterrupted) this.listener?.(error);
    const object = errorObjects.create("XML::LibXML::LibError", error);
    this.latest = hold(callPerl("Error::_callback_error", [object, this.latest]));
  }

  report(recovery: Recovery = 0): void {
    if (this.isEmpty || recovery > 1) return;
    const reporter = recovery === 0 ? "_report_error" : "_report_warning";
    callRef(globNamed(`XML::LibXML::Error::${reporter}`).code, [this.latest], VOID);
  }
}

/** Where libxml2 has changed since version 2.9, whose errors programs were written for. */
function asInOlderLibrary(error: LibraryError): LibraryError {
  // A reference to an entity that an unread DTD may declare would be dropped with only a warning.
  if (error.code === UNDECLARED_ENTITY)
    return { ...error, level: Math.max(error.level, LEVEL.error) };
  if (error.code !== INVALID_ENCODING) return error;
  return {
    ...error,
    domain: DOMAIN.parser,
    message: "Input is not proper UTF-8, indicate encoding !\n",
  };
}

export const errorHandler = /* @__PURE__ */ lazyCallback((_data, error) =>
  current?.add(asInOlderLibrary(readError(error))),
);

export function defineErrors(): void {
  const first = (error: LibraryError): Value => error.numbers?.[0] ?? 0;
  const second = (error: LibraryError): Value => error.numbers?.[1] ?? 0;
  errorObjects.defineMethods("XML::LibXML::LibError", {
    "domain(self)": (error) => error.domain,
    "code(self)": (error) => error.code,
    "level(self)": (error) => error.level,
    "line(self)": (error) => error.line,
    "message(self)": (error) => error.message,
    "file(self)": (error) => error.file,
    "str1(self)": (error) => error.strings?.[0],
    "str2(self)": (error) => error.strings?.[1],
    "str3(self)": (error) => error.strings?.[2],
    "num1(self)": first,
    "int1(self)": first,
    "num2(self)": second,
    "int2(self)": second,
    "context_and_column(self)": (error) => [...(error.context ?? [])],
  });
}
