// The syntax of a record. Fields end at a separator and records at a line ending, outside quotes.
import { BINARY, isBinary, loaded, ORDINARY } from "./attributes.ts";
import { END_OF_DATA, report } from "./errors.ts";
import { END, OWN_ENDING } from "./input.ts";
import { HAS_LOOSE_QUOTE, IS_BINARY, IS_QUOTED, Row, SKIP } from "./row.ts";

const NEWLINE = 10;
const RETURN = 13;
const ZERO = 0x30;
const LONGEST_SEPARATOR = 16;

/** How a field ended: with a good record, with a bad one, or with more to read. */
type Outcome = boolean | "next field" | "skipped line";

export class Reader extends Row {
  /** Whether a line of this record has been skipped as a comment. */
  private followsComment = false;

  protected record(): boolean {
    let token = this.next();
    if (token === END && this.isHandle) return report(this.attributes, END_OF_DATA);
    for (;;) {
      if (!this.startField()) return false;
      let outcome = token === END ? this.endField() : this.field(token);
      while (outcome === "skipped line") outcome = this.afterSkippedLine();
      if (outcome !== "next field") return outcome;
      if (this.count === 0) token = this.next();
      else token = this.flags & IS_QUOTED ? this.next() : this.nextInRecord();
    }
  }

  private afterSkippedLine(): Outcome {
    const { followsComment } = this;
    this.followsComment = false;
    this.fieldNumber = followsComment && loaded.isRecent ? 1 : 0;
    this.isOnlyComment = followsComment && !this.isHandle;
    const token = this.next();
    if (token !== END) return this.field(token);
    if (!loaded.isRecent) return followsComment ? this.cutShort() : true;
    if (this.isHandle) return report(this.attributes, END_OF_DATA);
    return followsComment || this.endField();
  }

  /** The data ends where another byte had to come. */
  private cutShort(): boolean {
    return this.isHandle || this.allowsBinary ? this.endField() : this.refuse(2037);
  }

  private get allowsBinary(): boolean {
    return this.attributes.binary > 0 || this.isText;
  }

  private isBlank(token: number): boolean {
    if (token !== 32 && token !== 9) return false;
    const { sep, quote, escape_char } = this.attributes;
    return ![sep[0], quote[0], escape_char].includes(String.fromCharCode(token));
  }

  private readsOwnEnding(token: number): boolean {
    return this.attributes.hasOwnEnding && this.reads(token, this.attributes.eol);
  }

  private field(first: number): Outcome {
    const { sep, quote, escape_char, comment_str, allow_whitespace, verbatim } = this.attributes;
    for (let token = first; token !== END; token = this.next()) {
      if (this.reads(token, sep)) return this.endAtSeparator();
      if (this.reads(token, quote)) return this.quoted();
      if (this.reads(token, escape_char)) return this.afterLeadingEscape();
      if (token === NEWLINE) return this.endAtLineEnding("\n");
      if (token === RETURN && !verbatim) return this.afterReturn(true);
      if (token === OWN_ENDING || this.readsOwnEnding(token))
        return this.endAtLineEnding(this.attributes.eol);
      if (this.count === 1 && this.reads(token, comment_str)) {
        this.at = this.line.length;
        this.followsComment = true;
        return "skipped line";
      }
      if (!allow_whitespace || !this.isBlank(token)) return this.unquoted(token);
    }
    return this.endField();
  }

  private endAtSeparator(): Outcome {
    this.endField();
    return "next field";
  }

  /** Adds the bytes that mean nothing but themselves, starting with the one just read. */
  private takeRun(kinds: Uint8Array): boolean {
    const { line } = this;
    const start = this.at - 1;
    const highest = this.allowsBinary ? BINARY : ORDINARY;
    let seen = ORDINARY;
    let end = start;
    for (let kind; end < line.length && (kind = kinds[line.charCodeAt(end)]) <= highest; end++)
      seen |= kind;
    if (end === start) return false;
    if (seen === BINARY) this.flags |= IS_BINARY;
    this.bytes += line.slice(start, (this.at = end));
    return true;
  }

