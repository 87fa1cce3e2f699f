// Whether a program needs a thread of its own: for a deep stack, or to be given signals. Whatever is
// not known to be harmless does. Load this file through a fresh Loader: it uses that interpreter up.
import { catchDie, fail, warningSettings } from "../../runtime/index.ts";
import { toBytes } from "../../runtime/host/node/builtins.ts";
import { needsOf, needsOwnThread } from "../analyze/needs.ts";
import { CompileTime } from "../compile/compile-time.ts";
import { FrontEnd } from "../compile/index.ts";
import type { Action, Channel } from "../compile/protocol.ts";
import type * as P from "../parse/ast.ts";
import { setUpInterpreter } from "./interpreter.ts";
import type { Loader } from "./loader.ts";
import { expandSwitches } from "./script.ts";
import type { PeekedProgram } from "./survey.ts";
import { applyShebang, applySwitches, defaultSwitches } from "./switches.ts";

/** Built-in modules that load none of the user's code, and do not recurse through the program's data. */
const SHALLOW_MODULES = new Set(
  `strict warnings feature utf8 integer bytes vars subs constant builtin lib open Carp Config Cwd
  Digest::MD5 Digest::SHA Encode Errno Fcntl File::Spec File::Spec::Functions IO::File IO::Handle JS
  List::Util MIME::Base64 POSIX Scalar::Util Sys::Hostname Time::HiRes`.split(/\s+/),
);

/** The compiler recurses on the tree, and has the stack for this many levels on the main thread. */
const MOST_LEVELS = 100;

/** Whether a step of compiling runs nothing that a second time could be noticed. */
function isHarmless(action: Action): boolean {
  switch (action.kind) {
    case "use":
      return typeof action.list !== "string" && SHALLOW_MODULES.has(action.module ?? "strict");
    case "sub":
    case "declare":
      return action.options.attributes === undefined;
    default:
      return action.kind !== "begin" && action.kind !== "filter";
  }
}

export function programNeedsThread(loader: Loader, { words, text }: PeekedProgram): boolean {
  let tree: P.Program | undefined;
  try {
    const switches = defaultSwitches();
    applySwitches(switches, words.map(toBytes));
    const isFile = switches.lines.length === 0;
    const code = isFile ? text : `${switches.lines.join("\n")}\n`;
    applyShebang(switches, code);
    setUpInterpreter(loader, { compiler: { compile: () => fail("unknown code") } });
    warningSettings.write = (): void => {};
    const request = { source: expandSwitches(code, switches), file: "-", kind: "main" as const };
    const program = new CompileTime(request, () => fail("unknown code"));
    const channel: Channel = {
      ask: (question) => program.ask(question),
      perform: (action) => (isHarmless(action) ? program.perform(action) : fail("unknown code")),
    };
    const frontEnd = new FrontEnd(request, program, { onParsed: (parsed) => (tree = parsed) });
    catchDie(() => void frontEnd.parse(channel));
  } catch {
    // A mistake in the switches is reported when the program is run.
  }
  if (tree === undefined) return true;
  const needs = needsOf(tree);
  return needs.loads || needs.nesting > MOST_LEVELS || needsOwnThread([needs]);
}
