// The bookmarks of a unit's subs, as text for the cache to keep.
import type { Variable } from "../parse/ast.ts";
import type { Bookmark, Bookmarks } from "../parse/bookmarks.ts";

export interface Outline extends Bookmarks {
  /** For each name, the offsets at which compile-time code deleted it. */
  deletions: Map<string, number[]>;
}

/** Many subs share each variable, so they name it by its place in one list. */
interface Encoded extends Omit<Bookmarks, "subs"> {
  subs: (Omit<Bookmark, "outer"> & { outer: number[] })[];
  variables: Variable[];
  deletions: [string, number[]][];
}

export function encodeOutline(outline: Outline): string {
  const places = new Map<Variable, number>();
  const placeOf = (variable: Variable): number => {
    if (!places.has(variable)) places.set(variable, places.size);
    return places.get(variable)!;
  };
  const encoded: Encoded = {
    ...outline,
    subs: outline.subs.map((sub) => ({ ...sub, outer: sub.outer.map(placeOf) })),
    variables: [...places.keys()],
    deletions: [...outline.deletions],
  };
  return JSON.stringify(encoded);
}

export function decodeOutline(text: string): Outline {
  const { subs, variables, deletions, handles, packages }: Encoded = JSON.parse(text);
  return {
    subs: subs.map((sub) => ({ ...sub, outer: sub.outer.map((place) => variables[place]) })),
    deletions: new Map(deletions),
    handles,
    packages,
  };
}
