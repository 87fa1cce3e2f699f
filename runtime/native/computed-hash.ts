import { fail, keyOf, type Value, VirtualHash } from "../core/index.ts";

/** A read-only hash whose values are worked out when they are asked for. */
export class ComputedHash extends VirtualHash {
  private readonly names: () => readonly string[];
  private readonly lookUp: (key: string) => Value;
  private readonly refusal: string;

  constructor(
    names: () => readonly string[],
    lookUp: (key: string) => Value,
    refusal: string = "Modification of a read-only value attempted",
  ) {
    super();
    this.names = names;
    this.lookUp = lookUp;
    this.refusal = refusal;
  }

  get(key: Value): Value {
    return this.exists(key) ? this.lookUp(keyOf(key)) : undefined;
  }

  exists(key: Value): boolean {
    return this.names().includes(keyOf(key));
  }

  set(): never {
    return fail(this.refusal);
  }

  delete(): never {
    return this.set();
  }

  protected listKeys(): Value[] {
    return [...this.names()];
  }
}
