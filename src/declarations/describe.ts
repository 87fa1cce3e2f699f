// Declarations from a build's interpreter. Load this file through the build's Loader.
import { findStash, mainStash, type Stash, str } from "../../runtime/core/index.ts";
import { Catalog, type SourceUnit } from "./catalog.ts";
import { moduleDeclarations } from "./module.ts";

function parentsOf(name: string): string[] {
  const parents = findStash(name)?.globs.get("ISA")?.slots.array?.values() ?? [];
  return parents.map((parent) => str(parent));
}

function overloadsOperators(stash: Stash | undefined): boolean {
  return ["(+", "(*", "(."].some(
    (name) => stash?.globs.get(name)?.code?.traits.native === undefined && stash?.globs.has(name),
  );
}

export function describePackage(
  sources: readonly SourceUnit[],
  packageName: string,
  subs: readonly string[],
): string {
  const stashes = new Set([mainStash()]);
  for (const stash of stashes)
    for (const name of stash.globs.keys()) {
      const inner = name.endsWith("::")
        ? findStash(`${stash.name}::${name.slice(0, -2)}`)
        : undefined;
      if (inner !== undefined) stashes.add(inner);
    }
  const hasOverloads = [...stashes].some(overloadsOperators);
  return moduleDeclarations(new Catalog(sources, parentsOf), packageName, subs, hasOverloads);
}
