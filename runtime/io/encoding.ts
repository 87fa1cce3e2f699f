// `:encoding(NAME)`. Above it the stream carries UTF-8.
import {
  callCode,
  callMethodNamed,
  codePointAt,
  decodeUtf8,
  encodeUtf8,
  fail,
  findGlob,
  globNamed,
  integer,
  retain,
  Scalar,
  SCALAR,
  str,
  subIn,
  Text,
  truthy,
  type Value,
  warnByDefault,
  warnIf,
} from "../core/index.ts";
import { moduleHook } from "../core/module-hook.ts";
import type { Filter, Layer } from "./stream.ts";
import { endOfWholeSequences, replaceMalformed } from "./utf8-input.ts";

/** Encode's PERLQQ, WARN_ON_ERR and ONLY_PRAGMA_WARNINGS. */
export const DEFAULT_FALLBACK = 0x100 | 0x2 | 0x10;
const STOP_AT_PARTIAL = 0x800;
const LEAVE_SOURCE = 0x8;

function hex(code: number | bigint, width: number): string {
  return code.toString(16).toUpperCase().padStart(width, "0");
}

/** UTF-8 needs only checking, and is too common to load Encode for. */
class Utf8Filter implements Filter {
  private readonly isStrict: boolean;
  private held = "";

  constructor(isStrict: boolean) {
    this.isStrict = isStrict;
  }

  decode(bytes: string, atEnd: boolean): string {
    const source = this.held + bytes;
    const end = atEnd ? source.length : endOfWholeSequences(source);
    this.held = source.slice(end);
    return replaceMalformed(source.slice(0, end), this.isStrict, (malformed) => {
      const shown = malformed.replace(/[^]/g, (byte) => `\\x${hex(byte.charCodeAt(0), 2)}`);
      warnIf("utf8", `${this.isStrict ? "UTF-8" : "utf8"} "${shown}" does not map to Unicode`);
      return shown;
    });
  }

  encode(bytes: string): string {
    if (!this.isStrict || !/[\xed\xef-\xff]/.test(bytes)) return bytes;
    return replaceMalformed(bytes, true, (sequence) => {
      const code = hex(codePointAt(decodeUtf8(sequence) ?? sequence, 0), 4);
      warnIf("utf8", `"\\x{${code.toLowerCase()}}" does not map to UTF-8`);
      return `\\x{${code}}`;
    });
  }

  sourceOf(unread: string): string {
    return unread + this.held;
  }

  reset(): void {
    this.held = "";
  }
}

/** Any other encoding, through its Encode object. */
class EncodeFilter implements Filter {
  private readonly encoding: Value;
  private readonly check: number;
  private readonly needsLines: boolean;
  private held = "";

  constructor(encoding: Value) {
    this.encoding = encoding;
    retain(encoding);
    this.needsLines = truthy(callMethodNamed("needs_lines", [encoding], SCALAR));
    this.check = (integer(fallbackSetting()) & ~LEAVE_SOURCE) | STOP_AT_PARTIAL;
  }

  private convert(method: string, source: Scalar, check: number): string {
    return str(callMethodNamed(method, [this.encoding, source, check], SCALAR));
  }

  decode(bytes: string, atEnd: boolean): string {
    if (this.held === "" && bytes === "") return "";
    const input = this.held + bytes;
    // An encoding with shift states starts afresh at each call, so it must get whole lines.
    const end = this.needsLines && !atEnd ? input.lastIndexOf("\n") + 1 : input.length;
    const source = new Scalar(input.slice(0, end));
    const chars = this.convert(
      "decode",
      source,
      atEnd ? this.check & ~STOP_AT_PARTIAL : this.check,
    );
    this.held = atEnd ? "" : str(source.get()) + input.slice(end);
    return encodeUtf8(chars);
  }

  encode(bytes: string): string {
    return this.convert("encode", new Scalar(new Text(decodeUtf8(bytes) ?? bytes)), this.check);
  }

  sourceOf(unread: string): string {
    return (unread === "" ? "" : this.encode(unread)) + this.held;
  }

  reset(): void {
    this.held = "";
  }
}

function fallbackSetting(): Value {
  return findGlob("PerlIO::encoding::fallback")?.scalar.get() ?? DEFAULT_FALLBACK;
}

function hasUsualFallback(): boolean {
  return (integer(fallbackSetting()) & ~STOP_AT_PARTIAL) === DEFAULT_FALLBACK;
}

export function encodingLayer(name: string): Layer | undefined {
  if (/^utf-?8(-strict)?$/i.test(name) && hasUsualFallback()) {
    const isStrict = name.includes("-");
    const argument = isStrict ? "utf-8-strict" : "utf8";
    return { name: "encoding", argument, utf8: true, filter: new Utf8Filter(isStrict) };
  }
  if (!moduleHook.loadNative("Encode.pm"))
    fail("Can't load Encode.pm: this program was built without it (bundle it with --include)");
  const found = callCode(subIn(globNamed("Encode::find_encoding")), [name], SCALAR);
  if (found === undefined) {
    warnByDefault("layer", `Cannot find encoding "${name}"`);
    return undefined;
  }
  // A renewed object keeps the byte order that it has seen, and writes one mark only.
  const encoding = callMethodNamed("renew", [found], SCALAR);
  const argument = str(callMethodNamed("name", [encoding], SCALAR));
  return { name: "encoding", argument, utf8: true, filter: new EncodeFilter(encoding) };
}
