// Chooses the thread for `pl2js run`. One with a deep stack doubles Node's start-up time, so a
// program that plainly cannot recurse does without.
import { readFileSync, statSync } from "node:fs";
import type { Loader } from "./loader.ts";
import { applySwitches, defaultSwitches } from "./switches.ts";

/** Whatever defines a sub, or compiles code that may. */
const BRINGS_CODE =
  /\b(?:sub|require|evalbytes)\b|\b(?:do|eval)\b(?!\s*\{)|\W[gimsx]*e[gimsx]*e[gimsxr]*\b|^#!.*-[Mm]/;
const USE = /\b(?:use|no)\s+(?!v\d)([A-Za-z_][\w:]*)/g;
/** Native modules that load others, which need not be. */
const LOADS_MODULES = /^(?:parent|base|if|autouse)$/;

/** The program's text, where it can be had without consuming it. */
function peekAtProgram(words: string[]): string | undefined {
  try {
    const switches = defaultSwitches();
    const [file] = applySwitches(switches, words);
    if (switches.lines.length > 0) return [...switches.uses, ...switches.lines].join("\n");
    if (!statSync(file).isFile()) return undefined;
    return readFileSync(file, "latin1") + switches.uses.join("\n");
  } catch {
    // The error is reported when the program is read in earnest.
    return undefined;
  }
}

function mayRecurse(source: string | undefined, nativeModules: string[]): boolean {
  if (source === undefined || process.env.PERL5OPT) return true;
  // A NUL is a sign of UTF-16, in which the words would be missed.
  if (BRINGS_CODE.test(source) || source.includes("\0")) return true;
  return [...source.matchAll(USE)].some(
    ([, name]) => LOADS_MODULES.test(name) || !nativeModules.includes(name.replaceAll("::", "/")),
  );
}

/** What a look at the program's text says of how to run it. */
export function surveyProgram(
  words: string[],
  loader: Loader,
): { needsDeepStack: boolean; hasLoops: boolean } {
  const source = peekAtProgram(words);
  return {
    needsDeepStack: mayRecurse(source, loader.manifest.nativeModules),
    hasLoops: /\b(?:for|foreach|while|until)\b/.test(source ?? ""),
  };
}
