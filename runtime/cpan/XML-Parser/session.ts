// The parse of one document: its Perl object and handlers, and the input that it is fed.
import {
  callMethodNamed,
  callRef,
  catchDie,
  charsOf,
  Dual,
  encodeUtf8,
  enterNested,
  evalError,
  fail,
  freeTemporaries,
  fromChars,
  GlobValue,
  hold,
  keep,
  leave,
  myScalar,
  type PerlArray,
  type PerlHash,
  Referent,
  release,
  retain,
  SCALAR,
  str,
  stringify,
  type Text,
  text,
  truthy,
  type Value,
  VOID,
} from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import { type Expat, PARSER, type Slot, SLOTS } from "./expat.ts";

export type HandlerName = Slot | "externalEntityEnd";

/** What a namespace is joined to a name by. */
export const SEPARATOR = "|";
const READ_SIZE = 32768;

/** The handlers that `skip_until` and `finish` turn off. */
const SUSPENDED: Slot[] = [
  "characters",
  "instruction",
  "comment",
  "cdataStart",
  "cdataEnd",
  "unparsed",
  "notation",
  "externalEntity",
];

/** C is given the bytes of a string, and so UTF-8 if it has characters. */
export function bytesOf(value: Value): string {
  const string = stringify(value, "subroutine entry");
  return typeof string === "string" ? string : encodeUtf8(string.chars);
}

/** A name in a namespace is a string that is also the number of its namespace. */
export function qualifiedName(name: Text, numbers: PerlHash, namespaces: PerlArray): Value {
  const at = name.chars.indexOf(SEPARATOR);
  if (at <= 0) return name;
  const namespace = name.chars.slice(0, at);
  let number = numbers.get(encodeUtf8(namespace));
  if (number === undefined) {
    number = numbers.set(encodeUtf8(namespace), namespaces.length);
    namespaces.push(text(namespace));
  }
  return new Dual(Number(number), text(name.chars.slice(at + 1)));
}

export class Session {
  readonly handlers = Object.fromEntries(
    Object.keys(SLOTS).map((slot) => [slot, undefined]),
  ) as Partial<Record<HandlerName, Value>>;
  /** The number of each open element, in the order of their start tags. */
  readonly openElements = [0];
  private elementCount = 0;
  private skipsUntil = 0;
  private ownsSelf = true;
  private readonly expands: boolean;
  private readonly context: PerlArray;
  private readonly namespaces:
    [prefixes: PerlArray, numbers: PerlHash, list: PerlArray] | undefined;

  /** `parser` is that of the entity that is being read. */
  constructor(
    private readonly expat: Expat,
    private readonly callbacks: Record<Slot, Pointer>,
    readonly self: PerlHash,
    public parser: Pointer,
    hasNamespaces: boolean,
  ) {
    const field = <T extends Referent>(name: string): T => {
      const value = self.get(name);
      return value instanceof Referent
        ? (value as T)
        : fail(`XML::Parser instance missing ${name}`);
    };
    this.expands = !truthy(self.get("NoExpand"));
    this.context = field("Context");
    if (hasNamespaces)
      this.namespaces = [field("New_Prefixes"), field("Namespace_Table"), field("Namespace_List")];
    this.connect(["start", "end", "unknownEncoding"], true);
    this.connect(["namespaceStart", "namespaceEnd"], hasNamespaces);
    retain(self);
  }

  /** The object and its parser own each other until this is called. */
  releaseSelf(): void {
    if (this.ownsSelf) release(keep(this.self));
    this.ownsSelf = false;
  }

  releaseHandlers(): void {
    Object.values(this.handlers).forEach(release);
  }

  /** Gives the old one. */
  setHandler(name: HandlerName, handler: Value): Value {
    const old = keep(this.handlers[name]);
    retain((this.handlers[name] = handler));
    release(old);
    if (name === "default")
      this.expat.set(this.parser, PARSER.expandsEntities, Number(this.expands));
    if (name !== "start" && name !== "end" && name !== "externalEntityEnd")
      this.connect([name], truthy(handler));
    return old;
  }

  skipUntil(element: number): void {
    if (element <= this.elementCount) return;
    this.skipsUntil = element;
    this.connect(SUSPENDED, false);
  }

  ignoreRest(): void {
    this.connect(
      [...SUSPENDED, "start", "end", "namespaceStart", "namespaceEnd", "unknownEncoding"],
      false,
    );
  }

  /** The first of `args` is the object. */
  report(name: HandlerName, args: Value[]): void {
    const handler = this.handlers[name];
    if (typeof handler === "object" || truthy(handler)) callRef(handler, args, VOID);
    freeTemporaries();
  }

