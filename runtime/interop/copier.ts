// Copies Perl's data for JavaScript, from a queue, so that deep nesting needs no deep stack.
import { Dual, PerlArray, type PerlHash, Referent, type Value } from "../core/index.ts";
import { stringToJs } from "./strings.ts";

export abstract class Copier {
  protected readonly copies = new Map<PerlArray | PerlHash, object>();

  convertAll(values: readonly Value[]): unknown[] {
    const converted = values.map((value) => this.convert(value));
    for (const [original, copy] of this.copies) {
      if (original instanceof PerlArray) {
        for (const item of original.values()) (copy as unknown[]).push(this.convert(item));
        continue;
      }
      // Defined rather than assigned, so that a key such as `__proto__` stays a key.
      for (const key of original.keys()) {
        const value = this.convert(original.get(key));
        const property = { value, enumerable: true, writable: true, configurable: true };
        Object.defineProperty(copy, stringToJs(key), property);
      }
    }
    return converted;
  }

  protected convert(value: Value): unknown {
    if (value === undefined) return null;
    if (typeof value === "bigint")
      return Number.isSafeInteger(Number(value)) ? Number(value) : value;
    if (typeof value !== "object") return value;
    if (value instanceof Referent) return this.convertReferent(value);
    return stringToJs(value instanceof Dual ? value.string : value);
  }

  protected abstract convertReferent(referent: Referent): unknown;

  /** The copy is empty until `convertAll` reaches it. */
  copyOf(container: PerlArray | PerlHash): object {
    if (!this.copies.has(container))
      this.copies.set(container, container instanceof PerlArray ? [] : {});
    return this.copies.get(container)!;
  }
}
