// Starting a program on Windows, where it gets one command line rather than a list of arguments.
import { EINVAL, ENOENT } from "../errno.ts";
import type { Command, Status } from "../types.ts";
import { attempt, builtin, fromBytes, fs, nativePath } from "./builtins.ts";
import { WINDOWS_PROGRAM } from "./filesystem.ts";

export interface WindowsLaunch {
  /** The file to start. */
  program: string;
  /** Its command line, in pieces that are quoted already. */
  argv: string[];
}

const BATCH_FILE = /\.(?:bat|cmd)$/i;

/** As cmd.exe would: in the working directory, and then along PATH. */
function findProgram(name: string, { environment }: Command): string | undefined {
  const path = environment.get("PATH")?.replaceAll('"', "").split(";") ?? [];
  const places = /[\\/:]/.test(name)
    ? [name]
    : [".", ...path].filter(Boolean).map((folder) => `${folder}\\${name}`);
  const endings = WINDOWS_PROGRAM.test(name) ? [""] : [".exe", ".com", ".bat", ".cmd"];
  const found = places
    .flatMap((place) => endings.map((ending) => nativePath(place + ending) as string))
    .find((file) => attempt(() => fs().statSync(file).isFile()) === true);
  return found && builtin<typeof import("node:path")>("path").resolve(found);
}

/** Programs written for Windows put quotes round an argument themselves, since perl there leaves it so. */
const QUOTED = /^"(?:[^"\\]|\\[^])*"$/;

/** By the rules with which C programs split their line: backslashes count only before a quote. */
function quoted(word: string): string {
  if (QUOTED.test(word) || /^[^\s"]+$/.test(word)) return word;
  return `"${word.replace(/\\*(?:"|$)/g, (run) => run.replace(/[\\"]/g, "\\$&"))}"`;
}

/** cmd.exe reads a batch file's line. Quotes disarm all but `%`, which an empty expansion does. */
function quotedForBatch(word: string): string {
  if (/^(?:[\w.:\\/+@-]+|"[^"%]*")$/.test(word)) return word;
  const inner = word.replace(/(\\*)("|$)/g, "$1$1$2$2").replaceAll("%", "%%cd:~,%");
  return `"${inner}"`;
}

function throughShell(line: string): WindowsLaunch {
  const program = process.env.ComSpec ?? "cmd.exe";
  return { program, argv: [quoted(program), "/d /s /c", `"${line}"`] };
}

/** A line that only starts a program needs no shell, so that the process id is the program's own. */
function launchOfLine(line: string, command: Command): WindowsLaunch {
  const [, first = "", rest = ""] = /^\s*("[^"]*"(?!\S)|\S*)([^]*)$/.exec(line)!;
  const needsShell = line.includes("%") || /[<>|&^]/.test(line.replace(/"[^"]*"/g, ""));
  const program = needsShell ? undefined : findProgram(first.replaceAll('"', ""), command);
  if (program === undefined || BATCH_FILE.test(program)) return throughShell(fromBytes(line));
  return { program, argv: [first, rest.trim()].filter(Boolean).map(fromBytes) };
}

export function windowsLaunch(command: Command): WindowsLaunch | Status {
  if (command.isLine) return launchOfLine(command.argv[0], command);
  const program = findProgram(command.program.replaceAll('"', ""), command);
  if (program === undefined) return -ENOENT;
  const words = command.argv.map(fromBytes);
  if (!BATCH_FILE.test(program)) return { program, argv: words.map(quoted) };
  // cmd.exe would end the command there, and no quoting prevents that.
  if (words.some((word) => /[\r\n]/.test(word))) return -EINVAL;
  return throughShell([program, ...words.slice(1)].map(quotedForBatch).join(" "));
}
