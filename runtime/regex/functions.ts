/** The subs of package `re` that need no `use`. */
import { fromChars, LIST, newArray, str, type SubBody, truthy, type Value } from "../core/index.ts";
import { defineSubs } from "../core/native-subs.ts";
import { lastMatch } from "./match.ts";
import { patternOf } from "./qr.ts";
import { capture, namedCapture } from "./variables.ts";

function groupNames(): ReadonlyMap<string, number[]> {
  return lastMatch()?.program.tree.names ?? new Map();
}

const regexpPattern: SubBody = (args, want) => {
  const pattern = patternOf(args.get(0));
  if (pattern === undefined) return want === LIST ? [] : false;
  return want === LIST ? [pattern.source, pattern.modifierLetters] : pattern.toPerlString();
};

function regname(name: string, all: boolean): Value {
  const groups = groupNames().get(name);
  return all ? groups && newArray(groups.map(capture)) : namedCapture(name);
}

function regnames(all: boolean): Value[] {
  return [...groupNames().keys()]
    .filter((name) => all || namedCapture(name) !== undefined)
    .map(fromChars);
}

export function installRegexFunctions(): void {
  defineSubs("re", {
    is_regexp: { prototype: "$", body: (args) => patternOf(args.get(0)) !== undefined },
    regexp_pattern: { prototype: "$", body: regexpPattern },
    regname: { prototype: ";$$", body: (args) => regname(str(args.get(0)), truthy(args.get(1))) },
    regnames: { prototype: ";$", body: (args) => regnames(truthy(args.get(0))) },
    regnames_count: { prototype: "", body: () => groupNames().size || undefined },
  });
}
