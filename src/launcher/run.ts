// `pl2js run`
import { dirname } from "node:path";
import * as host from "../../runtime/host/index.ts";
import { fromBytes, toBytes } from "../../runtime/host/node/builtins.ts";
import { whyCannotFork } from "../../runtime/program/can-fork.ts";
import { uncaughtErrors } from "../../runtime/program/main.ts";
import { CachingCompiler } from "../cache/index.ts";
import { runCommandLine } from "./command-line.ts";
import { setUpInterpreter } from "./interpreter.ts";
import { perlLibrary } from "./library.ts";
import type { Loader } from "./loader.ts";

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

function adviseOnThreads(message: string): string | undefined {
  const reason = message.startsWith("This Perl not built to support threads") && whyCannotFork();
  return reason
    ? `pl2js: threads need fork, which is not supported here (${reason}).\n`
    : undefined;
}

/** Runs the program that the words after `pl2js run` name, and gives its exit status. */
export function runPerl(loader: Loader, text?: string): number {
  let compiler: CachingCompiler | undefined;
  const status = runCommandLine(host.programArguments().slice(1), {
    text,
    prepare(file) {
      compiler = new CachingCompiler(loader);
      setUpInterpreter(loader, { compiler, folder: dirname(fromBytes(file)) });
      uncaughtErrors.advise = (message) =>
        adviseOnThreads(message) ?? adviseOnMissingModule(message, loader.root);
      return compiler;
    },
  });
  compiler?.save();
  return status;
}
