// Chooses a program's thread and V8's settings before it runs. A thread with a deep stack doubles
// Node's start-up time, so a program that is shown not to need one does without. Only its syntax tree
// can show that (thread-needs.ts). The patterns here merely guess whether it is worth asking.
import { readFileSync, statSync } from "node:fs";
import type { Workload } from "../../runtime/host/types.ts";
import { CacheDirectory } from "../cache/directory.ts";
import { entryName } from "../cache/record.ts";
import type { Loader } from "./loader.ts";
import { applySwitches, defaultSwitches } from "./switches.ts";

export interface Survey {
  needsThread: boolean;
  workload: Workload | undefined;
  /** For a program that needs no thread: the text of which that was shown. Its file may since have changed. */
  text?: string;
}

export interface PeekedProgram {
  /** The words of the command line that come before the program's own arguments. */
  words: string[];
  text: string;
}

const USE = /\b(?:use|no)\s+(?!v\d)([A-Za-z_][\w:]*)/g;
const LOADS_FILES = /\brequire\b|\buse\s+(?:parent|base|if)\b/;
const LIKELY_TO_NEED_THREAD = /\beval\b(?!\s*\{)|\bBEGIN\b|\$SIG\b/;
/** A program with a loop may run for long enough to repay tuning V8. */
const LOOP = /\b(?:for|foreach|while|until)\b/;

/** A program of this length takes longer to compile than a thread takes to start. */
const LONG_SOURCE = 20_000;

/** The program and the code that its switches add, where they can be had without consuming it. */
function peekAtProgram(words: string[]): (PeekedProgram & { added: string }) | undefined {
  try {
    const switches = defaultSwitches();
    const rest = applySwitches(switches, words);
    // With these, the program is not simply the file of that name.
    if (switches.searchPath || switches.extract !== undefined) return undefined;
    if (switches.information !== undefined) return undefined;
    const own = words.slice(0, words.length - rest.length);
    const added = [...switches.uses, switches.loop ? "while" : ""].join("\n");
    if (switches.lines.length > 0) return { words: own, text: switches.lines.join("\n"), added };
    if (rest[0] === "-") return undefined;
    const status = statSync(rest[0]);
    if (!status.isFile() || status.size > LONG_SOURCE) return undefined;
    return { words: own, text: readFileSync(rest[0], "latin1"), added };
  } catch {
    // The error is reported when the program is read in earnest.
    return undefined;
  }
}

function seemsLarge(source: string, nativeModules: string[]): boolean {
  const isInPerl = ([, name]: RegExpMatchArray): boolean =>
    !nativeModules.includes(name.replaceAll("::", "/"));
  return LOADS_FILES.test(source) || [...source.matchAll(USE)].some(isInPerl);
}

/** The answer takes a parse, so it is kept in the cache. */
function needsThread(loader: Loader, program: PeekedProgram): boolean {
  const identity = `${loader.manifest.buildId} ${JSON.stringify(program.words)} ${program.text}`;
  const name = `${entryName(Buffer.from(identity))}.thread`;
  const directory = CacheDirectory.open();
  const note = directory?.read(name)?.toString();
  if (note?.slice(1) === identity) return note[0] !== "0";
  const fresh = loader.fresh();
  const { programNeedsThread } = fresh.load<typeof import("./thread-needs.ts")>(
    "src/launcher/thread-needs",
  );
  const answer = programNeedsThread(fresh, program);
  directory?.write(name, `${answer ? 1 : 0}${identity}`);
  return answer;
}

export function surveyProgram(words: string[], loader: Loader): Survey {
  const program = peekAtProgram(words);
  const source = `${program?.text}\n${program?.added}`;
  if (program === undefined || seemsLarge(source, loader.manifest.nativeModules))
    return { needsThread: true, workload: "large" };
  const { PERL5OPT, PERL_UNICODE } = process.env;
  if (
    PERL5OPT ||
    PERL_UNICODE ||
    LIKELY_TO_NEED_THREAD.test(source) ||
    needsThread(loader, program)
  )
    return { needsThread: true, workload: "small" };
  const workload = LOOP.test(source) ? "small" : undefined;
  return { needsThread: false, workload, text: program.text };
}
