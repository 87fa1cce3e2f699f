import { checkFiles } from "../../check/index.ts";
import type { Report } from "../../check/report.ts";
import { hasErrors } from "../../diagnostics/problem.ts";
import type { Loader } from "../../launcher/loader.ts";
import { CommandLineError, LIB_OPTION, withArguments } from "../options.ts";
import { printOutput } from "../printing.ts";
import { Progress } from "../progress.ts";

const USAGE = `Usage: pl2js check FILE|DIR... [--json] [-I DIR] [--ignore ID] [--platform NAME]

Says whether Perl will port: syntax errors, missing modules, modules written in C, fork and the
like, each with its place and what to do. Exits with 1 if anything blocks.

  --json          print { ok, files, ignored, diagnostics, advice }
  --ignore ID     leave out one kind of finding; "# pl2js-ignore ID" does so on one line
  --platform NAME node (the default), or browser, which has no sockets
  -I, --lib DIR   search DIR for modules first`;

const OPTIONS = {
  ...LIB_OPTION,
  json: { type: "boolean" },
  ignore: { type: "string", multiple: true },
  platform: { type: "string", default: "node" },
} as const;

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function asText({ files, problems, ignored, advice }: Report): string {
  const errors = problems.filter(({ severity }) => severity === "error").length;
  const warnings = problems.length - errors;
  const totals = [errors === 0 ? "nothing blocks" : counted(errors, "error")];
  if (warnings > 0) totals.push(counted(warnings, "warning"));
  if (ignored > 0) totals.push(`${ignored} ignored`);
  const details = problems.map(({ formatted }) => `${formatted}\n`).join("");
  const steps = advice.map((step) => `  ${step}\n`).join("");
  const ending = steps === "" ? "" : `\nWhat to do:\n${steps}`;
  return `${details}Checked ${counted(files, "file")}: ${totals.join(", ")}.\n${ending}`;
}

function asJson({ files, problems, ignored, advice }: Report): string {
  const diagnostics = problems.map((problem) => ({ ...problem, formatted: undefined }));
  const report = { ok: !hasErrors(problems), files, ignored, diagnostics, advice };
  return `${JSON.stringify(report, undefined, 2)}\n`;
}

export function main(args: string[], loader: Loader): Promise<number> {
  return withArguments(args, USAGE, OPTIONS, async ({ values, positionals }) => {
    if (positionals.length === 0) throw new CommandLineError("no file was named");
    const { platform } = values;
    if (platform !== "node" && platform !== "browser")
      throw new CommandLineError("--platform must be node or browser");
    const progress = new Progress();
    const report = checkFiles(loader, positionals, {
      lib: values.lib,
      platform,
      ignore: values.ignore?.flatMap((list) => list.split(",")),
      onFile: progress.onFile,
    });
    progress.clear();
    await printOutput(values.json ? asJson(report) : asText(report));
    return hasErrors(report.problems) ? 1 : 0;
  });
}
