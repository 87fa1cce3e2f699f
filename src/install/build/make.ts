// As much of `make` as builds a pure-Perl distribution. Running the real Makefile, rather than
// guessing from the files, keeps whatever its author added: share folders, generators, filters.
import { readFileSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { isWindows } from "../../../runtime/host/node/builtins.ts";
import type { Workshop } from "../workshop.ts";
import { Makefile, type Rule } from "./makefile.ts";

const OVERRIDES = {
  MAKE: "pl2js-make",
  // MakeMaker would start a perl for each of these. Scripts get their `#!` line when installed.
  ...(isWindows ? {} : { MKPATH: "mkdir -p" }),
  FIXIN: "true",
};

/** MakeMaker looks for an .exe file there, and finds none. */
function windowsPerl(root: string): Record<string, string> {
  const script = resolve(root, "bin/pl2js-perl.js");
  const command = `"${process.execPath}" "${script}"`.replaceAll("$", () => "$$");
  return { PERL: command, FULLPERL: command, ABSPERL: command };
}

/** How a Makefile builds a subfolder: `cd xs && $(MAKE) -f Makefile all NAME="value"`. */
const RECURSION =
  /^(?:cd (\S+) *(?:&&|;) *)?pl2js-make\b(?:\s+-f\s+(\S+))?((?:\s+[\w./-]+(?!\S))*)/;

class Make {
  private readonly makefile: Makefile;
  private readonly phony: Set<string>;
  /** When each target that has been dealt with last changed. */
  private readonly times = new Map<string, number>();

  constructor(
    private readonly workshop: Workshop,
    private readonly directory: string,
    file: string,
  ) {
    const overrides = { ...OVERRIDES, ...(isWindows ? windowsPerl(workshop.root) : {}) };
    this.makefile = new Makefile(readFileSync(resolve(directory, file), "utf8"), overrides);
    this.phony = new Set(this.makefile.rules.get(".PHONY")?.flatMap((rule) => rule.prerequisites));
  }

  /** Brings a target up to date, and gives its time. One that is no file is newer than any. */
  async update(target: string): Promise<number> {
    if (this.times.has(target)) return this.times.get(target)!;
    // A target that depends on itself is passed over the second time.
    this.times.set(target, 0);
    const time = this.timeOf(target);
    const rules = this.rulesFor(target);
    if (rules.length === 0 && time === undefined && !this.phony.has(target))
      throw new Error(`its Makefile has no rule to make ${target}`);
    for (const rule of rules) {
      const newer: string[] = [];
      for (const name of rule.prerequisites)
        if ((await this.update(name)) > (time ?? -1)) newer.push(name);
      const isUnconditional = rule.isSeparate && rule.prerequisites.length === 0;
      if (time === undefined || newer.length > 0 || isUnconditional)
        await this.perform(target, rule, newer);
    }
    this.times.set(target, this.timeOf(target) ?? Infinity);
    return this.times.get(target)!;
  }

  private timeOf(target: string): number | undefined {
    if (this.phony.has(target)) return undefined;
    return statSync(resolve(this.directory, target), { throwIfNoEntry: false })?.mtimeMs;
  }

  /** Rules with a single colon are one rule, with all their prerequisites and the last commands. */
  private rulesFor(target: string): Rule[] {
    const rules = this.makefile.rules.get(target) ?? [];
    if (rules.every(({ isSeparate }) => isSeparate)) return rules;
    const main = rules.findLast(({ commands }) => commands.length > 0) ?? rules[0];
    const prerequisites = new Set([main, ...rules].flatMap((rule) => rule.prerequisites));
    return [{ ...main, prerequisites: [...prerequisites] }];
  }

  private async perform(target: string, rule: Rule, newer: string[]): Promise<void> {
    const automatic = {
      "@": target,
      "@D": dirname(target),
      "@F": basename(target),
      "*": target.replace(/\.\w+$/, ""),
      "<": rule.prerequisites[0] ?? "",
      "^": rule.prerequisites.join(" "),
      "?": newer.join(" "),
    };
    for (const line of rule.commands) {
      const whole = this.makefile.expand(line, automatic);
      // sh joins a line that ends in a backslash to the next, and cmd.exe does not.
      const expanded = isWindows ? whole.replace(/\\\n\s*/g, " ") : whole;
      const [, flags, command] = /^([\s@+-]*)(.*)$/s.exec(expanded)!;
      try {
        await this.execute(command.trim());
      } catch (error) {
        if (!flags.includes("-")) throw error;
      }
    }
  }

  private async execute(command: string): Promise<void> {
    if (/^(?:(?:true|rem)(?: [^&|;<>]*)?)?$/.test(command)) return;
    const recursion = RECURSION.exec(command);
    if (recursion === null) return this.workshop.shell(this.directory, command);
    const [, folder = ".", file = "Makefile", targets] = recursion;
    const directory = resolve(this.directory, folder.replace(/^(["'])(.*)\1$/, "$2"));
    const inner = new Make(this.workshop, directory, file);
    for (const target of targets.match(/\S+/g) ?? ["all"]) await inner.update(target);
  }
}

/** Builds the distribution in `directory` into its blib/. */
export async function make(workshop: Workshop, directory: string): Promise<void> {
  await new Make(workshop, directory, "Makefile").update("all");
}
