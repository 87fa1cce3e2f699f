// A look at a program's text before it runs, to choose its thread and V8's settings. A thread with a
// deep stack doubles Node's start-up time, so a program that cannot recurse does without.
import { readFileSync, statSync } from "node:fs";
import type { Workload } from "../../runtime/host/types.ts";
import { CacheDirectory } from "../cache/directory.ts";
import { entryName } from "../cache/record.ts";
import type { Manifest } from "./loader.ts";
import { applySwitches, defaultSwitches } from "./switches.ts";

/** A guess at whether a program may run for long enough to repay tuning V8. */
const LOOP = /\b(?:for|foreach|while|until)\b/;

/** Only the parser can tell that subs never call one another, so a first run leaves word for the next. */
export interface ShallowNote {
  /** The file of the cache to write, and its contents. */
  name: string;
  text: string;
  /** The program that was surveyed. */
  code: string;
}

export interface Survey {
  needsDeepStack: boolean;
  workload: Workload | undefined;
  /** Set if only the program's own subs might need the deep stack. */
  shallowNote?: ShallowNote;
}

/** Whatever compiles code at run time, or has perl's switches do so. */
const BRINGS_CODE =
  /\b(?:require|evalbytes)\b|\b(?:do|eval)\b(?!\s*\{)|\W[gimsx]*e[gimsx]*e[gimsxr]*\b|^#!.*-[Mm]/;
/**
 * Signals reach only the deep-stack thread, BEGIN could change how the program parses, and some
 * native modules recurse through a structure and call its classes' hooks.
 */
const NEEDS_THREAD_FOR_SUBS = /SIG|sigaction|\b(?:BEGIN|Storable|Clone|Dumper)\b/;
/** These recurse through data of any depth. Data::Dumper does once its limit is raised. */
const WALKS_DEEP_DATA = /\b(?:Storable|Maxrecurse)\b/;
const USE = /\b(?:use|no)\s+(?!v\d)([A-Za-z_][\w:]*)/g;
/** Native modules that load others, which need not be. */
const LOADS_MODULES = /^(?:parent|base|if|autouse)$/;

/** A program of this length takes longer to compile than a thread takes to start. */
const LONG_SOURCE = 20_000;

/** The program's text and the code that its switches add, where they can be had without consuming it. */
function peekAtProgram(words: string[]): [code: string, added: string] | undefined {
  try {
    const switches = defaultSwitches();
    const [file] = applySwitches(switches, words);
    // With these, the program is not simply the file of that name.
    if (switches.searchPath || switches.extract !== undefined) return undefined;
    const added = [...switches.uses, switches.loop ? "while" : ""].join("\n");
    if (switches.lines.length > 0) return [switches.lines.join("\n"), added];
    return statSync(file).isFile() ? [readFileSync(file, "latin1"), added] : undefined;
  } catch {
    // The error is reported when the program is read in earnest.
    return undefined;
  }
}

/** The compiler recurses on brackets, and has the stack for this many on the main thread. */
const MOST_NESTED = 100;

function nestingOf(source: string): number {
  let [depth, deepest] = [0, 0];
  for (const [bracket] of source.matchAll(/[[({})\]]/g)) {
    depth = "[({".includes(bracket) ? depth + 1 : Math.max(depth - 1, 0);
    deepest = Math.max(deepest, depth);
  }
  return deepest;
}

function usesPerlModule(source: string, nativeModules: string[]): boolean {
  return [...source.matchAll(USE)].some(
    ([, name]) => LOADS_MODULES.test(name) || !nativeModules.includes(name.replaceAll("::", "/")),
  );
}

export function surveyProgram(words: string[], { nativeModules, buildId }: Manifest): Survey {
  const [code, added] = peekAtProgram(words) ?? [];
  const source = `${code}\n${added}`;
  const isLong = code === undefined || code.length > LONG_SOURCE;
  if (isLong || /\brequire\b/.test(source) || usesPerlModule(source, nativeModules))
    return { needsDeepStack: true, workload: "large" };
  // A NUL is a sign of UTF-16, in which the words would be missed.
  if (
    process.env.PERL5OPT ||
    BRINGS_CODE.test(source) ||
    WALKS_DEEP_DATA.test(source) ||
    source.includes("\0")
  )
    return { needsDeepStack: true, workload: "small" };
  if (nestingOf(source) > MOST_NESTED) return { needsDeepStack: true, workload: "small" };
  const workload = LOOP.test(source) ? "small" : undefined;
  if (!/\bsub\b/.test(source)) return { needsDeepStack: false, workload };
  const directory = NEEDS_THREAD_FOR_SUBS.test(source) ? undefined : CacheDirectory.open();
  if (directory === undefined) return { needsDeepStack: true, workload: "small" };
  const text = `${buildId} ${source}`;
  const name = `${entryName(Buffer.from(text))}.shallow`;
  if (directory.read(name)?.toString() === text) return { needsDeepStack: false, workload };
  return { needsDeepStack: true, workload: "small", shallowNote: { name, text, code } };
}
