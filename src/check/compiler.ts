// The compiler of a check's interpreter. A library's file is compiled as for a run. One of the user's
// own is read to its end whatever goes wrong, and only then dies, as it would have at the first fault.
import { fail, mainGlob, requireModule, type SubBody } from "../../runtime/index.ts";
import type { Compiler, SourceToCompile } from "../../runtime/core/compiler-hook.ts";
import { fromBytes } from "../../runtime/host/node/builtins.ts";
import { compileUnit } from "../compile/compilation.ts";
import { type CompilerOptions, FrontEnd } from "../compile/index.ts";
import type { Channel } from "../compile/protocol.ts";
import type { CompileError } from "../diagnostics/diagnostic.ts";
import { problemIn } from "../diagnostics/problem.ts";
import { moduleName } from "../link/program.ts";
import type { Session } from "../link/session.ts";
import { type Cause, type Death, deathFrom, type Place } from "./causes.ts";
import { identityOf, type Link, PerlFile, type Way } from "./files.ts";
import { type EarlyAction, LenientChannel } from "./lenient-channel.ts";
import type { Surroundings } from "./steps.ts";

/** How often a file with syntax errors is read again without the lines that have them. */
const MOST_REREADINGS = 5;

function compileThrough(
  request: SourceToCompile,
  options: CompilerOptions,
  channelFor: (program: Channel) => Channel = (program) => program,
): SubBody {
  return compileUnit(request, (compileTime) => {
    const frontEnd = new FrontEnd(request, compileTime, options);
    return {
      parse: (program) => frontEnd.parse(channelFor(program)),
      translate: (key) => frontEnd.translate(key),
    };
  });
}

/** The source with spaces for the lines that have errors, bar their braces. */
function withoutFaultyLines({ source, diagnostics }: CompileError): string {
  return diagnostics.reduce((text, { start }) => {
    const from = text.lastIndexOf("\n", start - 1) + 1;
    const line = /[^\n]*/.exec(text.slice(from))![0];
    return text.slice(0, from) + line.replace(/[^{}]/g, " ") + text.slice(from + line.length);
  }, source);
}

/** Such a block cannot be judged without the program's input, and a build leaves it for the run. */
function checksInput(action: EarlyAction, file: PerlFile, { id }: Cause): boolean {
  if (action.kind !== "begin" || !id.startsWith("compile-time-")) return false;
  const start = Number(action.body.slice(action.body.lastIndexOf("@") + 1));
  const { end } = file.rangeOnLine(action.place.line, undefined);
  return /[$@%#](?:ARGV|ENV)\b|\b(?:GetOptions|getopts?|shift)\b/.test(
    file.source.slice(start, end),
  );
}

export class CheckingCompiler implements Compiler {
  /** By identity. */
  readonly files = new Map<string, PerlFile>();
  /** By their names in perl's messages. */
  readonly named = new Map<string, PerlFile>();
  /** The file that is being checked. */
  entry = "";
  private readonly firstFailures = new Map<string, string>();

  constructor(
    private readonly session: Session,
    private readonly surroundings: () => Surroundings,
    private readonly isOwn: (name: string) => boolean,
    private readonly onFile?: (file: string) => void,
  ) {}

  compile(request: SourceToCompile): SubBody {
    if (request.kind === "eval") return compileThrough(request, {});
    const file = this.fileFor(request.file, request.source);
    if (file.failure !== undefined) fail(file.failure);
    this.onFile?.(file.label);
    if (file.isOwn) return this.compileOwn(request, file);
    return compileThrough(request, { onParsed: (tree) => file.setTree(tree) });
  }

  fileFor(name: string, source: string): PerlFile {
    const path = fromBytes(name);
    const identity = identityOf(path);
    const file =
      this.files.get(identity) ?? new PerlFile(path, source, this.isOwn(name), this.surroundings());
    this.files.set(identity, file);
    this.named.set(name, file);
    return file;
  }

  private compileOwn(request: SourceToCompile, file: PerlFile): SubBody {
    let main: SubBody | undefined;
    let channel: LenientChannel | undefined;
    let error: CompileError | undefined;
    let firstFailure: string | undefined;
    const runStep = (step: () => void, action: EarlyAction): boolean => {
      const message = this.failureOf(step);
      if (message === undefined) return true;
      const { cause } = deathFrom(message);
      const { start } = file.rangeOnLine(action.place.line, undefined);
      if (cause.id === "compile-time-exit" && file.isTest)
        file.skipsAt = Math.min(file.skipsAt, start);
      if (start >= file.skipsAt || checksInput(action, file, cause)) return false;
      this.noteDeath(message, { file: request.file, line: action.place.line }, this.entry);
      firstFailure ??= message;
      return false;
    };
    const options: CompilerOptions = {
      onParsed: (tree) => file.setTree(tree),
      onError: (found) => (error = found),
      // With this every sub is lowered, which finds the faults in its patterns.
      onUnit: () => {},
    };
    const failure = this.failureOf(() => {
      main = compileThrough(
        request,
        options,
        (program) => (channel = new LenientChannel(program, request.source, runStep, false)),
      );
    });
    if (error !== undefined) {
      this.noteErrors(error, file, channel!.unloaded);
      this.readPastErrors(request, file, error);
    } else if (failure !== undefined) this.noteDeath(failure, { file: request.file, line: 1 });
    // The next script will find other subs in `main`.
    file.allSubs();
    file.failure = firstFailure ?? failure;
    return file.failure === undefined ? main! : fail(file.failure);
  }

