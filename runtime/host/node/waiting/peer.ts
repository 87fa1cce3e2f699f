// What two threads say to each other. They take turns: a request gets one reply, and the requests
// that are made meanwhile nest like calls. Data is copied. Any other object stays where it is, and
// crosses as a number, for which the other thread makes a proxy.
import { isBytes, isPlainObject, PERL_CLASS, PERL_ERROR, remoteOf, SHARE } from "../../marks.ts";
import { Channel, type ChannelEnd } from "./channel.ts";

/** The first operand of a request is the object that it is about. */
export type Operation =
  | ("apply" | "construct" | "get" | "set" | "has" | "delete" | "keys" | "wait")
  | ("call" | "callList" | "string" | "number" | "snapshot")
  | ("return" | "throw" | "exit");

/** `released` has pairs: an object's number, and how often the sender had been given it. */
export type Packet = [operation: Operation, operands: unknown[], released?: number[]];

export interface Description {
  id: number;
  isFunction: boolean;
  perlClass?: string;
}

export interface ErrorCopy {
  name: string;
  message: string;
  stack: string;
  /** What Perl died with, for a PerlError. */
  value?: [unknown];
}

/** What stands for an object in a packet. It is a Map, as no real Map is ever copied. */
type Placeholder = Map<"sent" | "returned", unknown>;

/** The number of the object that each side offers from the start. */
export const ROOT = 0;

/** Makes even plain data cross by reference. */
export class ByReference {
  constructor(readonly value: unknown) {}
}

type Container = Record<string, unknown>;
type Counter = (change: 1 | -1) => void;

function isPrimitive(value: unknown): boolean {
  if (typeof value === "object") return value === null;
  return typeof value !== "function" && typeof value !== "symbol";
}

function countShare(object: object, change: 1 | -1): void {
  remoteOf(object)?.hold(change);
  (object as { [SHARE]?: Counter })[SHARE]?.(change);
}

export abstract class Peer {
  protected readonly channel: Channel<Packet>;
  /** The numbers of the other thread's objects, by their proxies. */
  protected readonly proxyIds = new WeakMap<object, number>();
  /** What the next packet is to release. */
  protected released: number[] = [];
  private readonly offered = new Map<number, { object: object; count: number }>();
  private readonly offeredIds = new Map<object, number>();
  private lastId = ROOT;

  constructor(end: ChannelEnd, root: object) {
    this.channel = new Channel(end);
    this.offered.set(ROOT, { object: root, count: Infinity });
  }

  /** The one proxy for an object. Called each time that the object arrives. */
  protected abstract proxyFor(description: Description): object;

  protected reviveError({ name, message, stack, value }: ErrorCopy): Error {
    const kinds: Record<string, ErrorConstructor> = { TypeError, RangeError, SyntaxError };
    const error = Object.assign(new (kinds[name] ?? Error)(message), { name, stack });
    return value ? Object.assign(error, { value: value[0], [PERL_ERROR]: true }) : error;
  }

  /** Whether an exception is to cross as a copy, rather than as a proxy. */
  protected copiesError(error: object): boolean {
    return PERL_ERROR in error;
  }

  protected send(operation: Operation, operands: unknown[]): void {
    const packet: Packet = [
      operation,
      operands.every(isPrimitive) ? operands : this.pack(operands),
    ];
    if (this.released.length > 0) packet.push(this.released);
    this.channel.send(packet);
    if (packet.length > 2) this.released = [];
  }

  protected sendResult(result: unknown): void {
    try {
      this.send("return", [result]);
    } catch (error) {
      this.sendError(error);
    }
  }

  protected sendError(error: unknown): void {
    if (Object(error) !== error || !this.copiesError(error as object))
      return this.send("throw", [typeof error === "symbol" ? String(error) : error]);
    const { name, message, stack } = error as Error;
    const value =
      PERL_ERROR in (error as object) ? [Reflect.get(error as object, "value")] : undefined;
    this.send("throw", [{ name, message, stack, value }, true]);
  }

  /** The exception in the operands of a `throw`. */
  protected thrownIn([error, isCopy]: unknown[]): unknown {
    return isCopy ? this.reviveError(error as ErrorCopy) : error;
  }

