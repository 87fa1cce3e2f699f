// Whether a program needs a thread of its own: for a deep stack, or to be given signals. Whatever is
// not known to be harmless does. Load this file through a fresh Loader: it uses that interpreter up.
import { catchDie, fail, warningSettings } from "../../runtime/index.ts";
import { toBytes } from "../../runtime/host/node/builtins.ts";
import { mayRecurse } from "../analyze/recursion.ts";
import { CompileTime } from "../compile/compile-time.ts";
import { FrontEnd } from "../compile/index.ts";
import type { Action, Channel } from "../compile/protocol.ts";
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";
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

/** `%SIG`, POSIX's ways to it, and the builtins that are compiled when they are called as subs. */
const NAMES_OF_THREAD = /(?:^|::)(?:SIG|sigaction|SIGRT)$|^CORE::|:\s*via\b/;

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

function nodeNeedsThread(node: P.Node): boolean {
  switch (node.type) {
    case "EvalString":
    case "Require":
    case "DoFile":
      return true;
    case "Global":
    case "Glob":
      return NAMES_OF_THREAD.test(node.name);
    case "String":
      return NAMES_OF_THREAD.test(node.value);
    // A smart match goes down into arrays.
    case "Binary":
      return node.operator === "~~";
    default:
      return false;
  }
}

function treeNeedsThread(tree: P.Program): boolean {
  const pending: [P.Node, number][] = [[tree, 0]];
  for (const [node, level] of pending) {
    if (level > MOST_LEVELS || nodeNeedsThread(node)) return true;
    forEachChild(node, (child) => pending.push([child, level + 1]));
  }
  return mayRecurse([tree]);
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
  return tree === undefined || treeNeedsThread(tree);
}
