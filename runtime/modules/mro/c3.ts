// The C3 method resolution order.
import { fail, findStash, parentsOf, type Stash } from "../../core/index.ts";

const MAX_DEPTH = 100;

function failToMerge(name: string, merged: readonly string[], candidate: string): never {
  const sofar = merged.map((className) => `\t\t${className},\n`).join("");
  return fail(
    `Inconsistent hierarchy during C3 merge of class '${name}':\n\tcurrent merge results [\n${sofar}\t]\n\tmerging failed on '${candidate}'`,
  );
}

function linearize(
  name: string,
  stash: Stash | undefined,
  known: Map<string, string[]>,
  depth: number,
): string[] {
  if (depth > MAX_DEPTH) fail(`Recursive inheritance detected in package '${name}'`);
  if (known.has(name)) return known.get(name)!;
  const parents = stash === undefined ? [] : parentsOf(stash);
  let lists = [
    ...parents.map((parent) => linearize(parent, findStash(parent), known, depth + 1)),
    parents,
  ];
  const merged = [name];
  while ((lists = lists.filter((list) => list.length > 0)).length > 0) {
    const heads = lists.map((list) => list[0]);
    // The next class is the first that no list wants to come after another.
    const next =
      heads.find((head) => lists.every((list) => !list.includes(head, 1))) ??
      failToMerge(name, merged, heads.at(-1)!);
    merged.push(next);
    lists = lists.map((list) => (list[0] === next ? list.slice(1) : list));
  }
  known.set(name, merged);
  return merged;
}

export function c3Order(stash: Stash): string[] {
  return linearize(stash.name, stash, new Map(), 0);
}
