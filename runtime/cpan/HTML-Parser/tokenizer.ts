// Splits a document, which comes in chunks, into events.
import { charsOf, countCharacters, type PerlString } from "../../core/index.ts";
import type { Event } from "./argspec.ts";
import { INCOMPLETE, isNameStart, isSpace, type Markup, MarkupScanner } from "./markup.ts";
import { type EventName, lowerCase } from "./options.ts";
import type { Reporter } from "./reporter.ts";

/** The elements that hold no markup, and whether they hold no entities either. */
const LITERAL_ELEMENTS = /* @__PURE__ */ new Map([
  ["script", true],
  ["style", true],
  ["xmp", true],
  ["iframe", true],
  ["plaintext", true],
  ["title", false],
  ["textarea", false],
]);

/** The keywords of marked sections. Of those that are open, the last in this list counts. */
const SECTIONS = ["include", "rcdata", "cdata", "ignore"];
const NO_TOKENS: readonly number[] = [];
const TAG_OR_SECTION_END = /<|\]\]>/g;

export class Tokenizer {
  isParsing = false;
  /** Set when a handler has called `eof`. */
  isStopped = false;
  offset = 0;
  /** 0 until a handler asks for lines or columns. */
  line = 0;
  private column = 0;
  /** The input, from where events have yet to cover it. */
  private source = "";
  private isText = false;
  private hasPairs = false;
  private hasStarted = false;
  private literalElement: string | undefined;
  private isCdata = false;
  /** An element whose end tag is to be made up before the next markup. */
  private unclosed: string | undefined;
  private readonly sections: string[][] = [];
  private section: string | undefined;
  private readonly scanner: MarkupScanner;

  constructor(readonly reporter: Reporter) {
    this.scanner = new MarkupScanner(reporter.options);
  }

  get isAtStart(): boolean {
    return this.offset === 0 && this.source === "";
  }

  start(): void {
    if (!this.hasStarted) this.emit("start_document", 0, 0);
    this.hasStarted = true;
  }

  parse(chunk: PerlString): void {
    this.source += charsOf(chunk);
    this.isText ||= typeof chunk !== "string";
    this.hasPairs = this.isText && countCharacters(this.source) < this.source.length;
    const end = this.scan(0);
    this.keepFrom(this.isStopped ? this.source.length : end);
  }

  finish(): void {
    const { source, scanner } = this;
    const { options } = this.reporter;
    let at = 0;
    while (at < source.length) {
      const element = this.literalElement;
      if (element === "script" || element === "style") this.emitEndOf(element);
      else if (element === "title") this.unclosed = element;
      else if (element !== undefined || options.strict_comment || source[at] !== "<") break;
      else if (!scanner.endsCommentsEarly) scanner.endsCommentsEarly = true;
      else {
        // Markup that was cut off is passed off as a comment.
        if (!/^[/!?]?$/.test(source.charAt(at + 1)) && !isNameStart(source.charCodeAt(at + 1)))
          break;
        this.emit("comment", at, source.length, [at + 1, source.length]);
        at = source.length;
      }
      this.literalElement = undefined;
      at = this.scan(at);
    }
    if (at < source.length) this.emit("text", at, source.length);
    this.keepFrom(source.length);
    if (!this.isStopped) this.reporter.endDocument();
    this.emit("end_document", 0, 0);
    this.offset = this.column = 0;
    this.line &&= 1;
    this.hasStarted = this.isCdata = false;
    this.literalElement = undefined;
  }

  private keepFrom(at: number): void {
    this.source = this.source.slice(at);
    if (this.source === "") this.isText = false;
  }

  /** Gives how far the events have got. */
  private scan(from: number): number {
    const { source } = this;
    // `from` is where the text starts that has not been reported.
    for (let at = from; !this.isStopped;) {
      if (
        this.literalElement !== undefined ||
        this.section === "cdata" ||
        this.section === "rcdata"
      ) {
        at = this.literalElement === undefined ? this.literalSection(from) : this.literalText(from);
        if (at < 0) break;
        from = at;
        continue;
      }
      at = this.findMarkup(at);
      if (at < 0) return this.emitWholeWords(from);
      if (source[at] === "]") {
        this.emit("text", from, at);
        from = at = this.closeSection(at);
        continue;
      }
      if (at > from) this.emit("text", from, at);
      from = at;
      const markup = source.length - at < 3 ? INCOMPLETE : this.scanner.scan(source, at);
      if (markup === INCOMPLETE) break;
      if (markup === undefined) at++;
      else from = at = this.emitMarkup(at, markup);
    }
    return from;
  }

