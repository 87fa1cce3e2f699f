// `mro::get_pkg_gen`. Nothing counts the changes to a package, so they are found by looking.
import { parentsOf, type Stash } from "../../core/index.ts";

interface Seen {
  /** Each sub and its body, then the parents. */
  readonly contents: unknown[];
  generation: number;
}

const lastSeen = /* @__PURE__ */ new WeakMap<Stash, Seen>();

/** Brings `contents` up to date in place, since object systems ask at every step. True if it changed. */
function update(contents: unknown[], stash: Stash): boolean {
  let length = 0;
  let hasChanged = false;
  function note(item: unknown): void {
    hasChanged ||= contents[length] !== item;
    contents[length++] = item;
  }
  for (const { code } of stash.globs.values()) {
    if (code === undefined) continue;
    note(code);
    note(code.body);
  }
  for (const parent of parentsOf(stash)) note(parent);
  hasChanged ||= contents.length !== length;
  contents.length = length;
  return hasChanged;
}

/** A number that has grown if the package's subs or `@ISA` have changed since it was last asked for. */
export function packageGeneration(stash: Stash | undefined): number {
  if (stash === undefined) return 0;
  if (stash.globs.size === 0) return 1;
  if (!lastSeen.has(stash)) lastSeen.set(stash, { contents: [undefined], generation: 1 });
  const seen = lastSeen.get(stash)!;
  if (update(seen.contents, stash)) seen.generation++;
  return seen.generation;
}

export function advanceGeneration(stash: Stash): void {
  const seen = lastSeen.get(stash);
  if (seen !== undefined) seen.generation++;
}