  startElement(name: Pointer, attributes: Pointer): void {
    const { expat } = this;
    this.openElements.push(++this.elementCount);
    if (this.skipsUntil !== 0 && this.elementCount >= this.skipsUntil) {
      this.skipsUntil = 0;
      this.connect(
        SUSPENDED.filter((slot) => truthy(this.handlers[slot])),
        true,
      );
    }
    const element = this.nameAt(name);
    if (this.skipsUntil === 0 && this.handlers.start !== undefined) {
      const args = [this.self, element];
      for (let at = attributes; expat.get(at, 0) !== 0; at += 8)
        args.push(this.nameAt(expat.get(at, 0)), expat.text(expat.get(at, 4)));
      this.report("start", args);
    }
    this.context.push(element);
    this.namespaces?.[0].assign([]);
  }

  endElement(): void {
    const element = this.context.pop();
    if (this.skipsUntil === 0) this.report("end", [this.self, element]);
    this.openElements.pop();
  }

  /** Gives whether the input is well-formed so far. If not, the object has the message. */
  parse(bytes: string, isLast: boolean): boolean {
    return this.feed(bytes, isLast) || this.noteError();
  }

  /** With a delimiter, the handle's next record is the whole document. */
  parseStream(handle: Value, delimiter: string | undefined): boolean {
    if (delimiter !== undefined) {
      const record = bytesOf(callMethodNamed("getline", [handle], SCALAR) ?? "");
      const isDelimited = record.length > delimiter.length + 1 && record.endsWith(`${delimiter}\n`);
      return (
        record === "" ||
        this.parse(isDelimited ? record.slice(0, -delimiter.length - 1) : record, true)
      );
    }
    for (const buffer = myScalar(); ;) {
      if (callMethodNamed("read", [handle, buffer, READ_SIZE], SCALAR) === undefined)
        fail("read error");
      const bytes = bytesOf(buffer.get() ?? "");
      if (!this.parse(bytes, bytes === "")) return false;
      if (bytes === "") return true;
    }
  }

  /** Nothing is read but what the ExternEnt handler gives: a string or a handle. */
  externalEntity(context: Pointer, args: Value[]): boolean {
    const { expat, parser: outer } = this;
    const scope = enterNested();
    const source = hold(callRef(this.handlers.externalEntity, args, SCALAR));
    let isParsed = false;
    if (source === undefined) {
      this.noteError("Handler couldn't resolve external entity");
    } else {
      const inner = expat.call.XML_ExternalEntityParserCreate(outer, context, 0);
      expat.call.XML_SetBase(inner, expat.call.XML_GetBase(outer));
      this.self.set("Parser", (this.parser = inner));
      const death = catchDie(() => void (isParsed = this.parseEntity(source)));
      evalError().set(death?.value ?? "");
      this.self.set("Parser", (this.parser = outer));
      expat.call.XML_ParserFree(inner);
      const message = death && str(death.value);
      this.report("externalEntityEnd", [this.self]);
      if (message !== undefined) this.noteError(message);
      if (message !== undefined) this.noteError("Handler couldn't resolve external entity");
    }
    freeTemporaries();
    leave(scope);
    return isParsed;
  }

  private parseEntity(source: Value): boolean {
    if (source instanceof GlobValue) return this.parseStream(source.glob, undefined);
    if (source instanceof Referent) return this.parseStream(source, undefined);
    return this.feed(bytesOf(source), true);
  }

  private connect(slots: readonly Slot[], isOn: boolean): void {
    for (const slot of slots)
      this.expat.set(this.parser, SLOTS[slot], isOn ? this.callbacks[slot] : 0);
  }

  private nameAt(pointer: Pointer): Value {
    const { namespaces } = this;
    const name = this.expat.text(pointer);
    return namespaces === undefined ? name : qualifiedName(name, namespaces[1], namespaces[2]);
  }

  private feed(bytes: string, isLast: boolean): boolean {
    const { expat } = this;
    // A handler may drop the last reference to the object, whose destructor frees the parser.
    keep(this.self);
    const scope = enterNested();
    const input = expat.newBytes(bytes);
    try {
      const status = expat.guarded(() =>
        expat.call.XML_Parse(this.parser, input, bytes.length, Number(isLast)),
      );
      leave(scope);
      return status !== 0;
    } finally {
      expat.free(input);
    }
  }

  private noteError(reason?: string): false {
    const { expat, parser, self } = this;
    const { call } = expat;
    const earlier = self.get("ErrorMessage");
    if (earlier === undefined) return false;
    const lines = reason === undefined ? self.get("ErrorContext") : undefined;
    const place = `line ${call.XML_GetCurrentLineNumber(parser)}, column ${call.XML_GetCurrentColumnNumber(parser)}`;
    let message = `${str(earlier)}\n${reason ?? expat.string(call.XML_ErrorString(call.XML_GetErrorCode(parser)))}`;
    message += ` at ${place}, byte ${call.XML_GetCurrentByteIndex(parser)}`;
    if (lines !== undefined)
      message += `:\n${charsOf(stringify(callMethodNamed("position_in_context", [self, lines], SCALAR) ?? ""))}`;
    self.set("ErrorMessage", fromChars(message));
    return false;
  }
}
