// Reads HTML by the rules of libxml2 2.9, whose HTML parser the build leaves out. Those of HTML5 would give other trees.
import { encodeUtf8, isAscii, text } from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import { contextAt, DOMAIN, type ErrorLog, LEVEL } from "./errors.ts";
import { holdNode, noteGrowth, newDocument, releaseNode } from "./handles.ts";
import { htmlEntities } from "./html-rules.ts";
import { HtmlTree } from "./html-tree.ts";
import { DOCUMENT, NODE, OPTION, setStringField, TYPE, xml } from "./library.ts";
import { newCharacters, newInstruction } from "./nodes.ts";
import type { Source } from "./parser.ts";
import { decode, isKnownEncoding } from "./strings.ts";

const NO_DEFAULT_DTD = 4;
/** XML::LibXML::Error keeps no more than this. */
const MOST_ERRORS = 101;
const CODE = {
  badCharacter: 9,
  noSemicolon: 23,
  unquoted: 40,
  redefined: 42,
  openComment: 45,
  noName: 68,
  noGreater: 73,
  structure: 800,
} as const;

const NAME = /[A-Za-z_:.][\w:.-]{0,99}/y;
const SPACE = /[ \t\r\n]*/y;
const TEXT = /[^<&]+/y;
const REFERENCE = /&(?:#[xX]([\da-fA-F]*)|#(\d*)|([\p{L}_:][\p{L}\p{N}_:.-]*))?(;?)/uy;
const UNQUOTED = /[^ \t\r\n>]*/y;
const BOGUS_ATTRIBUTE = /(?:[^ \t\r\n>/]|\/(?!>))*/y;
const DOCTYPE =
  /<!doctype\s*([^\s>]*)\s*(?:public\s*(?:"([^"]*)"|'([^']*)')|system)?\s*(?:"([^"]*)"|'([^']*)')?[^>]*>?/iy;
const CHARSET = /<meta\s[^>]*?charset\s*=\s*["']?\s*([\w.:-]+)/i;
const MARKS = [
  ["\xef\xbb\xbf", "UTF-8"],
  ["\xff\xfe", "UTF-16"],
  ["\xfe\xff", "UTF-16"],
];
const CONTROL = /[\0-\x08\x0b\x0c\x0e-\x1f]/g;

/** Gives the characters, and the name of the encoding if anything has named one. */
function decodeHtml({ bytes, encoding }: Source): [string, string | undefined] {
  const marked = MARKS.find(([mark]) => bytes.startsWith(mark))?.[1];
  const declared = CHARSET.exec(bytes);
  // A declaration after a byte that is not ASCII is looked for only if it has `http-equiv`.
  const isInTime =
    declared !== null &&
    (/http-equiv/i.test(declared[0]) || isAscii(bytes.slice(0, declared.index)));
  const name = encoding ?? (isInTime && !/^utf-?16/i.test(declared[1]) ? declared[1] : undefined);
  const actual = encoding ?? marked ?? name ?? (bytes.startsWith("<?xm") ? "UTF-8" : undefined);
  if (actual === undefined || !isKnownEncoding(actual))
    return [bytes, name ?? (isAscii(bytes) ? undefined : "ISO-8859-1")];
  return [decode(actual, bytes).replace(/^\ufeff/, ""), name];
}

class HtmlParser {
  private at = 0;
  /** How far lines have been counted. */
  private counted = 0;
  private errorCount = 0;
  private readonly tree: HtmlTree;

  constructor(
    private readonly chars: string,
    document: Pointer,
    private readonly source: Source,
    private readonly log: ErrorLog,
  ) {
    this.tree = new HtmlTree(document, (code, message) => this.complain(code, message));
  }

  parse(): void {
    const { chars, tree } = this;
    do this.take(SPACE);
    while (/^<(?:!--|\?)/.test(chars.slice(this.at, this.at + 4)) && (this.markup(), true));
    if (this.doctype()) this.take(SPACE);
    while (this.at < chars.length) {
      if (tree.current === "script" || tree.current === "style") this.script(tree.current);
      if (chars[this.at] === "<") this.markup();
      else if (chars[this.at] === "&") tree.text(this.reference());
      else if (this.at < chars.length) this.text();
    }
    tree.flush();
    if ((this.source.options & NO_DEFAULT_DTD) === 0)
      tree.doctype(
        "html",
        "-//W3C//DTD HTML 4.0 Transitional//EN",
        "http://www.w3.org/TR/REC-html40/loose.dtd",
      );
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.chars);
    if (match !== null) this.at = pattern.lastIndex;
    return match;
  }

  private take(pattern: RegExp): string | undefined {
    return this.match(pattern)?.[0];
  }

  /** Gives what comes before `end`, and goes past it. */
  private takeUntil(end: string): string {
    const { chars, at } = this;
    const found = chars.indexOf(end, at);
    this.at = found < 0 ? chars.length : found + end.length;
    return chars.slice(at, found < 0 ? chars.length : found);
  }

  private countLines(): number {
    for (; this.counted < this.at; this.counted++)
      if (this.chars.charCodeAt(this.counted) === 10) this.tree.line++;
    return this.tree.line;
  }

  private complain(code: number, message: string): void {
    const { options, url } = this.source;
    const isSilent = (options & OPTION.recover) !== 0 && (options & OPTION.noErrors) !== 0;
    if (isSilent || ++this.errorCount > MOST_ERRORS) return;
    const [from, to, column] = contextAt((at) => this.chars.charCodeAt(at), 0, this.at);
    const context: [ReturnType<typeof text>, number] = [text(this.chars.slice(from, to)), column];
    this.log.add({
      domain: DOMAIN.html,
      code,
      level: LEVEL.error,
      message: encodeUtf8(`${message}\n`),
      file: url,
      line: this.countLines(),
      context,
    });
  }

  private doctype(): boolean {
    const match = this.match(DOCTYPE);
    if (match !== null) this.tree.doctype(match[1], match[2] ?? match[3], match[4] ?? match[5]);
    return match !== null;
  }

  private markup(): void {
    const { chars, tree } = this;
    const next = chars.charAt(this.at + 1);
    if (/[A-Za-z]/.test(next)) return this.startTag();
    if (next === "/") return this.endTag();
    if (next === "?") return this.instruction();
    if (chars.startsWith("<!--", this.at)) return this.comment();
    if (next === "!" && this.doctype())
      return this.complain(CODE.structure, "Misplaced DOCTYPE declaration");
    this.at++;
    tree.space("<");
  }

  private comment(): void {
    const start = (this.at += 4);
    const end = /--!?>/g;
    if (this.match(end) === null) {
      this.at = this.chars.length;
      return this.complain(
        CODE.openComment,
        `Comment not terminated \n<!--${this.chars.slice(start, start + 50)}`,
      );
    }
    this.countLines();
    this.tree.add(
      newCharacters(
        TYPE.comment,
        this.tree.document,
        this.chars.slice(start, this.chars.lastIndexOf("--", this.at)),
      ),
    );
  }

  private instruction(): void {
    this.at += 2;
    const target = this.take(NAME);
    if (target === undefined) return this.complain(CODE.noName, "PI is not started correctly");
    const hasData = this.chars[this.at] !== ">";
    this.take(SPACE);
    const data = this.takeUntil(">");
    this.tree.add(newInstruction(this.tree.document, target, hasData ? data : undefined));
  }

  private startTag(): void {
    const { chars, tree } = this;
    this.at++;
    const name = this.take(NAME)!.toLowerCase();
    this.countLines();
    const isIgnored = tree.prepareFor(name);
    const attributes = new Map<string, string | undefined>();
    while (
      (this.take(SPACE),
      this.at < chars.length && chars[this.at] !== ">" && !chars.startsWith("/>", this.at))
    )
      this.attribute(attributes);
    const isSelfClosing = chars[this.at] === "/";
    this.countLines();
    if (!isIgnored) tree.open(name, attributes);
    if (!isIgnored) tree.finishStartTag(name, isSelfClosing || this.at === chars.length);
    if (this.at === chars.length)
      this.complain(CODE.noGreater, `Couldn't find end of Start Tag ${name}`);
    this.takeUntil(">");
  }

  private attribute(attributes: Map<string, string | undefined>): void {
    const name = this.take(NAME)?.toLowerCase();
    if (name === undefined) {
      this.complain(CODE.noName, "error parsing attribute name");
      return void this.take(BOGUS_ATTRIBUTE);
    }
    this.take(SPACE);
    const value = this.chars[this.at] === "=" ? this.attributeValue() : undefined;
    if (attributes.has(name)) this.complain(CODE.redefined, `Attribute ${name} redefined`);
    else attributes.set(name, value);
  }

  private attributeValue(): string {
    this.at++;
    this.take(SPACE);
    const quote = this.chars[this.at];
    const isQuoted = quote === '"' || quote === "'";
    const start = isQuoted ? ++this.at : this.at;
    const raw = isQuoted ? this.takeUntil(quote) : this.take(UNQUOTED)!;
    if (!raw.includes("&")) return raw;
    const after = this.at;
    let value = "";
    for (this.at = start; this.at < start + raw.length;)
      value += this.chars[this.at] === "&" ? this.reference() : this.chars[this.at++];
    this.at = after;
    return value;
  }

  private endTag(): void {
    this.at += 2;
    const name = this.take(NAME)?.toLowerCase();
    if (name === undefined) return;
    this.take(SPACE);
    if (this.chars[this.at] !== ">") this.complain(CODE.noGreater, "End tag : expected '>'");
    this.takeUntil(">");
    this.tree.close(name);
  }

  /** Without leave to recover, any end tag ends a script's text. */
  private script(name: string): void {
    const end = new RegExp(
      (this.source.options & OPTION.recover) === 0 ? "</[a-z]" : `</${name}`,
      "gi",
    );
    const start = this.at;
    this.at = this.match(end)?.index ?? this.chars.length;
    this.tree.script(this.chars.slice(start, this.at));
  }

  private text(): void {
    const { chars, tree } = this;
    const text = this.take(TEXT)!.replace(CONTROL, (control) => {
      if (control === "\0") return " ";
      this.complain(
        CODE.badCharacter,
        `Invalid char in CDATA 0x${control.charCodeAt(0).toString(16).toUpperCase()}`,
      );
      return "";
    });
    this.countLines();
    const isLayout =
      !/[^ \t\r\n]/.test(text) &&
      (this.at === chars.length || (chars[this.at] === "<" && tree.isLayout()));
    if (!isLayout) tree.text(text);
    else if ((this.source.options & OPTION.noBlanks) === 0) tree.space(text);
  }

  private reference(): string {
    const [whole, hex, decimal, name, semicolon] = this.match(REFERENCE)!;
    if (name !== undefined) {
      const code = semicolon === "" ? undefined : htmlEntities().get(name);
      if (semicolon === "") this.complain(CODE.noSemicolon, "htmlParseEntityRef: expecting ';'");
      return code === undefined ? whole : String.fromCodePoint(code);
    }
    if (hex === undefined && decimal === undefined) {
      this.at -= semicolon.length;
      this.complain(CODE.noName, "htmlParseEntityRef: no name");
      return "&";
    }
    if (semicolon === "") this.complain(CODE.noSemicolon, "htmlParseCharRef: missing semicolon");
    const code = hex === undefined ? Number(decimal) : parseInt(`0${hex}`, 16);
    const isAllowed =
      code < 32
        ? [9, 10, 13].includes(code)
        : code <= 0x10ffff && code >> 11 !== 0x1b && code >> 1 !== 0x7fff;
    if (!isAllowed)
      this.complain(CODE.badCharacter, `htmlParseCharRef: invalid xmlChar value ${code}`);
    return isAllowed ? String.fromCodePoint(code) : "";
  }
}

export function parseHtml(source: Source, log: ErrorLog): Pointer {
  const [chars, encoding] = decodeHtml(source);
  const document = newDocument();
  xml.set(document, NODE.type, TYPE.htmlDocument);
  xml.set(document, DOCUMENT.standalone, 1);
  setStringField(document, DOCUMENT.version, undefined);
  setStringField(document, DOCUMENT.encoding, encoding);
  holdNode(document);
  try {
    new HtmlParser(chars, document, source, log).parse();
  } finally {
    releaseNode(document);
  }
  noteGrowth(chars.length >> 5);
  return document;
}
