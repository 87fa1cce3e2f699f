/** Warnings that depend on where else a package variable or a sub has been named. */
import type { Global, Pragmas, Sigil } from "../ast.ts";
import { warn } from "../errors.ts";
import { isAbsolute, unqualified } from "../names.ts";
import type { Parser } from "../parser.ts";

interface Place {
  line: number;
  pragmas: Pragmas;
}

const USED_IMPLICITLY = /^(?:a|b|__ANON__|DATA|ISA|VERSION|AUTOLOAD|EXPORT(?:_OK|_FAIL|_TAGS)?)$/;

export class Mentions {
  /** The globs named so far, each with its place while that is its only mention. */
  readonly globs = new Map<string, Place | undefined>();
  readonly scalars = new Set<string>();
  readonly arrays = new Set<string>();
  readonly packages = new Set(["main"]);
  /** Calls read before their sub was declared. */
  readonly earlyCalls: [name: string, place: Place][] = [];
}

function here(p: Parser): Place {
  return { line: p.lineAt(p.end() - 1), pragmas: p.pragmas };
}

/** A mention that is never taken for a typo: an `our`, a sub or a format. */
export function noteGlob(p: Parser, name: string): void {
  p.mentions.globs.set(name, undefined);
}

export function noteMention(p: Parser, name: string): void {
  const { globs } = p.mentions;
  globs.set(name, globs.has(name) ? undefined : here(p));
}

/** Makes a variable exist for the `use` and `BEGIN` that follow. Subs must stay free of such actions. */
export function announceGlobal(p: Parser, sigil: Sigil, name: string): void {
  if (p.scope.sub.outer === undefined) p.host.declareGlobal?.(sigil, name);
}

export function noteGlobal(p: Parser, { sigil, name }: Global): void {
  const { globs, arrays } = p.mentions;
  // A class may have no more than this when `use base` asks whether it is empty.
  if (!globs.has(name) && /::(?:VERSION|ISA)$/.test(name)) announceGlobal(p, sigil, name);
  if (sigil === "&") noteGlob(p, name);
  else noteMention(p, name);
  if (sigil === "@") arrays.add(name);
}

/** `"user@host"`: an array in a string, of which nothing has been heard. */
export function checkInterpolatedArray(p: Parser, written: string): void {
  const name = p.qualify(written);
  if (p.scope.lookUp("@", written) || isAbsolute(unqualified(name))) return;
  // Perl makes these itself.
  if (name === "DB::args" || (name.endsWith("::ISA") && p.packageExists(name.slice(0, -5)))) return;
  if (p.mentions.arrays.has(name) || (p.host.globalExists?.("@", name) ?? true)) return;
  warn(p, "ambiguous", `Possible unintended interpolation of @${written} in string`);
}

export function noteEarlyCall(p: Parser, name: string): void {
  if (p.scope.sub.name !== name) p.mentions.earlyCalls.push([name, here(p)]);
}

/** Of the calls read since there were `from`, warns of those whose sub now has a prototype. */
export function checkEarlyCalls(p: Parser, from: number): void {
  for (const [name, place] of p.mentions.earlyCalls.splice(from)) {
    if (p.lookUpSub(name)?.prototype === undefined) continue;
    warn(p, "prototype", `${name}() called too early to check prototype`, { place });
  }
}

export function checkSingleMentions(p: Parser): void {
  for (const [name, place] of p.mentions.globs) {
    const bare = unqualified(name);
    if (!place || isAbsolute(bare) || USED_IMPLICITLY.test(bare)) continue;
    const home = name.slice(0, -bare.length - 2);
    if (name === "DB::args" || p.lookUpSub(name)) continue;
    // A native module may use a variable that it has not made yet.
    if (!p.mentions.packages.has(home) && p.host.isNativePackage?.(home)) continue;
    if ((["$", "@", "%"] as const).some((sigil) => p.host.globalExists?.(sigil, name) ?? true)) {
      continue;
    }
    warn(p, "once", `Name "${name}" used only once: possible typo`, { place });
  }
}
