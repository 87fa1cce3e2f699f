// Subs that are written in TypeScript.
import { defineSub, type Stash, stashNamed, type SubBody, type SubOptions } from "./index.ts";

/** A sub that writes to its arguments, or keeps aliases of them, sets `copiesArguments: false`. */
export type NativeSub = SubBody | (SubOptions & { readonly body: SubBody });

const NATIVE: SubOptions = { native: true, copiesArguments: true };

/** Adds subs to a package. Unlike `defineModule`, it brings no Exporter into a bundle. */
export function defineSubs(packageName: string, subs: Readonly<Record<string, NativeSub>>): Stash {
  const stash = stashNamed(packageName);
  for (const [name, sub] of Object.entries(subs)) {
    if (typeof sub === "function") defineSub(stash.glob(name), sub, NATIVE);
    else defineSub(stash.glob(name), sub.body, { ...NATIVE, ...sub });
  }
  return stash;
}
