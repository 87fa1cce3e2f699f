// XML::LibXML::Reader's cursor. The build has no streaming reader, so this walks a whole document.
import { release, type Value } from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import { ErrorLog } from "./errors.ts";
import { holdNode, releaseNode } from "./handles.ts";
import { INPUT, lazyCallback, OPTION, PARSER, TYPE, xml } from "./library.ts";
import {
  attributesOf,
  declarationsOf,
  firstChildOf,
  isElement,
  nextOf,
  parentOf,
  typeOf,
} from "./nodes.ts";
import { processIncludes } from "./parser-methods.ts";
import { parseDocument, type Source } from "./parser.ts";
import type { Pattern } from "./patterns.ts";
import { SAX } from "./sax.ts";
import { schemas, validate } from "./schemas.ts";

export const MODE = { initial: 0, interactive: 1, error: 2, finished: 3, closed: 4 } as const;
const SLASH = 0x2f;

/** The reader whose document is being parsed, and the library's own handler for an end tag. */
let parsing: [Reader, (...args: number[]) => number];

/** The tree does not tell `<a></a>` from `<a/>`, but a reader does. */
const endTagWatcher = /* @__PURE__ */ lazyCallback((parser, name, prefix, uri) => {
  const [reader, original] = parsing;
  const element = xml.get(parser, PARSER.node);
  const cursor = xml.get(xml.get(parser, PARSER.input), INPUT.cursor);
  if (element !== 0 && firstChildOf(element) === 0 && xml.bytes[cursor - 2] !== SLASH)
    reader.withEndTag.add(element);
  original(parser, name, prefix, uri);
});

export class Reader {
  mode: number = MODE.initial;
  /** 0 before the start and after the end. */
  node: Pointer = 0;
  isAtEndTag = false;
  depth = 0;
  /** The attribute or declaration that it has moved to, and whether it has gone on to that one's value. */
  attribute: Pointer = 0;
  isAtValue = false;
  /** The object of the schema to validate against. */
  schema: Value;
  lineCount: number | undefined;
  isValid = false;
  readonly withEndTag = new Set<Pointer>();
  /** The nodes and patterns that the program has asked to keep. */
  readonly preserved = new Set<Pointer>();
  readonly preservedPatterns: Pattern[] = [];

  /** It has either a source, which is parsed at the first step, or else a document. */
  constructor(
    readonly source: Source | undefined,
    public document: Pointer = 0,
  ) {
    if (document !== 0) holdNode(document);
  }

  get current(): Pointer {
    return this.attribute || this.node;
  }

  get isEmptyElement(): boolean {
    const { node } = this;
    return (
      this.attribute === 0 &&
      !this.isAtEndTag &&
      isElement(node) &&
      firstChildOf(node) === 0 &&
      !this.withEndTag.has(node)
    );
  }

  /** Declarations come first. */
  attributes(): Pointer[] {
    return this.node === 0 ? [] : [...declarationsOf(this.node), ...attributesOf(this.node)];
  }

  moveTo(attribute: Pointer | undefined): number {
    if (attribute === undefined) return 0;
    this.attribute = attribute;
    this.isAtValue = false;
    return 1;
  }

  /** Gives 1, or 0 at the end, or -1 after an error. With `skips`, it leaves out what is inside an element. */
  read(skips: boolean = false): number {
    this.moveTo(0);
    if (this.mode === MODE.initial) return this.begin();
    if (this.mode !== MODE.interactive) return this.mode === MODE.error ? -1 : 0;
    const { node } = this;
    if (isElement(node) && !skips && !this.isAtEndTag) {
      if (firstChildOf(node) !== 0) return (this.depth++, this.enter(firstChildOf(node), node));
      if (this.withEndTag.has(node)) return Number((this.isAtEndTag = true));
    }
    return this.enter(nextOf(node), parentOf(node));
  }

  dispose(): void {
    releaseNode(this.document);
    release(this.schema);
    this.schema = undefined;
    this.document = this.node = this.attribute = 0;
  }

  /** Goes to a child of `parent`, or if there is none, to the parent's end. */
  private enter(node: Pointer, parent: Pointer): number {
    while (node !== 0 && typeOf(node) >= TYPE.includeStart) node = nextOf(node);
    this.isAtEndTag = node === 0;
    this.node = node || parent;
    if (node !== 0) return 1;
    if (parent !== this.document) return (this.depth--, 1);
    this.node = 0;
    this.mode = MODE.finished;
    return 0;
  }

  private begin(): number {
    const log = new ErrorLog();
    this.mode = MODE.error;
    if (this.source !== undefined) this.parse(this.source, log);
    if (this.document === 0) return (log.report(), -1);
    if (this.schema !== undefined) validate(schemas.find(this.schema)!, this.document, log);
    this.isValid =
      log.isEmpty &&
      (this.schema !== undefined || ((this.source?.options ?? 0) & OPTION.validate) !== 0);
    this.mode = MODE.interactive;
    const status = this.enter(firstChildOf(this.document), this.document);
    log.report();
    return status;
  }

  private parse(source: Source, log: ErrorLog): void {
    const outer = parsing;
    const prepare = (parser: Pointer): void => {
      const handlers = xml.get(parser, PARSER.handlers);
      parsing = [this, xml.functionAt(xml.get(handlers, SAX.endElement * 4))];
      xml.set(handlers, SAX.endElement * 4, endTagWatcher());
    };
    try {
      this.document = parseDocument({ ...source, prepare }, log);
    } finally {
      parsing = outer;
    }
    if (this.document === 0) return;
    holdNode(this.document);
    if (source.options & OPTION.include) processIncludes(this.document, source.options, log);
  }
}
