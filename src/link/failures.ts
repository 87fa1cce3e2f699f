// Turns what stopped a compilation into problems that point at the user's own code.
import { fromBytes } from "../../runtime/host/node/builtins.ts";
import { type Finding, type Problem, problemIn } from "../diagnostics/problem.ts";
import { SourceText } from "../diagnostics/source-text.ts";
import { moduleFile, moduleName } from "./program.ts";
import type { Failure, Session } from "./session.ts";

export interface Explanation extends Pick<Finding, "id" | "message" | "hint"> {
  /** Whether the program dies if it gets there. A build only warns of that; `check` fails. */
  blocks?: boolean;
}

export function missingModule(name: string): Explanation {
  const module = moduleName(name);
  const hint =
    module === name
      ? "name its folder with -I, or put it in place before the program runs"
      : `get it from https://metacpan.org/pod/${module}, and name its folder with -I or PERL5LIB`;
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
  if (name === "fork")
    return "run the child's work with system, backticks or a piped open of a command";
  if (name.startsWith("dbm")) return "keep the data with Storable or JSON::PP";
  if (/^(?:msg|sem|shm)/.test(name)) return "share the data through files";
  if (/^(?:chroot|syscall|setpgrp|dump)$/.test(name)) return "have a command do it, through system";
  return "do the networking in JavaScript, and call the Perl from there";
}

export function unsupportedBuiltin(name: string, isGuarded: boolean): Explanation {
  const message = `${name} is not supported by pl2js, and dies when it is reached`;
  return {
    id: name === "fork" ? "fork" : "unsupported-builtin",
    message,
    hint: adviceFor(name),
    blocks: !isGuarded,
  };
}

/** The name of the file that `require` could not find. */
function missingIn({ message }: Failure): string | undefined {
  return /^Can't locate (\S+) in @INC/.exec(message)?.[1];
}

function cModuleIn({ message }: Failure): string | undefined {
  return /^Can't locate \S+ in pure Perl: ([\w:]+)/.exec(message)?.[1];
}

/** The file of the module, missing or written in C, that a failure comes down to. */
export function unloadableIn(failure: Failure): string | undefined {
  const inC = cModuleIn(failure);
  return inC === undefined ? missingIn(failure) : moduleFile(inC);
}

/** Why a file that is required only at run time did not compile. */
export function explainLoad(name: string, failure: Failure): Explanation {
  if (unloadableIn(failure) !== undefined) return explain(failure);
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
    return problemIn(fromBytes(place.file), source, finding);
  });
}

export function problemsOf(
  failure: Failure,
  session: Session,
  severity: Problem["severity"] = "error",
): Problem[] {
  if (failure.cause !== undefined && session.sources.has(failure.cause.file)) {
    const { error, file } = failure.cause;
    return error.diagnostics.map((diagnostic) =>
      problemIn(fromBytes(file), error.source, { ...diagnostic, severity }),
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
  return [problemIn(fromBytes(file), source, { ...explain(failure), severity, start, end })];
}
