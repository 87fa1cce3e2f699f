// Turns what stopped a compilation into problems that point at the user's own code.
import { fromBytes } from "../../runtime/host/node/builtins.ts";
import { type Finding, type Problem, problemIn } from "../diagnostics/problem.ts";
import { SourceText } from "../diagnostics/source-text.ts";
import { mayDefineSubs } from "./input-checks.ts";
import { moduleName } from "./program.ts";
import { foldersWith } from "./search-path.ts";
import type { Failure, Session } from "./session.ts";

export type Explanation = Pick<Finding, "id" | "message" | "hint">;

export function missingModule(name: string): Explanation {
  const module = moduleName(name);
  const hasLibrary = foldersWith("Test/More.pm").length > 0;
  const fetch = hasLibrary
    ? ""
    : `Perl's own library is not installed: "pl2js install --core" fetches it; or else `;
  const hint =
    module === name
      ? "name its folder with -I, or put it in place before the program runs"
      : `${fetch}get it with "pl2js install ${module}", or name its folder with -I`;
  return {
    id: "missing-module",
    message: `Can't locate ${module === name ? name : `${name} (the module ${module})`}`,
    hint,
  };
}

export function moduleInC(module: string): Explanation {
  return {
    id: "c-module",
    message: `${module} is written in C (XS), which JavaScript cannot load`,
    hint: "use a pure-Perl module in its place (often named ::PP), or a JavaScript package through JS::import",
  };
}

function adviceFor(name: string): string {
  if (/^(?:msg|sem|shm)/.test(name)) return "share the data through files";
  return "have a command do it, through system";
}

export function unsupportedBuiltin(name: string): Explanation {
  const message = `${name} is not supported by pl2js, and dies when it is reached`;
  return { id: "unsupported-builtin", message, hint: adviceFor(name) };
}

/** `name` is `fork`, or something else that needs what it needs. */
export function cannotFork(name: string, reason: string): Explanation {
  return {
    id: "fork",
    message: `${name} is not supported by pl2js here (${reason}), and dies when it is reached`,
    hint: "run the child's work with system, backticks or a piped open of a command",
  };
}

/** The builtins that make a socket, without which the others have nothing to work on. */
export const OPENS_SOCKET = /^socket(?:pair)?$/;

export function noSockets(what: string): Explanation {
  return {
    id: "unsupported-socket",
    message: `${what} needs sockets, which a browser or a function does not have`,
    hint: "do the networking in JavaScript, and call the Perl from there",
  };
}

/** The name of the file that `require` could not find. */
function missingIn({ message }: Failure): string | undefined {
  return /^Can't locate (\S+) in @INC/.exec(message)?.[1];
}

function cModuleIn({ message }: Failure): string | undefined {
  return /^Can't locate \S+ in pure Perl: ([\w:]+)/.exec(message)?.[1];
}

/** Why a file that is required only at run time did not compile. */
export function explainLoad(name: string, failure: Failure): Explanation {
  if ((missingIn(failure) ?? cModuleIn(failure)) !== undefined) return explain(failure);
  const [cause] = fromBytes(failure.message).split("\n");
  return { id: "compile-time-error", message: `${name} does not compile: ${cause}` };
}

function explain(failure: Failure): Explanation {
  const [missing, inC] = [missingIn(failure), cModuleIn(failure)];
  if (missing !== undefined) return missingModule(missing);
  if (inC !== undefined) return moduleInC(inC);
  if (failure.message.startsWith("exit was called"))
    return {
      id: "compile-time-exit",
      message: "exit was called while compiling",
      hint: "a build runs BEGIN with no arguments: move the test to the main code, or to INIT",
    };
  const cause = failure.message.replace(/\n(?:BEGIN failed|Compilation failed)[^]*/, "");
  return {
    id: "compile-time-error",
    message: fromBytes(cause.replace(/ at .+ line \d+\.$/, "").trimEnd()),
  };
}

/** A message gives only a line, so the caret goes under the module's name, or else the code. */
function rangeOnLine(source: string, line: number, name: string | undefined): [number, number] {
  const start = new SourceText(source).offsetOf(line);
  const text = /.*/.exec(source.slice(start))![0];
  const column = name === undefined ? -1 : text.lastIndexOf(name);
  if (column >= 0) return [start + column, start + column + name!.length];
  return [start + Math.max(text.search(/\S/), 0), start + text.trimEnd().length];
}

function placesIn(message: string, { sources }: Session): { file: string; line: number }[] {
  return [...message.matchAll(/ at ((?:(?! at ).)+?) line (\d+)/g)]
    .map(([, file, line]) => ({ file, line: Number(line) }))
    .filter(({ file }) => sources.has(file));
}

/** The warnings that perl would print while compiling the user's own files. */
export function compileWarnings(session: Session): Problem[] {
  return session.warnings.flatMap((message) => {
    const [place] = placesIn(message, session);
    if (place === undefined || !session.isOwn(place.file)) return [];
    const { source } = session.sources.get(place.file)!;
    const [start, end] = rangeOnLine(source, place.line, /[$@%]\w+/.exec(message)?.[0]);
    const finding = {
      ...place,
      id: "perl-warning",
      severity: "warning" as const,
      message,
      start,
      end,
    };
    return problemIn(session.shownName(place.file), source, finding);
  });
}

/** Only a BEGIN block that was cut short before it could define subs matters to the user. */
export function inputCheckWarnings(session: Session): Problem[] {
  return session.inputChecks
    .filter(({ file, block }) => session.isOwn(file) && mayDefineSubs(block))
    .map(({ file, block: { start } }) =>
      problemIn(session.shownName(file), session.sources.get(file)!.source, {
        id: "begin-needs-input",
        severity: "warning",
        message:
          "this block needs arguments or settings to finish, so the subs that it defines were not known while compiling",
        hint: "call those with parentheses, or move the check to a BEGIN block of its own",
        start,
        end: start + "BEGIN".length,
      }),
    );
}

export function problemsOf(
  failure: Failure,
  session: Session,
  severity: Problem["severity"] = "error",
): Problem[] {
  if (failure.cause !== undefined && session.sources.has(failure.cause.file)) {
    const { error, file } = failure.cause;
    return error.diagnostics.map((diagnostic) =>
      problemIn(session.shownName(file), error.source, { ...diagnostic, severity }),
    );
  }
  const places = placesIn(failure.message, session);
  const { file, line } = places.find((place) => session.isOwn(place.file)) ??
    places[0] ?? { file: failure.file, line: 1 };
  const source = session.sources.get(file)?.source ?? "";
  const missing = missingIn(failure);
  const [start, end] = rangeOnLine(
    source,
    line,
    missing ? moduleName(missing) : cModuleIn(failure),
  );
  const finding = explain(failure);
  if (missing !== undefined && session.isExcluded(missing))
    finding.hint = "--exclude leaves it out, but the program cannot start without it";
  return [problemIn(session.shownName(file), source, { ...finding, severity, start, end })];
}
