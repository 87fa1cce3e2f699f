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

/** A program of this length takes longer to compile than a thread takes to start. */
const LONG_SOURCE = 20_000;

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

function mayRecurse(source: string, nativeModules: string[]): boolean {
  if (process.env.PERL5OPT) return true;
  // A NUL is a sign of UTF-16, in which the words would be missed.
  if (BRINGS_CODE.test(source) || source.includes("\0")) return true;
  return usesPerlModule(source, nativeModules);
}

function usesPerlModule(source: string, nativeModules: string[]): boolean {
  return [...source.matchAll(USE)].some(
    ([, name]) => LOADS_MODULES.test(name) || !nativeModules.includes(name.replaceAll("::", "/")),
  );
}

/** What a look at the program's text says of how to run it. */
export function surveyProgram(
  words: string[],
  loader: Loader,
): { needsDeepStack: boolean; hasLoops: boolean; hasMuchCode: boolean } {
  const source = peekAtProgram(words);
  const { nativeModules } = loader.manifest;
  const isLong = source === undefined || source.length > LONG_SOURCE;
  return {
    needsDeepStack: isLong || mayRecurse(source, nativeModules),
    hasMuchCode: isLong || /\brequire\b/.test(source) || usesPerlModule(source, nativeModules),
    hasLoops: /\b(?:for|foreach|while|until)\b/.test(source ?? ""),
  };
}
