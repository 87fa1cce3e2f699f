// Picks the command. Each is a file of commands/, loaded only when it is asked for.
import { readFileSync } from "node:fs";
import type { Loader } from "../launcher/loader.ts";
import { unknownOptimizations } from "../operations/optimizations.ts";

/** What a file of commands/ exports. */
export interface Command {
  /** Gives the exit status. */
  main(args: string[], loader: Loader): number | Promise<number>;
}

const SUMMARIES: Record<string, string> = {
  run: "Run a Perl program, with perl's switches",
  install: "Get modules from CPAN, with their prerequisites",
  test: "Run a project's tests, as prove does",
  compile: "Turn .pl and .pm files into ES modules",
  bundle: "Make one JavaScript file of a program and all that it uses",
  types: "Write TypeScript declarations for Perl that JavaScript imports",
  inspect: "Show Perl and its JavaScript side by side",
  playground: "Edit, inspect and run Perl in a browser",
  check: "Say whether some Perl will port, and what stands in the way",
};

function usage(): string {
  const commands = Object.entries(SUMMARIES).map(([name, text]) => `  ${name.padEnd(12)}${text}`);
  return [
    "Usage: pl2js <command> [options]",
    "",
    ...commands,
    "",
    "With --no-optimize, any command compiles Perl by the general translation alone.",
    "`pl2js <command> --help` describes a command; `pl2js --version` prints the version.",
  ].join("\n");
}

function packageVersion(loader: Loader): string {
  return JSON.parse(readFileSync(`${loader.root}/package.json`, "utf8")).version;
}

/** Takes out `--no-optimize`. It goes into the environment, to reach every thread and child. */
function withoutOptimizeOption(command: string, args: string[]): string[] {
  // What follows the switches of `run` belongs to the program.
  const end = command === "run" ? args.findIndex((arg) => !/^-[^eE]*$|^--./.test(arg)) : -1;
  const place = args.slice(0, end < 0 ? undefined : end).indexOf("--no-optimize");
  if (place >= 0) process.env.PL2JS_OPTIMIZE = "off";
  const [unknown] = unknownOptimizations(process.env.PL2JS_OPTIMIZE ?? "");
  if (unknown !== undefined)
    throw new Error(`PL2JS_OPTIMIZE must be "off" or a list like "-keyed-sort", not "${unknown}"`);
  return place < 0 ? args : args.toSpliced(place, 1);
}

function dispatch([name, ...args]: string[], loader: Loader): number | Promise<number> {
  if (Object.hasOwn(SUMMARIES, name)) {
    const command = loader.load<Command>(`src/cli/commands/${name}`);
    return command.main(withoutOptimizeOption(name, args), loader);
  }
  if (name === "--version" || name === "-v") {
    console.log(packageVersion(loader));
    return 0;
  }
  if (name === "help" && Object.hasOwn(SUMMARIES, args[0] ?? ""))
    return dispatch([args[0], "--help"], loader);
  if (name === "--help" || name === "-h" || name === "help") {
    console.log(usage());
    return 0;
  }
  console.error(name === undefined ? usage() : `pl2js: unknown command "${name}"\n\n${usage()}`);
  return 2;
}

export async function main(args: string[], loader: Loader): Promise<void> {
  try {
    process.exitCode = await dispatch(args, loader);
  } catch (error) {
    const isBrief = error instanceof Error && !process.env.PL2JS_DEBUG;
    console.error("pl2js:", isBrief ? error.message : error);
    process.exitCode = 1;
  }
}
