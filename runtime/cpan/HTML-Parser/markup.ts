// Recognizes one piece of markup, which starts with `<`. HTML::Parser's rules are older and looser than
// HTML5's, and programs depend on them, so no library can stand in.
import { type EventName, lowerCase, type Options } from "./options.ts";

export interface Markup {
  event: EventName;
  end: number;
  /** Where each token starts and ends. An attribute without a value has -1 for both. */
  tokens: number[];
  /** For a tag such as `<br/>`. */
  isEmpty?: boolean;
  /** For the start of a marked section. */
  keywords?: string[];
}

/** More input is needed to tell. */
export const INCOMPLETE = null;
/** Undefined if it is only text. */
export type Scanned = Markup | typeof INCOMPLETE | undefined;

const [QUOTE, APOSTROPHE, SLASH, EQUALS, GREATER, BACKQUOTE] = [34, 39, 47, 61, 62, 96];

export function isSpace(code: number): boolean {
  return code === 32 || (code >= 9 && code <= 13);
}

function isLetter(code: number): boolean {
  return (code | 32) >= 97 && (code | 32) <= 122;
}

export function isNameStart(code: number): boolean {
  return isLetter(code) || code === 58 || code === 95;
}

function isNameCharacter(code: number): boolean {
  return isNameStart(code) || (code >= 48 && code <= 57) || code === 45 || code === 46;
}

const COMMENT_END = /--[\t-\r ]*>/g;
const SECTION_START = /(?:[\t-\r ]|[A-Za-z_:][\w.:-]*(?![\w.:-])|--[^]*?--)*/y;

export class MarkupScanner {
  /** At the end of a document, a comment that never closed ends at its first `>`. */
  endsCommentsEarly = false;
  private source = "";

  constructor(private readonly options: Options) {}

  scan(source: string, start: number): Scanned {
    this.source = source;
    const code = source.charCodeAt(start + 1);
    if (isLetter(code)) return this.startTag(start);
    if (code === SLASH) return this.endTag(start);
    if (source[start + 1] === "!") return this.declaration(start);
    return source[start + 1] === "?" ? this.instruction(start) : undefined;
  }

  private get hasStrictNames(): boolean {
    return this.options.xml_mode || this.options.strict_names;
  }

  private isQuote(code: number): boolean {
    return code === QUOTE || code === APOSTROPHE || (code === BACKQUOTE && this.options.backquote);
  }

  private afterSpace(at: number): number {
    while (at < this.source.length && isSpace(this.source.charCodeAt(at))) at++;
    return at;
  }

  private afterName(at: number): number {
    while (at < this.source.length && isNameCharacter(this.source.charCodeAt(at))) at++;
    return at;
  }

  /** A word ends at a space, at `>` and at `stop`. */
  private afterWord(at: number, stop: number, stopsAtEmptyEnd: boolean): number {
    const { source } = this;
    for (; at < source.length; at++) {
      const code = source.charCodeAt(at);
      if (code > GREATER) continue;
      if (code === GREATER || code === stop || isSpace(code)) break;
      if (code === SLASH && stopsAtEmptyEnd && source[at + 1] === ">") break;
    }
    return at;
  }

  private startTag(start: number): Scanned {
    const { source, hasStrictNames: isStrict } = this;
    const { length } = source;
    const mayBeEmpty = this.options.xml_mode || this.options.empty_element_tags;
    let at = isStrict ? this.afterName(start + 2) : this.afterWord(start + 2, -1, mayBeEmpty);
    const tokens = [start + 1, at];
    for (;;) {
      if ((at = this.afterSpace(at)) === length) return INCOMPLETE;
      const first = source.charCodeAt(at);
      if (first === GREATER) return { event: "start", end: at + 1, tokens };
      if (first === SLASH && mayBeEmpty) {
        if (at + 1 === length) return INCOMPLETE;
        if (source[at + 1] === ">") return { event: "start", end: at + 2, tokens, isEmpty: true };
      }
      if (isStrict && !isNameStart(first)) return undefined;
      const nameEnd = isStrict
        ? this.afterName(at + 1)
        : this.afterWord(at + 1, EQUALS, mayBeEmpty);
      tokens.push(at, nameEnd);
      if ((at = this.afterSpace(nameEnd)) === length) return INCOMPLETE;
      if (source.charCodeAt(at) !== EQUALS) {
        tokens.push(-1, -1);
        continue;
      }
      const value = this.afterSpace(at + 1);
      if (value === length) return INCOMPLETE;
      at = this.isQuote(source.charCodeAt(value))
        ? source.indexOf(source[value], value + 1) + 1
        : this.afterWord(value, -1, mayBeEmpty);
      if (at === 0) return INCOMPLETE;
      tokens.push(value, at);
    }
  }

  /** The next `>` outside quotes, which count only after a space or `=`; -1 if there is none. */
  private findClose(from: number): number {
    const { source } = this;
    for (let at = from; at < source.length; at++) {
      const code = source.charCodeAt(at);
      if (code === GREATER) return at;
      if (code !== QUOTE && code !== APOSTROPHE) continue;
      if (at > from && source[at - 1] !== " " && source[at - 1] !== "=") continue;
      if ((at = source.indexOf(source[at], at + 1)) < 0) break;
    }
    return -1;
  }

