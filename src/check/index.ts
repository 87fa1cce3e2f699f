// `pl2js check`: all that stands in the way of porting some files.
import { type Problem, withoutRepeats } from "../diagnostics/problem.ts";
import type { Loader } from "../launcher/loader.ts";
import { buildProgram } from "../link/index.ts";
import type { BuildRequest } from "../link/program.ts";
import { sourceFiles } from "../link/sources.ts";

export interface Report {
  /** How many were named, or found in the directories that were. */
  files: number;
  problems: Problem[];
}

/** A missing module stops compilation, so each is assumed in turn, to see what else is wrong. */
function checkFile(loader: Loader, request: BuildRequest): Problem[] {
  const problems: Problem[] = [];
  const assumed: string[] = [];
  for (;;) {
    const program = buildProgram(loader, { ...request, assumed, isCheck: true });
    const { missing } = program;
    const isNew = missing !== undefined && !assumed.includes(missing);
    const isDoubtful = assumed.length > 0 && !isNew && program.entry === undefined;
    const hint = `this may only follow from the absence of ${assumed.join(", ")}`;
    problems.push(
      ...(isDoubtful
        ? program.problems.map((problem) => withHint(problem, hint))
        : program.problems),
    );
    if (!isNew) return problems;
    assumed.push(missing);
  }
}

function withHint(problem: Problem, hint: string): Problem {
  if (problem.severity !== "error") return problem;
  const gutter = " ".repeat(String(problem.line).length);
  return {
    ...problem,
    hint: problem.hint ?? hint,
    formatted: `${problem.formatted} ${gutter} = ${hint}\n`,
  };
}

export function checkFiles(
  loader: Loader,
  paths: readonly string[],
  options: Pick<BuildRequest, "lib" | "onFile">,
): Report {
  const sources = sourceFiles(paths);
  const problems = sources.flatMap(({ file, lib }) =>
    checkFile(loader, { ...options, file, lib: [...(options.lib ?? []), ...lib] }),
  );
  const byPlace = (a: Problem, b: Problem): number =>
    a.file.localeCompare(b.file) || a.line - b.line || a.column - b.column;
  return { files: sources.length, problems: withoutRepeats(problems).sort(byPlace) };
}
