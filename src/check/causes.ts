// The kinds of thing that stop a program, and how to tell them from what perl would print.
import { whySystemCannotFork } from "../../runtime/program/can-fork.ts";
import * as explanations from "../link/failures.ts";
import { moduleName } from "../link/program.ts";
import { foldersWith } from "../link/search-path.ts";

export interface Cause {
  /** The kind, as `--ignore` names it. */
  id: string;
  message: string;
  hint?: string;
  /** The module that is missing or written in C. It is reported once, however many load it. */
  module?: string;
}

/** A line of a file, by the file's name in perl's messages. */
export interface Place {
  file: string;
  line: number;
}

/** A `die` while compiling. */
export interface Death {
  cause: Cause;
  /** The places that it passed, from where it was raised outwards. */
  trail: Place[];
}

/** These come with perl and are written in C, so installing them is no remedy. */
const CORE_IN_C = /^(?:(?:DB|[GNO]DBM)_File|Sys::Syslog|IPC::SysV|Opcode|Devel::Peek)$/;

export function moduleInC(module: string): Cause {
  return { ...explanations.moduleInC(module), module };
}

export function missingFile(name: string): Cause {
  const module = moduleName(name);
  if (CORE_IN_C.test(module)) return moduleInC(module);
  const explanation = explanations.missingModule(name);
  if (module === name) return explanation;
  // The report ends with one line that installs them all, which is enough if Perl's own library is there.
  const hint = foldersWith("Test/More.pm").length > 0 ? undefined : explanation.hint;
  return { ...explanation, message: `${module} is not installed`, hint, module };
}

export const RUN_TIME_LOAD: Cause = {
  id: "run-time-load",
  message: "what this loads is known only at run time, so it was not checked",
  hint: "for a bundle, name the modules that it may load with --include",
};

function causeIn(message: string): Cause {
  const missing = /^Can't locate (\S+)(?: in @INC| at )/m.exec(message)?.[1];
  if (missing !== undefined) return missingFile(missing);
  const inC = /Can't locate \S+ in pure Perl: ([\w:]+)/.exec(message)?.[1];
  if (inC !== undefined) return moduleInC(inC);
  const library = /([\w:]+): its loadable object (needs .*?)\. Run: (npm install \S+)/.exec(
    message,
  );
  if (library !== null)
    return { id: "missing-library", message: `${library[1]} ${library[2]}`, hint: library[3] };
  if (message.startsWith("This Perl not built to support threads"))
    return explanations.cannotFork("threads", whySystemCannotFork() ?? "it is excluded");
  const base = /^Base class package "([\w:]+)" is empty/.exec(message)?.[1];
  if (base !== undefined) return missingFile(`${base.replaceAll("::", "/")}.pm`);
  const refusal = /^([\w:]+) is not supported by pl2js here \((.*)\)/m.exec(message);
  if (refusal !== null) return explanations.cannotFork(refusal[1], refusal[2]);
  const builtin = /^([\w:]+) is not supported by pl2js/.exec(message)?.[1];
  if (builtin !== undefined) return explanations.unsupportedBuiltin(builtin);
  if (message.startsWith("exit was called"))
    return {
      id: "compile-time-exit",
      message: "exit was called while compiling",
      hint: "a build runs BEGIN blocks: move this to the main code, or to INIT",
    };
  const [firstLine] = message.split("\n");
  return { id: "compile-time-error", message: firstLine.replace(/ at .+ line \d+\.$/, "") };
}

export function deathFrom(message: string): Death {
  const places = message.matchAll(/ at ((?:(?! at ).)+?) line (\d+)/g);
  const trail = Array.from(places, ([, file, line]) => ({ file, line: Number(line) }));
  return { cause: causeIn(message), trail };
}
