// What an encoding must do, and what happens to the input that it cannot convert.
import {
  callCode,
  Code,
  codePointAt,
  fail,
  integer,
  SCALAR,
  str,
  type Value,
  warnIf,
  warnText,
} from "../../core/index.ts";
import { escapeOctets, hexDigits } from "../../native/octets.ts";

/** The bits of a CHECK argument. */
export const CHECK = {
  DIE_ON_ERR: 0x1,
  WARN_ON_ERR: 0x2,
  RETURN_ON_ERR: 0x4,
  LEAVE_SRC: 0x8,
  ONLY_PRAGMA_WARNINGS: 0x10,
  PERLQQ: 0x100,
  HTMLCREF: 0x200,
  XMLCREF: 0x400,
  STOP_AT_PARTIAL: 0x800,
} as const;

export const REPLACEMENT = "\ufffd";

/** The output, and the input that is left because conversion stopped. */
export type Converted = [output: string, rest: string];

export interface Codec {
  readonly name: string;
  decode(octets: string, fallback: Fallback): Converted;
  encode(chars: string, fallback: Fallback): Converted;
  /** A copy that remembers what it has seen, for one stream. */
  renew?(): Codec;
}

/** A CHECK argument. Its substitutes are undefined where conversion must stop. */
export class Fallback {
  private readonly bits: number;
  private readonly callback: Code | undefined;

  constructor(check: Value) {
    this.callback = check instanceof Code ? check : undefined;
    this.bits = check instanceof Code ? CHECK.PERLQQ | CHECK.LEAVE_SRC : integer(check);
  }

  has(bits: number): boolean {
    return (this.bits & bits) !== 0;
  }

  /** Whether the caller's variable is left holding what was not converted. */
  get consumesSource(): boolean {
    return this.bits !== 0 && !this.has(CHECK.LEAVE_SRC);
  }

  /** Dies or warns, as asked. Gives whether to go on. */
  complain(message: string): boolean {
    if (this.has(CHECK.DIE_ON_ERR)) fail(message);
    if (this.has(CHECK.WARN_ON_ERR)) {
      if (this.has(CHECK.ONLY_PRAGMA_WARNINGS)) warnIf("utf8", message);
      else warnText(message);
    }
    return !this.has(CHECK.RETURN_ON_ERR);
  }

  private get escapes(): boolean {
    return this.has(CHECK.PERLQQ | CHECK.HTMLCREF | CHECK.XMLCREF);
  }

  /** The characters to put for bytes that mean nothing. */
  forOctets(encoding: string, octets: string): string | undefined {
    const shown = escapeOctets(octets, "\\x");
    if (!this.complain(`${encoding} "${shown}" does not map to Unicode`)) return undefined;
    if (this.callback === undefined) return this.escapes ? shown : REPLACEMENT;
    return str(
      callCode(
        this.callback,
        Array.from(octets, (byte) => byte.charCodeAt(0)),
        SCALAR,
      ),
    );
  }

  /** The text to put for a character that has no bytes. */
  forCharacter(encoding: string, character: string, substitute: string): string | undefined {
    const code = codePointAt(character, 0);
    const hex = hexDigits(code, 4);
    if (!this.complain(`"\\x{${hex}}" does not map to ${encoding}`)) return undefined;
    if (this.callback !== undefined) return str(callCode(this.callback, [code], SCALAR));
    if (this.has(CHECK.PERLQQ)) return `\\x{${encoding === "UTF-8" ? hex.toUpperCase() : hex}}`;
    if (this.has(CHECK.HTMLCREF)) return `&#${code};`;
    return this.has(CHECK.XMLCREF) ? `&#x${code.toString(16)};` : substitute;
  }
}

/** Replaces each match of a global pattern, and stops at the first for which `convert` gives undefined. */
export function convertMatches(
  input: string,
  pattern: RegExp,
  convert: (found: string, at: number) => string | undefined,
): Converted {
  let output = "";
  let done = 0;
  for (;;) {
    // A fallback may run Perl code that uses the same pattern.
    pattern.lastIndex = done;
    const match = pattern.exec(input);
    if (match === null) return [output + input.slice(done), ""];
    output += input.slice(done, match.index);
    const converted = convert(match[0], match.index);
    if (converted === undefined) return [output, input.slice(match.index)];
    output += converted;
    done = match.index + match[0].length;
  }
}
