// `%^H` as plain data. Compiled code cannot hold a reference, so it names one by its number: the
// steps of a unit make the same references in the same order each time that they run.
import { fromChars, type PerlHash, Referent, str, type Value } from "../core/index.ts";

export type HintData = Readonly<Record<string, string | number | null | undefined>>;

const TOKEN = /^REF\(#(\d+)\)$/;

export class HintReferences {
  /** Owned by the `%^H` that they were in. Once freed they stay readable, for string evals. */
  private readonly references: Referent[] = [];

  private dataFor(value: Value): string | number | null {
    if (value === undefined || typeof value === "number") return value ?? null;
    if (!(value instanceof Referent)) return str(value);
    if (!this.references.includes(value)) this.references.push(value);
    return `REF(#${this.references.indexOf(value)})`;
  }

  describeEntries(entries: [string, Value][]): Record<string, string | number | null> {
    return Object.fromEntries(entries.map(([key, value]) => [key, this.dataFor(value)]));
  }

  describe(hash: PerlHash): Record<string, string | number | null> {
    return this.describeEntries(hash.keys().map((key) => [str(key), hash.get(key)]));
  }

  resolve(data: HintData): Record<string, Value> {
    const valueFor = (value: HintData[string]): Value => {
      if (typeof value !== "string") return value ?? undefined;
      const token = TOKEN.exec(value);
      return token === null ? fromChars(value) : this.references[Number(token[1])];
    };
    return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, valueFor(value)]));
  }

  get count(): number {
    return this.references.length;
  }
}
