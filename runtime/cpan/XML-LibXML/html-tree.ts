// Builds a document from HTML's tags, and supplies those that are left out, as libxml2 2.9 does.
import type { Pointer } from "../../native/c-library.ts";
import { setAttribute, setInternalSubset } from "./editing.ts";
import {
  BLOCK,
  BOOLEAN_ATTRIBUTES,
  EMPTY,
  endsElement,
  FRAMES,
  HOLDS_TEXT,
  IN_HEAD,
  INLINE,
  NEEDS_END_TAG,
  rankOf,
} from "./html-rules.ts";
import { DOCUMENT, DTD, stringField, TYPE, xml } from "./library.ts";
import {
  firstChildOf,
  lastChildOf,
  link,
  localNameOf,
  newCharacters,
  newDtd,
  newElement,
  previousOf,
  setLine,
  typeOf,
} from "./nodes.ts";

export type Complain = (code: number, message: string) => void;

const [TAG_MISMATCH, BAD_STRUCTURE, UNKNOWN_TAG] = [76, 800, 801];

export class HtmlTree {
  line = 1;
  private readonly names: string[] = [];
  private readonly elements: Pointer[] = [];
  /** Text that has yet to become a node, and its line. */
  private pending = "";
  private pendingLine = 0;
  private hasHead = false;
  private hasBody = false;
  /** How many start tags of html, head and body have been ignored, whose end tags are to be too. */
  private ignored = 0;

  constructor(
    readonly document: Pointer,
    private readonly complain: Complain,
  ) {}

  get current(): string | undefined {
    return this.names.at(-1);
  }

  private get parent(): Pointer {
    return this.elements.at(-1) ?? this.document;
  }

  doctype(name: string, publicId?: string, systemId?: string): void {
    if (xml.get(this.document, DOCUMENT.internalSubset) !== 0) return;
    const dtd = newDtd(this.document, name, publicId, systemId);
    link(this.document, dtd, firstChildOf(this.document));
    setInternalSubset(this.document, dtd);
  }

  add(node: Pointer): void {
    this.flush();
    link(this.parent, node);
    if (typeOf(node) !== TYPE.cdata) setLine(node, this.line);
  }

  /** To be called before a start tag's attributes are read. Gives whether the tag is to be ignored. */
  prepareFor(name: string): boolean {
    this.makeRoomFor(name);
    const isMisplaced =
      (name === "html" && this.names.length > 0) ||
      (name === "head" && this.names.length !== 1) ||
      (name === "body" && this.names.includes("body"));
    if (!isMisplaced) return false;
    this.complain(BAD_STRUCTURE, `htmlParseStartTag: misplaced <${name}> tag`);
    this.ignored++;
    return true;
  }

  open(name: string, attributes?: Map<string, string | undefined>): void {
    this.flush();
    const element = newElement(this.document, name);
    const root = this.elements.length === 0 ? xml.call.xmlDocGetRootElement(this.document) : 0;
    // What follows the end of the document goes into its root.
    if (root === 0) link(this.parent, element);
    else link(root, element);
    setLine(element, this.line);
    for (const [key, value] of attributes ?? [])
      setAttribute(element, 0, key, value ?? (BOOLEAN_ATTRIBUTES.has(key) ? key : undefined));
    this.names.push(name);
    this.elements.push(element);
    this.hasHead ||= name === "head";
    this.hasBody ||= name === "body";
  }

  /** After `open`, for a tag that was written. */
  finishStartTag(name: string, isSelfClosing: boolean): void {
    if (!INLINE.has(name) && !BLOCK.has(name)) this.complain(UNKNOWN_TAG, `Tag ${name} invalid`);
    if (isSelfClosing || EMPTY.has(name)) this.pop();
  }

  close(name: string): void {
    if (this.ignored > 0 && (name === "html" || name === "head" || name === "body"))
      return void this.ignored--;
    if (name === this.current) return this.pop();
    const at = this.names.lastIndexOf(name);
    if (at < 0) return this.complain(TAG_MISMATCH, `Unexpected end tag : ${name}`);
    const mismatch = (): void =>
      this.complain(TAG_MISMATCH, `Opening and ending tag mismatch: ${name} and ${this.current}`);
    if (this.names.slice(at).some((open) => rankOf(open) > rankOf(name))) return mismatch();
    for (; this.names.length > at + 1; this.pop()) if (NEEDS_END_TAG.has(this.current!)) mismatch();
    this.pop();
  }

  text(chars: string): void {
    if (this.current === undefined || this.current === "head" || this.current === "html") {
      this.makeRoomFor("p");
      this.open("p");
    }
    this.space(chars);
  }

  /** Text that starts no paragraph. */
  space(chars: string): void {
    if (this.elements.length === 0) return;
    if (this.pending === "") this.pendingLine = this.line;
    this.pending += chars;
  }

  flush(): void {
    if (this.pending === "") return;
    const node = newCharacters(TYPE.text, this.document, this.pending);
    link(this.parent, node);
    setLine(node, this.pendingLine);
    this.pending = "";
  }

  script(chars: string): void {
    if (chars !== "") this.add(newCharacters(TYPE.cdata, this.document, chars));
  }

  /** Whether a space before a tag is only layout. */
  isLayout(): boolean {
    const { current } = this;
    if (current === undefined || current === "html" || current === "head") return true;
    const dtd = xml.get(this.document, DOCUMENT.internalSubset);
    if (
      current === "body" &&
      dtd !== 0 &&
      /^-\/\/W3C\/\/DTD HTML 4(?:\.01)?\/\/EN$/i.test(stringField(dtd, DTD.publicId) ?? "")
    )
      return true;
    if (this.pending !== "") return false;
    let last = lastChildOf(this.parent);
    while (last !== 0 && typeOf(last) === TYPE.comment) last = previousOf(last);
    if (last === 0) return !HOLDS_TEXT.has(current);
    return typeOf(last) !== TYPE.text && !HOLDS_TEXT.has(localNameOf(last) ?? "");
  }

  private pop(): void {
    this.flush();
    this.names.pop();
    this.elements.pop();
  }

  private makeRoomFor(name: string): void {
    while (this.current !== undefined && endsElement(name, this.current)) this.pop();
    if (name === "html") return;
    if (this.names.length === 0) this.open("html");
    if (name === "body" || name === "head") return;
    if (this.names.length === 1 && IN_HEAD.has(name)) {
      if (!this.hasHead && !this.hasBody) this.open("head");
    } else if (!this.hasBody && !FRAMES.has(name) && !this.names.includes("head")) {
      this.open("body");
    }
  }
}