  private findMarkup(at: number): number {
    if (this.section === undefined) return this.source.indexOf("<", at);
    TAG_OR_SECTION_END.lastIndex = at;
    return TAG_OR_SECTION_END.exec(this.source)?.index ?? -1;
  }

  /** The last word of a chunk, and the space before it, may go on in the next. */
  private emitWholeWords(from: number): number {
    const { source } = this;
    let end = source.length;
    while (end > from && !isSpace(source.charCodeAt(end - 1))) end--;
    while (end > from && isSpace(source.charCodeAt(end - 1))) end--;
    if (end > from) this.emit("text", from, end);
    return end;
  }

  private emitMarkup(start: number, { event, end, tokens, isEmpty, keywords }: Markup): number {
    if (keywords !== undefined) {
      this.sections.push(keywords.length === 0 ? ["include"] : keywords);
      this.noteSections();
    }
    this.emit(event, start, end, tokens);
    if (isEmpty) this.emit("end", end, end, tokens.slice(0, 2));
    else if (event === "start" && tokens[1] - tokens[0] > 2 && !this.reporter.options.xml_mode) {
      const name = lowerCase(this.source.slice(tokens[0], tokens[1]));
      const isCdata = LITERAL_ELEMENTS.get(name);
      if (isCdata !== undefined) [this.literalElement, this.isCdata] = [name, isCdata];
    }
    return end;
  }

  /** Reports the contents and the end tag of an element such as `script`; -1 if that has yet to come. */
  private literalText(from: number): number {
    const { source, literalElement: name = "" } = this;
    if (name === "plaintext" && !this.reporter.options.closing_plaintext) return -1;
    for (let at = from; (at = source.indexOf("</", at)) >= 0; at += 2) {
      const nameEnd = at + 2 + name.length;
      if (lowerCase(source.slice(at + 2, nameEnd)) !== name) continue;
      let close = nameEnd;
      while (isSpace(source.charCodeAt(close))) close++;
      if (source[close] !== ">") continue;
      if (at > from) this.emit("text", from, at);
      this.emit("end", at, close + 1, [at + 2, nameEnd]);
      [this.literalElement, this.isCdata] = [undefined, false];
      return close + 1;
    }
    return -1;
  }

  private literalSection(from: number): number {
    const at = this.source.indexOf("]]>", from);
    if (at > from) this.emit("text", from, at);
    return at < 0 ? -1 : this.closeSection(at);
  }

  private closeSection(at: number): number {
    this.emit("none", at, at + 3);
    this.sections.pop();
    this.noteSections();
    return at + 3;
  }

  private noteSections(): void {
    const keywords = this.sections.flat();
    this.section = SECTIONS.findLast((keyword) => keywords.includes(keyword));
    this.isCdata = this.section === "cdata";
  }

  private emitEndOf(name: string): void {
    if (this.isStopped) return;
    const end = name.length;
    this.report({
      ...this.eventFor("end", 0, 0, [0, end]),
      source: name,
      isText: false,
      start: end,
      end,
    });
  }

  private emit(name: EventName, start: number, end: number, tokens = NO_TOKENS): void {
    if (this.isStopped) return;
    const { unclosed } = this;
    if (unclosed !== undefined && name !== "text" && name !== "comment") {
      this.unclosed = undefined;
      this.emitEndOf(unclosed);
    }
    const event = this.reporter.isDeafTo(name)
      ? undefined
      : this.eventFor(name, start, end, tokens);
    this.offset += event?.length ?? this.distance(start, end);
    if (this.line > 0) this.countLines(start, end);
    if (event !== undefined) this.report(event);
  }

  private report(event: Event): void {
    if (this.section === "ignore") this.reporter.skip(event);
    else this.reporter.report(event);
  }

  private eventFor(name: EventName, start: number, end: number, tokens: readonly number[]): Event {
    const { source, isText, isCdata, offset, line, column } = this;
    const length = this.distance(start, end);
    return { name, source, isText, start, end, length, tokens, isCdata, offset, line, column };
  }

  private distance(start: number, end: number): number {
    return this.hasPairs ? countCharacters(this.source.slice(start, end)) : end - start;
  }

  private countLines(start: number, end: number): void {
    let lineStart = start;
    for (let at = start; at < end; at++) {
      if (this.source.charCodeAt(at) !== 10) continue;
      this.line++;
      this.column = 0;
      lineStart = at + 1;
    }
    this.column += this.distance(lineStart, end);
  }
}
