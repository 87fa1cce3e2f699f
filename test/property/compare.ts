// Holds pl2js, with and without its optimisations, against perl on random programs.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { Derivations } from "./grammar.ts";
import { type Interpreter, Runner } from "./runner.ts";
import { grammarOf, sourceOf, type Subject } from "./subject.ts";

/** A program that doubles a string in nested loops meets the limit on memory, and is set aside. */
const PERL: Interpreter = { command: "ulimit -v 400000; exec perl", seconds: 5 };

function pl2js(env: NodeJS.ProcessEnv): Interpreter {
  return {
    command: 'exec "$NODE" bin/pl2js.js run',
    env: { NODE: process.execPath, PL2JS_CACHE: "off", ...env },
    seconds: 30,
  };
}

/** Signs that perl has used a freed scalar, or has not run the program at all. */
const NO_REFERENCE = /panic|freed|unreferenced|Bizarre|Out of memory|syntax error|Can't modify/;

/** Perl marks a `my` variable that an lvalue sub returns as a temporary, so that `map` fails to copy it. */
const PERL_FAULT = /\bmap\(\{;[^;}]*\bsame\(\$\w+\)[^;}]*\}/;

export interface Difference {
  source: string;
  perl: string;
  optimised: string;
  unoptimised: string;
}

export function hasReferencePerl() {
  return spawnSync("perl", ["-e", "exit($] < 5.036 || $] >= 5.037)"]).status === 0;
}

/** The name in an "uninitialized" warning is a known difference, and is not compared. */
const UNDEFINED_NAME = /(?<=uninitialized value) (?:within )?[$@%]\S+(?= in )/g;

export class Comparison {
  /** How many programs perl gave no usable answer for. */
  setAside = 0;
  private readonly folder = mkdtempSync(join(tmpdir(), "pl2js-fuzz-"));
  private readonly file = join(this.folder, "program.pl");
  private readonly runners = [
    PERL,
    pl2js({ PL2JS_OPTIMIZE: process.env.PL2JS_OPTIMIZE }),
    pl2js({ PL2JS_OPTIMIZE: "off" }),
  ].map((interpreter) => new Runner(interpreter, this.file));
  private readonly arbitraries = new Map<Subject, Derivations>();
  private packages = 0;

  /** Tries the program that a seed gives. If it differs, gives the smallest found that does. */
  async check(subject: Subject, seed: number, isAlone = false) {
    let smallest: Difference | undefined;
    const agreed = new Set<string>();
    const property = fc.asyncProperty(this.arbitraryFor(subject), async (tree) => {
      const source = sourceOf(subject, tree);
      if (agreed.has(source)) return true;
      if (source === smallest?.source) return false;
      const outcome = await this.compare(source, isAlone);
      if (typeof outcome === "object") {
        smallest = outcome;
        return false;
      }
      if (outcome === "set aside" && !smallest) this.setAside++;
      agreed.add(source);
      return true;
    });
    const { failed, errorInstance } = await fc.check(property, { seed, numRuns: 1 });
    if (failed && !smallest) throw errorInstance;
    if (!smallest || !PERL_FAULT.test(smallest.source)) return smallest;
    this.setAside++;
    return undefined;
  }

  async compare(source: string, isAlone: boolean): Promise<Difference | "same" | "set aside"> {
    // A package of its own keeps a program from the globals of those before it.
    const name = isAlone ? "main" : `Program${++this.packages}`;
    writeFileSync(this.file, `#line 1 "program"\npackage ${name}; BEGIN { $| = 1 } ${source}\n`);
    const run = (runner: Runner) => (isAlone ? runner.runAlone() : runner.runShared());
    const reference = await run(this.runners[0]);
    if (!reference.isComplete || NO_REFERENCE.test(reference.output)) return "set aside";
    const ours = await Promise.all(this.runners.slice(1).map(run));
    const [perl, optimised, unoptimised] = [reference, ...ours].map(
      ({ output, isComplete }) =>
        output.replaceAll(name, "main").replace(UNDEFINED_NAME, "") +
        (isComplete ? "" : "(stopped)"),
    );
    if (optimised === perl && unoptimised === perl) return "same";
    return { source, perl, optimised, unoptimised };
  }

  close() {
    for (const runner of this.runners) runner.close();
    rmSync(this.folder, { recursive: true, force: true });
  }

  private arbitraryFor(subject: Subject) {
    const arbitrary =
      this.arbitraries.get(subject) ??
      new Derivations(grammarOf(subject), subject.depth, subject.flags ?? []);
    this.arbitraries.set(subject, arbitrary);
    return arbitrary;
  }
}
