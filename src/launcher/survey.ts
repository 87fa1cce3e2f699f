// A look at a program's text before it runs, to choose its thread and V8's settings. A thread with a
// deep stack doubles Node's start-up time, so a program that cannot recurse does without.
import { readFileSync, statSync } from "node:fs";
import {
  FOR_CALLS,
  FOR_LOOPS,
  FOR_MUCH_CODE,
  type Tuning,
} from "../../runtime/host/node/tuning.ts";
import { CacheDirectory } from "../cache/directory.ts";
import { entryName } from "../cache/record.ts";
import type { Manifest } from "./loader.ts";
import { applySwitches, defaultSwitches } from "./switches.ts";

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
  tuning: Tuning;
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
const USE = /\b(?:use|no)\s+(?!v\d)([A-Za-z_][\w:]*)/g;
/** Native modules that load others, which need not be. */
const LOADS_MODULES = /^(?:parent|base|if|autouse)$/;
const LOOP = /\b(?:for|foreach|while|until)\b/;

/** A program of this length takes longer to compile than a thread takes to start. */
const LONG_SOURCE = 20_000;

const FOR_SHORT: Tuning = [...FOR_CALLS, ...FOR_LOOPS];

/** The program's text and the `use`s of its switches, where they can be had without consuming it. */
function peekAtProgram(words: string[]): [code: string, uses: string] | undefined {
  try {
    const switches = defaultSwitches();
    const [file] = applySwitches(switches, words);
    const uses = switches.uses.join("\n");
    if (switches.lines.length > 0) return [switches.lines.join("\n"), uses];
    return statSync(file).isFile() ? [readFileSync(file, "latin1"), uses] : undefined;
  } catch {
    // The error is reported when the program is read in earnest.
    return undefined;
  }
}

function usesPerlModule(source: string, nativeModules: string[]): boolean {
  return [...source.matchAll(USE)].some(
    ([, name]) => LOADS_MODULES.test(name) || !nativeModules.includes(name.replaceAll("::", "/")),
  );
}

export function surveyProgram(words: string[], { nativeModules, buildId }: Manifest): Survey {
  const [code, uses] = peekAtProgram(words) ?? [];
  const source = `${code}\n${uses}`;
  const isLong = code === undefined || code.length > LONG_SOURCE;
  if (isLong || /\brequire\b/.test(source) || usesPerlModule(source, nativeModules))
    return { needsDeepStack: true, tuning: [...FOR_CALLS, ...FOR_MUCH_CODE] };
  // A NUL is a sign of UTF-16, in which the words would be missed.
  if (process.env.PERL5OPT || BRINGS_CODE.test(source) || source.includes("\0"))
    return { needsDeepStack: true, tuning: FOR_SHORT };
  const hasLoops = LOOP.test(source);
  if (!/\bsub\b/.test(source)) return { needsDeepStack: false, tuning: hasLoops ? FOR_SHORT : [] };
  const directory = NEEDS_THREAD_FOR_SUBS.test(source) ? undefined : CacheDirectory.open();
  if (directory === undefined) return { needsDeepStack: true, tuning: FOR_SHORT };
  const text = `${buildId} ${source}`;
  const name = `${entryName(Buffer.from(text))}.shallow`;
  if (directory.read(name)?.toString() === text)
    return { needsDeepStack: false, tuning: hasLoops ? FOR_SHORT : [] };
  return { needsDeepStack: true, tuning: FOR_SHORT, shallowNote: { name, text, code } };
}
