import type { CompiledUnit } from "../../compile/index.ts";
import { compileEach } from "../../inspect/files.ts";
import { inspectFailure, inspectUnit } from "../../inspect/model.ts";
import { embeddedFile, htmlPage } from "../../inspect/page.ts";
import { oneLine, sideBySide } from "../../inspect/terminal.ts";
import { astJson, estreeJson } from "../../inspect/trees.ts";
import type { Loader } from "../../launcher/loader.ts";
import { writeOutputs } from "../../link/output.ts";
import { unitModule } from "../../link/render.ts";
import { CommandLineError, LIB_OPTION, withArguments } from "../options.ts";
import { printOutput } from "../printing.ts";

const USAGE = `Usage: pl2js inspect FILE|DIR|BUNDLE... [--line N | --ast | --estree | --html] [-o OUT] [-I DIR]

Shows Perl and its JavaScript side by side: one file, or every file of a directory or a bundle.

  --line N           one line, with the context, grouping and aliasing of each expression
  --ast              the Perl syntax tree, as JSON
  --estree           the JavaScript syntax tree, as JSON
  --html             a self-contained page, linked both ways
  --bundle           also the modules that a bundle of FILE would compile
  -o, --output OUT   write to a file
  -I, --lib DIR      search DIR for modules first`;

const OPTIONS = {
  ...LIB_OPTION,
  output: { type: "string", short: "o" },
  line: { type: "string" },
  ast: { type: "boolean" },
  estree: { type: "boolean" },
  html: { type: "boolean" },
  bundle: { type: "boolean" },
} as const;

interface View {
  output?: string;
  line?: string;
  ast?: boolean;
  estree?: boolean;
  html?: boolean;
}

const DEFAULT_WIDTH = 160;

function render(file: string, unit: CompiledUnit, view: View): string {
  if (view.ast) return astJson(unit.ast);
  const name = file.replace(/.*[\\/]/, "");
  if (view.estree) return estreeJson(unitModule({ name, path: file, unit }, file).tree());
  const inspection = inspectUnit(file, unit);
  if (view.html) return embeddedFile(inspection);
  const { isTTY, columns } = process.stdout;
  const hasColors = view.output === undefined && isTTY && process.stdout.hasColors();
  const options = { width: columns || Number(process.env.COLUMNS) || DEFAULT_WIDTH, hasColors };
  return view.line === undefined
    ? sideBySide(inspection, options)
    : oneLine(inspection, Number(view.line), options);
}

function withHeadings(parts: Map<string, string>): string {
  return [...parts]
    .map(([file, text]) => (parts.size > 1 ? `==> ${file} <==\n${text}` : text))
    .join("\n");
}

export function main(args: string[], loader: Loader): Promise<number> {
  return withArguments(args, USAGE, OPTIONS, async ({ values, positionals: paths }) => {
    const { line, ast, estree, html, output, lib, bundle } = values;
    if (paths.length === 0) throw new CommandLineError("no file was named");
    if ([line, ast, estree, html].filter((each) => each !== undefined).length > 1)
      throw new CommandLineError("choose one of --line, --ast, --estree and --html");
    if (line !== undefined && !/^[1-9]\d*$/.test(line))
      throw new CommandLineError(`--line needs a line number, not "${line}"`);
    const parts = new Map<string, string>();
    const printed = new Set<string>();
    const failures: string[] = [];
    let status = 0;
    const inputs = compileEach(
      loader,
      { paths, lib, withModules: bundle },
      {
        onUnit(file, unit) {
          if (parts.size > 0 && (line !== undefined || ast || estree))
            throw new CommandLineError("--line, --ast and --estree take one file");
          parts.set(file, render(file, unit, values));
        },
        onFailure(file, source, problems) {
          const errors = problems.map(({ formatted }) => formatted).join("");
          if (html) failures.push(embeddedFile(inspectFailure(file, source, errors)));
        },
        onProblem({ severity, formatted }) {
          if (severity === "error") status = 1;
          if (!printed.has(formatted)) process.stderr.write(formatted);
          printed.add(formatted);
        },
      },
    );
    if (parts.size === 0) return 1;
    const contents = html
      ? htmlPage(loader.root, paths.join(" "), [...parts.values(), ...failures])
      : withHeadings(parts);
    if (output === undefined) await printOutput(contents);
    else writeOutputs([{ path: output, contents }], inputs);
    return status;
  });
}
