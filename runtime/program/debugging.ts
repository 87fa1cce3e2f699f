// How Perl's values read in a console or a debugger. Looking at one runs no Perl code, and changes nothing.
import { PerlArray } from "../core/array.ts";
import { Code } from "../core/code.ts";
import { Counted, Referent } from "../core/counted.ts";
import { Glob, GlobValue } from "../core/glob.ts";
import { PerlHash } from "../core/hash.ts";
import { Scalar, ScalarRef } from "../core/scalar.ts";
import { Text } from "../core/text.ts";
import { Dual, type Slot, VString } from "../core/values.ts";

const MOST_ITEMS = 50;
const MOST_DEPTH = 3;

function listed<T>(items: T[], depth: number, show: (item: T, depth: number) => string): string {
  const shown = items.slice(0, depth < MOST_DEPTH ? MOST_ITEMS : 0);
  const texts = shown.map((item) => show(item, depth + 1));
  return [...texts, ...(shown.length < items.length ? ["..."] : [])].join(", ");
}

function contents(referent: Referent, depth: number): string {
  if (referent instanceof ScalarRef) return `\\${listed([referent.cell], depth, describe)}`;
  if (referent instanceof Code) return `\\&${referent.fullName}`;
  if (referent instanceof Glob) return `\\*${referent.fullName}`;
  // A subclass may be tied, and would run code to give its contents.
  if (referent.constructor === PerlArray) {
    const { items, start } = referent as PerlArray;
    return `[${listed(Array.from(items.slice(start, start + MOST_ITEMS + 1)), depth, describe)}]`;
  }
  if (referent.constructor !== PerlHash) return `${referent.kind()}(...)`;
  const { list } = referent as PerlHash;
  const places = [...list.keys()].filter((at) => at % 2 === 0 && list[at] !== undefined);
  const pair = (at: number, inner: number): string =>
    `${describe(list[at], inner).replace(/^"(\w+)"$/, "$1")} => ${describe(list[at + 1], inner)}`;
  return `{${listed(places, depth, pair)}}`;
}

/** A value as Perl source, such as `bless({name => "tea", sizes => [1, 2]}, "Item")`. */
export function describe(value: Slot | null, depth: number = 0): string {
  if (value instanceof Scalar)
    return value.extras?.magic === undefined ? describe(value.raw, depth) : "(tied or special)";
  if (value instanceof Referent) {
    const text = contents(value, depth);
    return value.stash === undefined ? text : `bless(${text}, "${value.stash.name}")`;
  }
  if (value instanceof GlobValue) return `*${value.glob.fullName}`;
  if (value instanceof VString) return value.literal;
  if (value instanceof Dual) return describe(value.string);
  if (value instanceof Text) return JSON.stringify(value.chars);
  return typeof value === "string" ? JSON.stringify(value) : String(value ?? "undef");
}

/** Node's console asks by the first symbol, and VS Code by the second. DevTools lists `perl`. */
export function showValuesToDebuggers(): void {
  function show(this: Slot): string {
    return describe(this);
  }
  for (const { prototype } of [Counted, Referent, Scalar])
    Object.defineProperties(prototype, {
      [Symbol.for("nodejs.util.inspect.custom")]: { value: show, configurable: true },
      [Symbol.for("debug.description")]: { value: show, configurable: true },
      perl: { get: show, configurable: true },
    });
}
