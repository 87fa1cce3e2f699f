import {
  fail,
  failBeforeStart,
  integer,
  LIST,
  type Method,
  method,
  Referent,
  release,
  SCALAR,
  type Scalar,
  truthy,
  type Value,
  VirtualArray,
} from "../core/index.ts";
import { callTied } from "./calls.ts";
import type { Splicing } from "../ops/index.ts";
import { tiedElement } from "./element.ts";

const FETCH = /* @__PURE__ */ method("FETCH");
const STORE = /* @__PURE__ */ method("STORE");
const FETCHSIZE = /* @__PURE__ */ method("FETCHSIZE");
const STORESIZE = /* @__PURE__ */ method("STORESIZE");
const CLEAR = /* @__PURE__ */ method("CLEAR");
const EXTEND = /* @__PURE__ */ method("EXTEND");
const EXISTS = /* @__PURE__ */ method("EXISTS");
const DELETE = /* @__PURE__ */ method("DELETE");
const PUSH = /* @__PURE__ */ method("PUSH");
const POP = /* @__PURE__ */ method("POP");
const SHIFT = /* @__PURE__ */ method("SHIFT");
const UNSHIFT = /* @__PURE__ */ method("UNSHIFT");
const SPLICE = /* @__PURE__ */ method("SPLICE");

/** Never constructed: an array becomes one by a change of prototype. */
export class TiedArray extends VirtualArray implements Splicing {
  declare object: Value;

  private call(name: Method, ...args: Value[]): Value {
    return callTied(name, [this.object, ...args], SCALAR);
  }

  override releaseContents(): void {
    release(this.object);
    super.releaseContents();
  }

  get length(): number {
    const length = integer(this.call(FETCHSIZE));
    return length < 0 ? fail("FETCHSIZE returned a negative value") : length;
  }

  /** The index to pass on; undefined if it lies before the start. A class may ask for them raw. */
  private indexOf(subscript: Value): number | undefined {
    const index = integer(subscript, "array element");
    if (index >= 0) return index;
    const stash = this.object instanceof Referent ? this.object.stash : undefined;
    if (truthy(stash?.globs.get("NEGATIVE_INDICES")?.scalar.get())) return index;
    const offset = index + this.length;
    return offset < 0 ? undefined : offset;
  }

  private callAt(name: Method, subscript: Value): Value {
    const index = this.indexOf(subscript);
    return index === undefined ? undefined : callTied(name, [this.object, index], SCALAR);
  }

  get(index: Value): Value {
    return this.callAt(FETCH, index);
  }

  set<T extends Value>(index: Value, value: T): T {
    callTied(STORE, [this.object, this.indexOf(index) ?? failBeforeStart(index), value], SCALAR);
    return value;
  }

  override cell(index: Value): Scalar {
    return tiedElement(this, this.indexOf(index) ?? failBeforeStart(index));
  }

  override argument(index: Value): Scalar {
    return tiedElement(this, this.indexOf(index) ?? index);
  }

  override exists(index: Value): boolean {
    return truthy(this.callAt(EXISTS, index));
  }

  override delete(index: Value): Value {
    return this.callAt(DELETE, index);
  }

  /** Perl asks for the size only where the result is used, so that is left to the caller. */
  override pushAll(values: readonly Value[]): number {
    callTied(PUSH, [this.object, ...values], SCALAR);
    return 0;
  }

  override unshiftAll(values: readonly Value[]): number {
    callTied(UNSHIFT, [this.object, ...values], SCALAR);
    return 0;
  }

  override pop(): Value {
    return this.call(POP);
  }

  override shift(): Value {
    return this.call(SHIFT);
  }

  splice(args: Value[]): Value[] {
    return callTied(SPLICE, [this.object, ...args], LIST);
  }

  override replace(offset: number, count: number, values: readonly Value[]): Value[] {
    return this.splice([offset, count, ...values]);
  }

  override assign(values: Value[]): this {
    this.call(CLEAR);
    if (values.length > 0) this.call(EXTEND, values.length);
    values.forEach((value, index) => this.set(index, value));
    return this;
  }

  override undefine(): void {
    this.resize(0);
    this.call(CLEAR);
  }

  resize(length: number): void {
    this.call(STORESIZE, length);
  }
}
