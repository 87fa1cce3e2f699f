// From names to packages and globs.
import type { Glob } from "./glob.ts";
import { invalidateMethods } from "./mro.ts";
import { currentPackage } from "./position.ts";
import { Stash } from "./stash.ts";

let root: Stash | undefined;
const stashesByName = /* @__PURE__ */ new Map<string, Stash>();

/** To be called when the name of a package stops leading to that package. */
export function invalidatePackages(): void {
  stashesByName.clear();
  invalidateMethods();
}

export function mainStash(): Stash {
  return (root ??= new Stash("main"));
}

function walkToStash(name: string, create: boolean): Stash | undefined {
  let stash = stashesByName.get(name);
  if (stash !== undefined) return stash;
  stash = mainStash();
  // An empty part counts: "main::" is not package main.
  for (const part of (name || "main").replace(/^(::|')/, "").split(/::|'(?=\w)/)) {
    if (part === "main" && stash === root) continue;
    const glob: Glob | undefined = create ? stash.glob(`${part}::`) : stash.globs.get(`${part}::`);
    if (glob === undefined) return undefined;
    if (!(glob.slots.hash instanceof Stash)) {
      if (!create) return undefined;
      glob.setHash(new Stash(name));
    }
    stash = glob.slots.hash as Stash;
  }
  stashesByName.set(name, stash);
  return stash;
}

/** A package, made if need be. */
export function stashNamed(name: string): Stash {
  const stash = walkToStash(name, true)!;
  if (stash.lostName !== undefined) stash.regainName(stash.lostName);
  return stash;
}

/** `main::X` and `X` are one package, which goes by the name that it was first given. */
export function packageSpelled(name: string): Stash {
  const isNew = findStash(name) === undefined;
  const stash = stashNamed(name);
  if (isNew && /^(?:main)?::./.test(name)) stash.regainName(name);
  return stash;
}

export function findStash(name: string): Stash | undefined {
  return walkToStash(name, false);
}

const ALWAYS_IN_MAIN =
  /^(?:[^A-Za-z_\x80-\uffff]|(?:_|ENV|INC|ARGV|ARGVOUT|SIG|STDIN|STDOUT|STDERR)$)/;

/** Names that have been split. Using the same strings again also saves hashing them. */
const qualifiedNames = /* @__PURE__ */ new Map<string, readonly [string, string]>();
const MOST_QUALIFIED_NAMES = 2000;

/** Splits a name into its package and the rest. An unqualified name is in `inPackage`. */
export function splitName(name: string, inPackage?: string): readonly [string, string] {
  const known = qualifiedNames.get(name);
  if (known !== undefined) return known;
  const plain = name.includes("'") ? name.replace(/(?<!::)'(?=[^])/g, "::") : name;
  // The "::" that ends the name of a stash is part of that name.
  const isStash = plain.endsWith("::");
  if (plain === "::") return ["main", "main::"];
  // `$:`, the characters at which a format breaks lines.
  if (plain === "main:::") return ["main", ":"];
  const at = plain.lastIndexOf("::", isStash ? plain.length - 4 : plain.length);
  if (at >= 0) {
    const parts = [plain.slice(0, at), plain.slice(at + 2)] as const;
    if (qualifiedNames.size >= MOST_QUALIFIED_NAMES) qualifiedNames.clear();
    qualifiedNames.set(name, parts);
    return parts;
  }
  return [isStash || ALWAYS_IN_MAIN.test(plain) ? "main" : (inPackage ?? currentPackage()), plain];
}

function withoutStar(name: string): string {
  return name.length > 2 && name[0] === "*" ? name.slice(1) : name;
}

/** The glob of a name, made if need be. An unqualified name is in the running code's package. */
export function globNamed(name: string): Glob {
  const [packageName, rest] = splitName(withoutStar(name));
  return stashNamed(packageName).glob(rest);
}

export function findGlob(name: string): Glob | undefined {
  const [packageName, rest] = splitName(withoutStar(name));
  return findStash(packageName)?.globs.get(rest);
}

/** The glob that `defined` asks about. It is made only if its name alone would give it contents. */
export function peekGlob(name: string): Glob | undefined {
  const [packageName, rest] = splitName(withoutStar(name));
  const stash = findStash(packageName);
  const isSpecial =
    stash === root ? /^(?:\d+|[^\w\x80-\uffff]\w*)$/.test(rest) : stash?.populate !== undefined;
  return isSpecial ? stash!.glob(rest) : stash?.globs.get(rest);
}

/** A glob of package main, where the special variables are: `mainGlob("/")`, `mainGlob("\x17")`. */
export function mainGlob(name: string): Glob {
  return mainStash().glob(name);
}

/** Gives a new glob of package main its magic, if it knows the name. */
export type SpecialVariables = (glob: Glob) => void;

const specials: SpecialVariables[] = [];

/** Registers a family of special variables. Each is set up when its name is first used. */
export function defineSpecialVariables(initialize: SpecialVariables): void {
  if (specials.includes(initialize)) return;
  specials.push(initialize);
  for (const glob of [...mainStash().globs.values()]) initialize(glob);
}

export function initializeSpecial(glob: Glob): void {
  if (glob.name === "_") glob.slots.holdsArguments = true;
  if (glob.name === "@") glob.scalar.set("");
  for (const initialize of specials) initialize(glob);
}

let topic: Glob | undefined;

/** `*_` */
export function topicGlob(): Glob {
  return (topic ??= mainGlob("_"));
}