  /** False if the byte is binary, and that is not allowed. */
  private takeByte(byte: number, isAllowed: boolean): boolean {
    if (isBinary(byte)) this.flags |= IS_BINARY;
    this.bytes += this.bytesOfToken(byte);
    return isAllowed || !isBinary(byte);
  }

  private bytesOfToken(token: number): string {
    return token === OWN_ENDING ? this.attributes.eol : String.fromCharCode(token);
  }

  private unquoted(first: number): Outcome {
    const { attributes } = this;
    const { sep, quote, escape_char, verbatim, kinds } = attributes;
    for (let token = first; token !== END; token = this.nextInRecord()) {
      if (kinds.unquoted[token] <= BINARY && this.at > 0 && this.takeRun(kinds.unquoted)) continue;
      if (this.reads(token, sep)) return this.endAtSeparator();
      if (this.reads(token, quote)) {
        if (!attributes.allow_loose_quotes) return this.refuse(2034);
        this.flags |= HAS_LOOSE_QUOTE;
        this.bytes += quote;
      } else if (this.reads(token, escape_char)) {
        const escaped = this.next();
        if (escaped === END) return this.refuse(2035, 2);
        this.bytes += this.bytesOfToken(escaped);
      } else if (token === RETURN && !verbatim) {
        return this.afterReturn(false);
      } else if (token === NEWLINE || token === OWN_ENDING || this.readsOwnEnding(token)) {
        if (!verbatim) return this.endAtLineEnding(token === NEWLINE ? "\n" : attributes.eol);
        if (!this.takeByte(token === NEWLINE ? token : OWN_ENDING, attributes.binary > 0))
          return this.refuse(2030);
      } else if (!this.takeByte(token, this.allowsBinary)) {
        return this.refuse(2037);
      }
    }
    return this.endField();
  }

  private afterLeadingEscape(): Outcome {
    if (this.attributes.allow_unquoted_escape && !this.takeEscaped(2035)) return false;
    return this.unquoted(this.nextInRecord());
  }

  private takeEscaped(errorAtEnd: number): boolean {
    const { sep, quote, escape_char, allow_loose_escapes } = this.attributes;
    const token = this.next();
    if (token === END) return this.refuse(errorAtEnd, 2);
    if (token === ZERO) {
      this.bytes += "\0";
      return true;
    }
    const mark = [quote, sep, escape_char].find((each) => this.reads(token, each));
    if (mark === undefined && !allow_loose_escapes) return this.refuse(2025, 2);
    if (this.isText) this.flags |= IS_BINARY;
    this.bytes += mark ?? this.bytesOfToken(token);
    return true;
  }

  private quoted(): Outcome {
    const { attributes } = this;
    const { sep, quote, escape_char, kinds } = attributes;
    this.flags |= IS_QUOTED;
    let token = this.next();
    while (token !== END) {
      if (kinds.quoted[token] <= BINARY && this.at > 0 && this.takeRun(kinds.quoted)) {
        // The run has been added.
      } else if (this.reads(token, sep)) {
        this.bytes += sep;
      } else if (this.reads(token, quote)) {
        const next = this.afterQuote();
        if (typeof next !== "number") return next;
        token = next;
        continue;
      } else if (this.reads(token, escape_char)) {
        if (!this.takeEscaped(2024)) return false;
      } else if (!this.takeQuotedByte(token)) {
        return false;
      }
      token = this.nextInRecord();
    }
    return this.refuse(2027);
  }

  private takeQuotedByte(byte: number): boolean {
    const { binary, verbatim } = this.attributes;
    if (byte === RETURN && !verbatim) return this.takeByte(byte, binary > 0) || this.refuse(2022);
    const token = byte !== NEWLINE && this.readsOwnEnding(byte) ? OWN_ENDING : byte;
    if (token === NEWLINE || token === OWN_ENDING)
      return this.takeByte(token, binary > 0) || this.refuse(2021);
    return this.takeByte(byte, this.allowsBinary) || this.refuse(2026);
  }