  private noteErrors(
    { diagnostics, source }: CompileError,
    file: PerlFile,
    unloaded: string[],
  ): void {
    for (const diagnostic of diagnostics) {
      if (unloaded.length === 0 || diagnostic.id === "undeclared-variable") {
        file.problems.push(problemIn(file.label, source, diagnostic));
        continue;
      }
      // A module can add syntax, so this need be no error.
      const problem = problemIn(file.label, source, {
        ...diagnostic,
        id: "not-checked",
        severity: "warning",
        message: `this cannot be read without ${unloaded.join(" or ")}, unless it is a syntax error`,
        hint: undefined,
      });
      return void file.problems.push(problem);
    }
  }

  /** Tries for a tree all the same, so that a slip does not hide all else that is in the file. */
  private readPastErrors(request: SourceToCompile, file: PerlFile, first: CompileError): void {
    const runStep = (step: () => void): boolean => this.failureOf(step) === undefined;
    let source = request.source;
    let error: CompileError | undefined;
    const options: CompilerOptions = {
      onParsed: (tree) => file.setTree({ ...tree, source: first.source }),
      onError: (found) => (error = found),
    };
    for (let count = 0; count < MOST_REREADINGS && !file.hasTree; count++) {
      this.failureOf(() => {
        compileThrough(
          { ...request, source },
          options,
          (program) => new LenientChannel(program, source, runStep, true),
        );
      });
      if (error?.source !== source || withoutFaultyLines(error) === source) return;
      source = withoutFaultyLines(error);
    }
  }

  /** What perl would print if `action` died. A module that has failed before gives its first error. */
  failureOf(action: () => void): string | undefined {
    const message = this.session.attempt("-", action)?.message;
    const [attempt, name] = /^Attempt to reload (\S+) aborted\.\n/.exec(message ?? "") ?? [];
    if (attempt === undefined) return message;
    if (!this.firstFailures.has(name)) {
      this.firstFailures.set(name, attempt);
      mainGlob("INC").hash.delete(name);
      const first = this.failureOf(() => void requireModule(name)) ?? attempt;
      this.firstFailures.set(name, first.replace(/Compilation failed in require.*\n$/, ""));
    }
    return this.firstFailures.get(name) + message!.slice(attempt.length);
  }

  /** The way through libraries that a death took, from the outside in, and the user's place before it. */
  wayOf({ cause, trail }: Death): Way & { place: Place | undefined } {
    const known = trail.filter(({ file }) => this.named.has(file));
    const place = known.find(({ file }) => this.named.get(file)!.isOwn);
    const chain: Link[] = [];
    let text = cause.module === undefined ? "dies" : `loads ${cause.module}`;
    for (const { file, line } of place ? known.slice(0, known.indexOf(place)) : known) {
      const { label } = this.named.get(file)!;
      if (label === chain[0]?.file) continue;
      const module = this.moduleIn(file);
      chain.unshift({ file: label, line, text: module === cause.module ? "loads its C" : text });
      text = `loads ${module}`;
    }
    return { text, chain, place };
  }

  private moduleIn(file: string): string {
    const names = mainGlob("INC").hash.keys();
    const matching = names.map(String).filter((name) => file.endsWith(`/${name}`));
    return moduleName(matching.sort((a, b) => b.length - a.length)[0] ?? file);
  }

  /** Notes a death where the user can act on it. `fallback` is for a message that names no such place. */
  private noteDeath(message: string, fallback: Place, entry?: string): void {
    const death = deathFrom(message);
    const { place = fallback, ...way } = this.wayOf(death);
    const file = this.named.get(place.file)!;
    // That of a file that does not compile is noted already.
    if (file.failure !== undefined && message.includes(file.failure)) return;
    const cause = { ...death.cause, message: fromBytes(death.cause.message) };
    const range = file.rangeOnLine(place.line, cause.module);
    file.deaths.push({ ...range, cause, way, entry });
  }
}
