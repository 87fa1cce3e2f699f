import { currentPackage, isVirtual, stashNamed, str, type Value } from "../core/index.ts";

/** Whether a list of letters and ranges, such as `a-cX`, has a name's first letter. */
function selects(letters: string, name: string): boolean {
  return [...letters.matchAll(/(.)(?:-(.))?/gs)].some(
    ([, from, to = from]) => name[0] >= from && name[0] <= to,
  );
}

/** `reset`: clears the current package's variables that start with some letters. */
export function reset(letters?: Value): number {
  for (const { name, slots } of stashNamed(currentPackage()).globs.values()) {
    if (!selects(str(letters), name)) continue;
    const { scalar, array, hash } = slots;
    if (!scalar.extras?.readOnly && scalar.extras?.magic === undefined) scalar.set(undefined);
    if (array !== undefined && !isVirtual(array)) array.assign([]);
    if (!name.endsWith("::")) hash?.assign([]);
  }
  return 1;
}