  /** Gives the packet's operands, with objects in the places of their numbers. */
  protected open([, operands, released]: Packet): unknown[] {
    if (!operands.every(isPrimitive)) this.unpack(operands);
    for (let at = 0; released !== undefined && at < released.length; at += 2)
      this.withdraw(released[at], released[at + 1]);
    return operands;
  }

  /** An object of this thread, by its number. */
  protected objectAt(id: unknown): object {
    const offer = this.offered.get(id as number);
    if (offer === undefined) throw new TypeError("This object has been released");
    return offer.object;
  }

  /** Does what a proxy's trap has asked for. */
  protected reflect(operation: Operation, [id, ...rest]: unknown[]): unknown {
    const target = this.objectAt(id) as (...args: unknown[]) => unknown;
    const key = rest[0] as string;
    switch (operation) {
      case "apply":
        return Reflect.apply(target, rest[0], rest.slice(1));
      case "construct":
        return new ByReference(Reflect.construct(target, rest));
      case "get":
        return Reflect.get(target, key);
      case "set":
        return Reflect.set(target, key, rest[1]);
      case "has":
        return key in target;
      case "delete":
        return Reflect.deleteProperty(target, key);
      case "keys":
        return Object.keys(target);
      default:
        throw new Error(
          "Perl cannot wait in a sub that JavaScript has called: return the promise, or use its `then`",
        );
    }
  }

  protected offer(object: object): Description {
    let id = this.offeredIds.get(object);
    if (id === undefined) {
      this.offeredIds.set(object, (id = ++this.lastId));
      this.offered.set(id, { object, count: 0 });
      countShare(object, 1);
    }
    this.offered.get(id)!.count++;
    const perlClass = (object as { [PERL_CLASS]?: string })[PERL_CLASS];
    return {
      id,
      isFunction: typeof object === "function",
      perlClass: typeof perlClass === "string" ? perlClass : undefined,
    };
  }

  /** The counts keep an object that was sent again while its release was on the way. */
  private withdraw(id: number, count: number): void {
    const offer = this.offered.get(id)!;
    if ((offer.count -= count) > 0) return;
    this.offered.delete(id);
    this.offeredIds.delete(offer.object);
    countShare(offer.object, -1);
  }

  private placeholderFor(object: object): Placeholder {
    const id = this.proxyIds.get(object);
    const placeholder: Placeholder = new Map();
    return id === undefined
      ? placeholder.set("sent", this.offer(object))
      : placeholder.set("returned", id);
  }

  /** Containers are filled from a queue, which keeps cycles and sharing. */
  private pack(operands: unknown[]): unknown[] {
    const copies = new Map<object, object>();
    const convert = (value: unknown): unknown => {
      if (typeof value === "symbol") throw new TypeError("A symbol cannot be passed to Perl");
      if (isPrimitive(value)) return value;
      if (value instanceof ByReference)
        return isPrimitive(value.value) ? value.value : this.placeholderFor(value.value as object);
      const object = value as object;
      // A view would take all of its buffer along.
      if (isBytes(object))
        return object.length === object.buffer.byteLength ? object : new Uint8Array(object);
      const isArray = Array.isArray(object);
      if (!isArray && (typeof object === "function" || !isPlainObject(object)))
        return this.placeholderFor(object);
      if (!copies.has(object)) copies.set(object, isArray ? [] : Object.create(null));
      return copies.get(object);
    };
    const packed = convert(operands) as unknown[];
    for (const [original, copy] of copies) {
      if (Array.isArray(copy)) for (const item of original as unknown[]) copy.push(convert(item));
      else
        for (const [key, item] of Object.entries(original))
          (copy as Container)[key] = convert(item);
    }
    return packed;
  }

  private unpack(operands: unknown[]): void {
    const containers = new Set<object>([operands]);
    for (const container of containers as Set<Container>) {
      for (const key of Array.isArray(container) ? container.keys() : Object.keys(container)) {
        const value = container[key];
        if (isPrimitive(value) || ArrayBuffer.isView(value)) continue;
        // `instanceof` would fail under a test runner that has a realm of its own.
        if (!(Symbol.toStringTag in (value as object))) containers.add(value as object);
        else container[key] = this.resolve(value as Placeholder);
      }
    }
  }

  private resolve(placeholder: Placeholder): object {
    const description = placeholder.get("sent") as Description | undefined;
    return description ? this.proxyFor(description) : this.objectAt(placeholder.get("returned"));
  }
}