  /** A quote inside quotes ends the field, or else this gives the token with which the field goes on. */
  private afterQuote(): Outcome | number {
    const { attributes } = this;
    const { sep, quote, escape_char, allow_loose_quotes } = attributes;
    let pending = quote;
    let token = this.next();
    for (; attributes.allow_whitespace && this.isBlank(token); token = this.next()) {
      if (!allow_loose_quotes) continue;
      this.bytes += pending;
      pending = String.fromCharCode(token);
    }
    if (this.reads(token, sep)) return this.endAtSeparator();
    if (token === END) return this.endField();
    if (token === NEWLINE || token === OWN_ENDING)
      return this.accepts(token === NEWLINE ? "\n" : attributes.eol) && this.endField();
    const isEscape = pending === escape_char;
    if (isEscape && (token === ZERO || this.reads(token, quote))) {
      if (token !== ZERO && this.isText) this.flags |= IS_BINARY;
      this.bytes += token === ZERO ? "\0" : quote;
      return this.next();
    }
    if (token === RETURN) return this.afterQuoteAndReturn(isEscape ? 2023 : 2010);
    if (!(isEscape ? attributes.allow_loose_escapes : allow_loose_quotes))
      return isEscape ? this.refuse(2023, 2) : this.refuse(2011);
    this.bytes += pending;
    return token;
  }

  private afterQuoteAndReturn(error: number): boolean {
    if (this.attributes.eol === "\r") return this.endField();
    const token = this.next();
    if (token === NEWLINE) return this.accepts("\r\n") && this.endField();
    if (!this.endsLineAtReturn(token)) return this.refuse(error, 2);
    return this.adoptReturn() && this.endField();
  }

  /** Whether a carriage return alone ends the line, given what follows it. */
  private endsLineAtReturn(following: number): boolean {
    const isPlausible = following === RETURN || !isBinary(following);
    return isPlausible && this.isHandle && this.attributes.eol === "";
  }

  /** The file's lines end so from now on, and the byte just read is part of the next. */
  private adoptReturn(): boolean {
    const { attributes } = this;
    if (attributes.strict_eol && attributes.ending !== "") {
      if (!this.accepts("\r")) return false;
    } else {
      attributes.set("eol", attributes.self.set("eol", "\r"));
    }
    attributes._has_ahead = 1;
    this.at--;
    return true;
  }

  private afterReturn(isAtStart: boolean): Outcome {
    if (this.attributes.eol === "\r") return this.endAtLineEnding("\r");
    const token = this.next();
    if (token === NEWLINE) return this.endAtLineEnding("\r\n");
    if (token === END && isAtStart) return this.cutShort();
    if (!this.endsLineAtReturn(token)) return isAtStart ? this.refuse(2031, 2) : this.refuse(2032);
    return this.adoptReturn() && this.endAtLineEnding("");
  }

  /** Holds a line ending against `strict_eol`, which warns once or else refuses. */
  private accepts(ending: string): boolean {
    const { attributes } = this;
    attributes.ending ||= ending;
    if (!attributes.strict_eol || ending === attributes.ending) return true;
    if (!attributes.hasWarnedOfEnding) this.refuse(2016);
    if (attributes.strict_eol > 1) return false;
    return (attributes.hasWarnedOfEnding = true);
  }

  /** `ending` is empty if it has been accepted already. */
  private endAtLineEnding(ending: string): Outcome {
    const { skip_empty_rows, recordNumber } = this.attributes;
    if (ending !== "" && !this.accepts(ending)) return false;
    if (skip_empty_rows && this.count === 1 && this.flags === 0 && this.bytes === "")
      return skip_empty_rows === SKIP || !loaded.isRecent ? "skipped line" : this.emptyRow();
    if (recordNumber === 0 && this.fieldNumber === 1 && this.isHandle && this.takesSeparator())
      return "next field";
    return this.endField();
  }

  /** A file may start with a line such as `sep=;`. */
  private takesSeparator(): boolean {
    const named = /^sep=([^\r\n]+)/i.exec(this.line)?.[1];
    if (named === undefined || named.length > LONGEST_SEPARATOR) return false;
    this.attributes.set("sep", named);
    this.count = this.fieldNumber = 0;
    return true;
  }
}
