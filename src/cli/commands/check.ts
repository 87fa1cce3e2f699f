import { checkFiles, type Report } from "../../check/index.ts";
import { hasErrors } from "../../diagnostics/problem.ts";
import type { Loader } from "../../launcher/loader.ts";
import { CommandLineError, LIB_OPTION, withArguments } from "../options.ts";
import { printOutput } from "../printing.ts";
import { Progress } from "../progress.ts";

const USAGE = `Usage: pl2js check FILE|DIR... [--json] [-I DIR]

Says whether Perl will port: syntax errors, missing modules, modules written in C, fork and the
like, each with its place and what to do. Exits with 1 if anything blocks.

  --json          print { ok, files, diagnostics }
  -I, --lib DIR   search DIR for modules first`;

const OPTIONS = { ...LIB_OPTION, json: { type: "boolean" } } as const;

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function asText({ files, problems }: Report): string {
  const errors = problems.filter(({ severity }) => severity === "error").length;
  const verdict = errors === 0 ? "nothing blocks" : counted(errors, "error");
  const warnings = problems.length - errors;
  const totals = warnings === 0 ? verdict : `${verdict}, ${counted(warnings, "warning")}`;
  const details = problems.map(({ formatted }) => `${formatted}\n`).join("");
  return `${details}Checked ${counted(files, "file")}: ${totals}.\n`;
}

function asJson({ files, problems }: Report): string {
  const diagnostics = problems.map((problem) => ({ ...problem, formatted: undefined }));
  return `${JSON.stringify({ ok: !hasErrors(problems), files, diagnostics }, undefined, 2)}\n`;
}

export function main(args: string[], loader: Loader): Promise<number> {
  return withArguments(args, USAGE, OPTIONS, async ({ values, positionals }) => {
    if (positionals.length === 0) throw new CommandLineError("no file was named");
    const progress = new Progress();
    const report = checkFiles(loader, positionals, { lib: values.lib, onFile: progress.onFile });
    progress.clear();
    await printOutput(values.json ? asJson(report) : asText(report));
    return hasErrors(report.problems) ? 1 : 0;
  });
}
