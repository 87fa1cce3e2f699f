import { inspectUnit } from "../../inspect/model.ts";
import { htmlPage } from "../../inspect/page.ts";
import { oneLine, sideBySide } from "../../inspect/terminal.ts";
import { astJson, estreeJson } from "../../inspect/trees.ts";
import type { Loader } from "../../launcher/loader.ts";
import { buildProgram } from "../../link/index.ts";
import { writeOutputs } from "../../link/output.ts";
import type { Program } from "../../link/program.ts";
import { entryAsDependency, unitModule } from "../../link/render.ts";
import { CommandLineError, LIB_OPTION, onlyFile, withArguments } from "../options.ts";
import { printOutput } from "../printing.ts";

const USAGE = `Usage: pl2js inspect FILE [--line N | --ast | --estree | --html] [-o OUT] [-I DIR]

Shows Perl and its JavaScript side by side.

  --line N           one line, with the context of each expression and which variables are cells
  --ast              the Perl syntax tree, as JSON
  --estree           the JavaScript syntax tree, as JSON
  --html             a self-contained page, linked both ways
  -o, --output OUT   write to a file
  -I, --lib DIR      search DIR for modules first`;

const OPTIONS = {
  ...LIB_OPTION,
  output: { type: "string", short: "o" },
  line: { type: "string" },
  ast: { type: "boolean" },
  estree: { type: "boolean" },
  html: { type: "boolean" },
} as const;

interface View {
  output?: string;
  line?: string;
  ast?: boolean;
  estree?: boolean;
  html?: boolean;
}

const DEFAULT_WIDTH = 160;

function render(file: string, program: Program, view: View): string {
  const { unit } = program.entry!;
  if (view.ast) return astJson(unit.ast);
  const module = unitModule(entryAsDependency(program), file);
  if (view.estree) return estreeJson(module.tree());
  const inspection = inspectUnit(file, unit, module);
  if (view.html) return htmlPage(inspection);
  const { isTTY, columns } = process.stdout;
  const hasColors = view.output === undefined && isTTY && process.stdout.hasColors();
  const options = { width: columns || Number(process.env.COLUMNS) || DEFAULT_WIDTH, hasColors };
  return view.line === undefined
    ? sideBySide(inspection, options)
    : oneLine(inspection, Number(view.line), options);
}

export function main(args: string[], loader: Loader): Promise<number> {
  return withArguments(args, USAGE, OPTIONS, async ({ values, positionals }) => {
    const file = onlyFile(positionals);
    const { line, ast, estree, html, output, lib } = values;
    if ([line, ast, estree, html].filter((each) => each !== undefined).length > 1)
      throw new CommandLineError("choose one of --line, --ast, --estree and --html");
    if (line !== undefined && !/^[1-9]\d*$/.test(line))
      throw new CommandLineError(`--line needs a line number, not "${line}"`);
    const program = buildProgram(loader, { file, lib, entryOnly: true });
    for (const { formatted } of program.problems) process.stderr.write(formatted);
    if (program.entry === undefined) return 1;
    const contents = render(file, program, values);
    if (output === undefined) await printOutput(contents);
    else writeOutputs([{ path: output, contents }], program.inputs);
    return 0;
  });
}
