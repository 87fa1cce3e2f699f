// Runs a Perl program as perl's own command line would.
import type { Compiler } from "../../runtime/core/compiler-hook.ts";
import { mainGlob, type SubBody } from "../../runtime/core/index.ts";
import * as host from "../../runtime/host/index.ts";
import { splitPathList, withSlashes } from "../../runtime/host/paths.ts";
import { errorMessage } from "../../runtime/os/error-messages.ts";
import { readToEnd } from "../../runtime/os/read-file.ts";
import { runProgram } from "../../runtime/program/main.ts";
import { readSource } from "../../runtime/program/search.ts";
import { informationProgram } from "./information.ts";
import { expandSwitches, handedToInterpreter, setSwitchVariables } from "./script.ts";
import {
  applyShebang,
  applySwitches,
  defaultSwitches,
  type Switches,
  UsageError,
} from "./switches.ts";

/** What the program runs in: pl2js itself, or a bundle that stands in for it. */
export interface Interpreter {
  /** What the program's file holds, if that has been read already. */
  text?: string;
  /** Sets it up for the program in `file`. */
  prepare(file: string): Compiler;
  /** Loads the script of this name, if that is compiled in. */
  builtIn?(file: string): (() => SubBody) | undefined;
}

interface Script {
  file: string;
  source: string;
}

function findOnPath(name: string): string {
  if (withSlashes(name).includes("/")) return name;
  const candidates = splitPathList(process.env.PATH).map((directory) => `${directory}/${name}`);
  const found = candidates.find((path) => typeof host.stat(path) !== "number");
  if (found === undefined) throw new UsageError(`Can't find ${name} on PATH.`, 2);
  return found;
}

/** Reads the program, taking its name off `args` if it is in a file. */
function takeScript(switches: Switches, args: string[], known?: string): Script {
  if (switches.information !== undefined)
    return { file: "-e", source: informationProgram(switches.information) };
  if (switches.lines.length > 0) return { file: "-e", source: `${switches.lines.join("\n")}\n` };
  const name = args.shift() ?? "-";
  const file = switches.searchPath && name !== "-" ? findOnPath(name) : name;
  const source = file === "-" ? readToEnd(host.standardFile(0)!) : (known ?? readSource(file));
  if (typeof source === "string") return { file, source };
  throw new UsageError(`Can't open perl script "${file}": ${errorMessage(-source)}`, -source);
}

/** `-x`: the program starts at the first `#!` line that names perl. */
function extractProgram(text: string, directory: string): string {
  const start = /^#!.*perl/m.exec(text);
  if (start === null) throw new UsageError("No Perl script found in input");
  if (directory !== "" && host.changeDirectory(directory) < 0)
    throw new UsageError(`Can't chdir to ${directory}.`, 2);
  return text.slice(start.index);
}

function applyEnvironment(switches: Switches): void {
  const { PERL5OPT, PERL_UNICODE } = process.env;
  if (PERL_UNICODE !== undefined && switches.unicode === undefined)
    applySwitches(switches, [`-C${PERL_UNICODE}`]);
  const commandLineLib = switches.lib.splice(0);
  for (const word of PERL5OPT?.match(/\S+/g) ?? []) {
    const option = word.replace(/^-?/, "-");
    if (!/^-[CDIMTUWdmtw]|^-$/.test(option))
      throw new UsageError(`Illegal switch in PERL5OPT: ${option.slice(0, 2)}.`);
    applySwitches(switches, [option]);
  }
  switches.lib.reverse().push(...commandLineLib);
}

function launch(words: string[], interpreter: Interpreter): number {
  const switches = defaultSwitches();
  const args = applySwitches(switches, words);
  applyEnvironment(switches);
  const builtIn = switches.lines.length === 0 ? interpreter.builtIn?.(args[0] ?? "-") : undefined;
  const { file, source: text } = builtIn
    ? { file: args.shift()!, source: "" }
    : takeScript(switches, args, interpreter.text);
  const source = switches.extract === undefined ? text : extractProgram(text, switches.extract);
  applyShebang(switches, source);
  const compiler = interpreter.prepare(file);
  // These are bytes already, and need not be UTF-8.
  mainGlob("INC").array.unshiftAll(switches.lib);
  const { checkOnly } = switches;
  const isScript = !checkOnly && switches.lines.length === 0;
  const load = (): SubBody => {
    setSwitchVariables(switches);
    // For a script that is compiled in, this is only the `use` of each -M.
    const main = compiler.compile({
      source: (isScript && handedToInterpreter(source)) || expandSwitches(source, switches),
      file,
      kind: "main",
      checkOnly,
    });
    return builtIn?.() ?? main;
  };
  return runProgram(load, { file, args, checkOnly });
}

/** Runs the program that perl's arguments name, and gives its exit status. */
export function runCommandLine(words: string[], interpreter: Interpreter): number {
  try {
    return launch(words, interpreter);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    host.standardFile(2)?.write(`${error.message}\n`);
    return error.status;
  }
}