  private endTag(start: number): Scanned {
    const { source, hasStrictNames: isStrict } = this;
    const name = start + 2;
    const first = source.charCodeAt(name);
    if (isStrict ? !isNameStart(first) : isSpace(first) || first === GREATER)
      return this.options.strict_comment ? undefined : comment(name, this.findClose(name));
    const nameEnd = isStrict ? this.afterName(name + 1) : this.afterWord(name + 1, -1, false);
    const close = this.options.strict_end ? this.afterSpace(nameEnd) : this.findClose(nameEnd);
    if (close < 0 || close === source.length) return INCOMPLETE;
    if (source[close] !== ">") return undefined;
    return { event: "end", end: close + 1, tokens: [name, nameEnd] };
  }

  private instruction(start: number): Scanned {
    const closer = this.options.xml_mode || this.options.xml_pic ? "?>" : ">";
    const close = this.source.indexOf(closer, start + 2);
    if (close < 0) return INCOMPLETE;
    return { event: "process", end: close + closer.length, tokens: [start + 2, close] };
  }

  /** What starts with `<!` and is nothing better is a comment, as it is for browsers. */
  private declaration(start: number): Scanned {
    const { source } = this;
    const inside = start + 2;
    if (source.startsWith("--", inside)) return this.comment(inside + 2);
    if (source[inside] === ">") return comment(inside, inside);
    if (source[inside] === "-" && inside + 1 === source.length) return INCOMPLETE;
    let known: Scanned | number = inside;
    if (source[inside] === "[" && this.options.marked_sections)
      known = this.sectionStart(inside + 1);
    else if (isLetter(source.charCodeAt(inside))) known = this.knownDeclaration(inside);
    if (typeof known === "object") return known;
    if (this.options.strict_comment) return undefined;
    return comment(inside, source.indexOf(">", known ?? inside));
  }

  private comment(inside: number): Scanned {
    const { source } = this;
    if (this.options.strict_comment) return this.strictComment(inside);
    if (this.endsCommentsEarly) return comment(inside, source.indexOf(">", inside));
    COMMENT_END.lastIndex = inside;
    const close = COMMENT_END.exec(source);
    return close && { event: "comment", end: COMMENT_END.lastIndex, tokens: [inside, close.index] };
  }

  /** In SGML, each `--` opens or closes a comment, and `>` counts only between them. */
  private strictComment(inside: number): Scanned {
    const { source } = this;
    const tokens: number[] = [];
    for (let at = inside; ;) {
      const close = source.indexOf("--", at);
      if (close < 0) return INCOMPLETE;
      tokens.push(at, close);
      for (at = close + 2; !source.startsWith("--", at); at++) {
        if (at === source.length) return INCOMPLETE;
        if (source[at] === ">") return { event: "comment", end: at + 1, tokens };
      }
      at += 2;
    }
  }

  /** `<!DOCTYPE ...>` or `<!ENTITY ...>`. A number tells how far it went before it proved to be neither. */
  private knownDeclaration(inside: number): Scanned | number {
    const { source } = this;
    let at = this.afterName(inside);
    if (at === source.length) return INCOMPLETE;
    const name = source.slice(inside, at);
    const isKnown =
      this.options.xml_mode || this.options.case_sensitive
        ? name === "DOCTYPE" || name === "ENTITY"
        : /^(?:doctype|entity)$/i.test(name);
    if (!isKnown) return at;
    const tokens = [inside, at];
    for (;;) {
      const start = this.afterSpace(at);
      if (start === source.length) return INCOMPLETE;
      if (source[start] === ">") return { event: "declaration", end: start + 1, tokens };
      let closer: string | undefined;
      if (this.isQuote(source.charCodeAt(start))) closer = source[start];
      else if (source[start] === "-") closer = "--";
      if (closer === undefined) {
        at = this.afterWord(start + 1, -1, false);
      } else {
        if (start + 1 === source.length) return INCOMPLETE;
        if (!source.startsWith(closer, start)) return start + 1;
        at = source.indexOf(closer, start + closer.length);
        if (at < 0) return INCOMPLETE;
        at += closer.length;
      }
      tokens.push(start, at);
    }
  }

  /** `<![ KEYWORD -- comment -- KEYWORD [` */
  private sectionStart(inside: number): Scanned {
    const { source } = this;
    SECTION_START.lastIndex = inside;
    const [head] = SECTION_START.exec(source)!;
    const at = inside + head.length;
    if (at === source.length || source.startsWith("--", at)) return INCOMPLETE;
    if (source[at] !== "[") return undefined;
    const keywords = lowerCase(head).match(/--[^]*?--|[\w.:-]+/g) ?? [];
    const named = keywords.filter((word) => !word.startsWith("--"));
    return { event: "none", end: at + 1, tokens: [], keywords: named };
  }
}

function comment(inside: number, close: number): Scanned {
  return close < 0 ? INCOMPLETE : { event: "comment", end: close + 1, tokens: [inside, close] };
}
