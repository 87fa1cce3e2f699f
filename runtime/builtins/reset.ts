import { currentPackage, isVirtual, stashNamed, str, type Value } from "../core/index.ts";
import { matchedOnce } from "../language/stateful.ts";

/** Whether a list of letters and ranges, such as `a-cX`, has a name's first letter. */
function selects(letters: string, name: string): boolean {
  return [...letters.matchAll(/(.)(?:-(.))?/gs)].some(
    ([, from, to = from]) => name[0] >= from && name[0] <= to,
  );
}

/** `reset`: clears the current package's variables that start with some letters, or else its `m??`. */
export function reset(...operands: [letters?: Value]): number {
  const [letters] = operands;
  if (operands.length === 0) {
    for (const [matched, packageName] of matchedOnce)
      if (packageName === currentPackage()) matched.set(false);
  }
  for (const { name, slots } of stashNamed(currentPackage()).globs.values()) {
    if (!selects(str(letters), name)) continue;
    const { scalar, array, hash } = slots;
    if (!scalar.extras?.readOnly && scalar.extras?.magic === undefined) scalar.set(undefined);
    if (array !== undefined && !isVirtual(array)) array.assign([]);
    if (!name.endsWith("::")) hash?.assign([]);
  }
  return 1;
}
