// Runs a Perl program as perl's own command line would.
import { dirname } from "node:path";
import { mainGlob, type SubBody } from "../../runtime/core/index.ts";
import * as host from "../../runtime/host/index.ts";
import { fromBytes, toBytes } from "../../runtime/host/node/builtins.ts";
import { errorMessage } from "../../runtime/os/error-messages.ts";
import { runProgram, uncaughtErrors } from "../../runtime/program/main.ts";
import { readToEnd } from "../../runtime/os/read-file.ts";
import { readSource } from "../../runtime/program/search.ts";
import { CachingCompiler } from "../cache/index.ts";
import { informationProgram } from "./information.ts";
import { setUpInterpreter } from "./interpreter.ts";
import { perlLibrary, splitPathList } from "./library.ts";
import type { Loader } from "./loader.ts";
import { expandSwitches, handedToInterpreter, setSwitchVariables } from "./script.ts";
import type { ShallowNote } from "./survey.ts";
import {
  applyShebang,
  applySwitches,
  defaultSwitches,
  type Switches,
  UsageError,
} from "./switches.ts";

interface Script {
  file: string;
  source: string;
}

function findOnPath(name: string): string {
  if (name.includes("/")) return name;
  const candidates = splitPathList(process.env.PATH).map((directory) => `${directory}/${name}`);
  const found = candidates.find((path) => typeof host.stat(path) !== "number");
  if (found === undefined) throw new UsageError(`Can't find ${name} on PATH.`, 2);
  return found;
}

/** Reads the program, taking its name off `args` if it is in a file. */
function takeScript(switches: Switches, args: string[]): Script {
  if (switches.information !== undefined)
    return { file: "-e", source: informationProgram(switches.information) };
  if (switches.lines.length > 0) return { file: "-e", source: `${switches.lines.join("\n")}\n` };
  const name = args.shift() ?? "-";
  const file = switches.searchPath && name !== "-" ? findOnPath(name) : name;
  const source = file === "-" ? readToEnd(host.standardFile(0)!) : readSource(file);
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

/** Where standard error is not read by a person, and the library is there, it stays just as perl's. */
function adviseOnMissingModule(message: string, root: string): string | undefined {
  const module = /^Can't locate .*\(you may need to install the (\S+) module\)/.exec(message)?.[1];
  if (module === undefined) return undefined;
  const hasLibrary = perlLibrary(root).some(
    (directory) => typeof host.stat(`${toBytes(directory)}/Test/More.pm`) !== "number",
  );
  if (hasLibrary && !host.standardFile(2)?.isTerminal()) return undefined;
  const library = hasLibrary
    ? ""
    : `pl2js: Perl's own library is not installed: "pl2js install --core" fetches it.\n`;
  return `${library}pl2js: get it with "pl2js install ${module}", or name its folder with -I or PERL5LIB.\n`;
}

function launch(words: string[], loader: Loader, note: ShallowNote | undefined): number {
  const switches = defaultSwitches();
  const args = applySwitches(switches, words);
  applyEnvironment(switches);
  const { file, source: text } = takeScript(switches, args);
  const source = switches.extract === undefined ? text : extractProgram(text, switches.extract);
  applyShebang(switches, source);
  const compiler = new CachingCompiler(loader, note);
  setUpInterpreter(loader, { compiler, folder: dirname(fromBytes(file)) });
  // These are bytes already, and need not be UTF-8.
  mainGlob("INC").array.unshiftAll(switches.lib);
  uncaughtErrors.advise = (message) => adviseOnMissingModule(message, loader.root);
  const { checkOnly } = switches;
  const isScript = !checkOnly && switches.lines.length === 0;
  const load = (): SubBody => {
    setSwitchVariables(switches);
    return compiler.compile({
      source: (isScript && handedToInterpreter(source)) || expandSwitches(source, switches),
      file,
      kind: "main",
      checkOnly,
    });
  };
  const status = runProgram(load, { file, args, checkOnly });
  compiler.save();
  return status;
}

/** Runs the program that the words after `pl2js run` name, and gives its exit status. */
export function runPerl(loader: Loader, note?: ShallowNote): number {
  try {
    return launch(host.programArguments().slice(1), loader, note);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    host.standardFile(2)?.write(`${error.message}\n`);
    return error.status;
  }
}
