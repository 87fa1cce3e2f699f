import {
  callCode,
  findMethod,
  method,
  Referent,
  release,
  releaseLater,
  retain,
  SCALAR,
  type Scalar,
  truthy,
  type Value,
  VirtualHash,
} from "../core/index.ts";
import { callTied } from "./calls.ts";
import { tiedElement } from "./element.ts";

const FETCH = /* @__PURE__ */ method("FETCH");
const STORE = /* @__PURE__ */ method("STORE");
const EXISTS = /* @__PURE__ */ method("EXISTS");
const DELETE = /* @__PURE__ */ method("DELETE");
const CLEAR = /* @__PURE__ */ method("CLEAR");
const FIRSTKEY = /* @__PURE__ */ method("FIRSTKEY");
const NEXTKEY = /* @__PURE__ */ method("NEXTKEY");

/** Never constructed: a hash becomes one by a change of prototype. */
export class TiedHash extends VirtualHash {
  declare object: Value;
  /** The key that `each` gave last. */
  declare private lastKey: Value;
  /** Set on a field hash, whose keys become addresses before the object sees them. */
  declare translateKey?: (key: Value, isStored: boolean) => Value;

  private keyFor(key: Value, isStored: boolean = false): Value {
    return this.translateKey === undefined ? key : this.translateKey(key, isStored);
  }

  override releaseContents(): void {
    this.resetIterator();
    release(this.object);
    super.releaseContents();
  }

  get(key: Value): Value {
    return callTied(FETCH, [this.object, this.keyFor(key)], SCALAR);
  }

  set<T extends Value>(key: Value, value: T): T {
    callTied(STORE, [this.object, this.keyFor(key, true), value], SCALAR);
    return value;
  }

  override cell(key: Value): Scalar {
    return tiedElement(this, key);
  }

  exists(key: Value): boolean {
    return truthy(callTied(EXISTS, [this.object, this.keyFor(key)], SCALAR));
  }

  delete(key: Value): Value {
    return callTied(DELETE, [this.object, this.keyFor(key)], SCALAR);
  }

  protected override clear(): void {
    this.resetIterator();
    callTied(CLEAR, [this.object], SCALAR);
  }

  override scalar(): Value {
    const { object } = this;
    const own = object instanceof Referent && object.stash && findMethod(object.stash, "SCALAR");
    if (own) return callCode(own, [object], SCALAR);
    if (this.lastKey !== undefined) return true;
    return callTied(FIRSTKEY, [object], SCALAR) === undefined ? 0 : true;
  }

  override resetIterator(): void {
    releaseLater(this.lastKey);
    this.lastKey = undefined;
  }

  override nextKey(): Value {
    const key =
      this.lastKey === undefined
        ? callTied(FIRSTKEY, [this.object], SCALAR)
        : callTied(NEXTKEY, [this.object, this.lastKey], SCALAR);
    this.resetIterator();
    retain(key);
    return (this.lastKey = key);
  }

  protected listKeys(): Value[] {
    this.resetIterator();
    const keys: Value[] = [];
    for (let key = this.nextKey(); key !== undefined; key = this.nextKey()) keys.push(key);
    return keys;
  }
}
