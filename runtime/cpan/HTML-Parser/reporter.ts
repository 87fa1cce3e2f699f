// Takes events from the tokenizer to the program's handlers, through the filters that it has set.
import {
  callMethodNamed,
  callRef,
  evalError,
  freeTemporaries,
  globNamed,
  newArray,
  PerlArray,
  Referent,
  release,
  retain,
  text,
  truthy,
  type Value,
  VOID,
} from "../../core/index.ts";
import { type Argspec, type Event, nameAt, type Surroundings } from "./argspec.ts";
import { defaultOptions, type EventName, EVENTS } from "./options.ts";

export interface Handler {
  /** A sub, a name, or an array that collects the events. */
  target: Value;
  argspec: Argspec;
}

export type TagList = "report_tags" | "ignore_tags" | "ignore_elements";

export class Reporter implements Surroundings {
  readonly options = defaultOptions();
  readonly entities = globNamed("HTML::Entities::entity2char").hash;
  readonly handlers = new Map<EventName, Handler>(
    EVENTS.map((name) => [
      name,
      { target: undefined, argspec: { names: [], arguments: [], isFlat: false } },
    ]),
  );
  readonly tagLists: Record<TagList, Set<string> | undefined> = {
    report_tags: undefined,
    ignore_tags: undefined,
    ignore_elements: undefined,
  };
  /** Every name that an argspec has had. */
  readonly wanted = new Set<string>();
  /** The Perl object, which is not counted: it owns this. */
  self: Value;
  booleanValue: [Value] | undefined;
  private skipped: { chars: string; isText: boolean } | undefined;
  private ignored: { name: string; depth: number } | undefined;
  /** Text that `unbroken_text` holds back. */
  private held: Event | undefined;

  setArgspec(handler: Handler, argspec: Argspec): void {
    handler.argspec = argspec;
    for (const name of argspec.names) this.wanted.add(name);
    if (this.wanted.has("skipped_text")) this.skipped ??= { chars: "", isText: false };
  }

  setTarget(handler: Handler, target: Value): void {
    const old = handler.target;
    retain((handler.target = target));
    release(old);
  }

  takeSkippedText(): Value {
    const { chars, isText } = this.skipped!;
    this.skipped = { chars: "", isText: false };
    return isText ? text(chars) : chars;
  }

  /** Whether an event of this kind would have no effect, and so need not be made. */
  isDeafTo(name: EventName): boolean {
    const isFiltering = this.ignored !== undefined || this.tagLists.ignore_elements !== undefined;
    return (
      name !== "none" && !isFiltering && this.skipped === undefined && this.find(name) === undefined
    );
  }

  report(event: Event): void {
    const handler =
      event.name === "none" || this.isFiltered(event) ? undefined : this.find(event.name);
    if (handler === undefined) return this.skip(event);
    if (typeof handler.target !== "object" && !truthy(handler.target)) return;
    if (event.name === "text" && this.options.unbroken_text) return this.holdBack(event);
    this.flush();
    this.deliver(event, handler);
  }

  skip(event: Event): void {
    if (this.skipped === undefined) return;
    if (event.name !== "text") this.flush();
    this.skipped.chars += event.source.slice(event.start, event.end);
    this.skipped.isText ||= event.isText;
  }

  /** Reports the text that has been held back. */
  flush(): void {
    const { held } = this;
    if (held === undefined) return;
    this.held = undefined;
    const handler = this.find("text");
    if (handler === undefined) this.skip(held);
    else if (truthy(handler.target)) this.deliver(held, handler);
  }

  endDocument(): void {
    this.ignored = undefined;
    this.flush();
  }

  private find(name: EventName): Handler | undefined {
    const own = this.handlers.get(name)!;
    const handler = own.target === undefined ? this.handlers.get("default")! : own;
    return handler.target === undefined ? undefined : handler;
  }

  private isFiltered(event: Event): boolean {
    const { report_tags: reported, ignore_tags: tags, ignore_elements: elements } = this.tagLists;
    if (!reported && !tags && !elements) return false;
    const { ignored } = this;
    if (event.name !== "start" && event.name !== "end") return ignored !== undefined;
    const name = nameAt(event, 0, this.options);
    if (ignored !== undefined) {
      if (name === ignored.name) ignored.depth += event.name === "start" ? 1 : -1;
      if (ignored.depth === 0) this.ignored = undefined;
      return true;
    }
    if (!elements?.has(name)) return tags?.has(name) === true || reported?.has(name) === false;
    if (event.name === "start") this.ignored = { name, depth: 1 };
    return true;
  }

  private holdBack(event: Event): void {
    if (this.held?.isCdata !== event.isCdata) this.flush();
    const { held } = this;
    if (held === undefined) return void (this.held = event);
    if (held.start > 0 || held.end < held.source.length)
      held.source = held.source.slice(held.start, held.end);
    held.source += event.source.slice(event.start, event.end);
    held.start = 0;
    held.end = held.source.length;
    held.length += event.length;
    held.isText ||= event.isText;
  }

  private deliver(event: Event, { target, argspec }: Handler): void {
    const list: Value[] = [];
    for (const argument of argspec.arguments) argument(event, this, list);
    if (target instanceof PerlArray) {
      if (argspec.isFlat) target.pushAll(list);
      else target.push(newArray(list));
    } else {
      const isMethod = !(target instanceof Referent) && argspec.names[0] === "self";
      if (isMethod) callMethodNamed(target, list, VOID);
      else callRef(target, list, VOID);
      // The C module calls each handler in an eval.
      evalError().set("");
    }
    freeTemporaries();
    if (this.skipped !== undefined) this.skipped.chars = "";
  }
}
