// Long lists of names and constants, written compactly.
import type { Value } from "../core/index.ts";

/** A constant that is undefined can be imported, but dies when used. */
export type Constants = Record<string, Value>;

export function words(...lists: string[]): string[] {
  return lists
    .join(" ")
    .split(/\s+/)
    .filter((word) => word !== "");
}

/** Like a C enum: each name is one more than the last, unless it is followed by `=VALUE`. */
export function enumerate(prefix: string, list: string): Constants {
  let next = 0;
  return Object.fromEntries(
    words(list).map((entry) => {
      const [name, value] = entry.split("=");
      if (value !== undefined) next = Number(value);
      return [prefix + name, next++];
    }),
  );
}
