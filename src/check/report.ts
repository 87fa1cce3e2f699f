// From findings to what the user reads: each cause once, without what is silenced, and what to do.
import { type Problem, problemIn, withoutRepeats } from "../diagnostics/problem.ts";
import type { Link } from "./files.ts";
import type { ProjectResult } from "./project.ts";
import type { Finding } from "./reach.ts";

export interface CheckProblem extends Problem {
  /** The module that is missing or written in C. */
  module?: string;
  /** The way from a script to the cause, where that is not all in one place. */
  chain?: Link[];
  /** The other places that run into the same cause. */
  alsoAt?: Pick<Link, "file" | "line">[];
}

export interface Report {
  /** How many were named, or found in the directories that were. */
  files: number;
  problems: CheckProblem[];
  /** How many more there would be, had none been silenced. */
  ignored: number;
  /** What to do, most useful first. */
  advice: string[];
}

const MOST_PLACES_SHOWN = 3;

function isSilenced({ id, lineText }: Problem, ignore: readonly string[]): boolean {
  const listed = /#.*\bpl2js-ignore\b(.*)/.exec(lineText)?.[1].split(/[\s,]+/) ?? [];
  return ignore.includes(id) || listed.includes(id);
}

function problemOf({ file, cause, before, way, severity, start, end }: Finding): CheckProblem {
  const problem = problemIn(file.label, file.source, { ...cause, severity, start, end });

  const chain = [...before, { file: file.label, line: problem.line, text: way.text }, ...way.chain];
  return { ...problem, module: cause.module, chain: chain.length > 1 ? chain : undefined };
}

/** A module is one cause wherever it is loaded, and so is one place in a library. */
function causeKey({ id, module, message, chain, file, line }: CheckProblem): string {
  if (module !== undefined || id === "missing-module") return message;
  const last = chain?.at(-1) ?? { file, line };
  return `${id} ${last.file} ${last.line}`;
}

function onceEach(problems: readonly CheckProblem[]): CheckProblem[] {
  const causes = new Map<string, CheckProblem>();
  const errorsFirst = problems.toSorted((a, b) => a.severity.localeCompare(b.severity));
  for (const problem of errorsFirst) {
    const first = causes.get(causeKey(problem));
    const { file, line } = problem;
    if (first === undefined) causes.set(causeKey(problem), { ...problem });
    else if (![first, ...(first.alsoAt ?? [])].some((at) => at.file === file && at.line === line))
      first.alsoAt = [...(first.alsoAt ?? []), { file, line }];
  }
  return [...causes.values()];
}

function withNotes(problem: CheckProblem): CheckProblem {
  const { id, line, chain = [], alsoAt = [] } = problem;
  const placeOf = (at: Pick<Link, "file" | "line">): string => `${at.file}:${at.line}`;
  const endsHere = chain.length > 0 && placeOf(chain.at(-1)!) === placeOf(problem);
  const notes = endsHere
    ? [`= reached from ${chain.slice(0, -1).map(placeOf).join(", then ")}`]
    : chain.map((link, index) => `${index === 0 ? "=" : " "} ${placeOf(link)} ${link.text}`);
  const places = alsoAt.slice(0, MOST_PLACES_SHOWN).map(placeOf);
  const more = alsoAt.length - places.length;
  if (places.length > 0)
    notes.push(`= also at ${places.join(", ")}${more ? ` and ${more} more` : ""}`);
  const gutter = " ".repeat(String(line).length + 2);
  const text = problem.formatted.replace("\n", ` [${id}]\n`);
  return { ...problem, formatted: text + notes.map((note) => `${gutter}${note}\n`).join("") };
}

function adviceFor(problems: readonly CheckProblem[]): string[] {
  const errors = problems.filter(({ severity }) => severity === "error");
  const modules = (id: string): string[] =>
    errors.flatMap((each) => (each.id === id ? (each.module ?? []) : [])).sort();
  const places = (isWanted: (problem: CheckProblem) => boolean): string[] => [
    ...new Set(errors.filter(isWanted).map(({ file, line }) => `${file}:${line}`)),
  ];
  const isUnsupported = ({ id }: Problem): boolean =>
    id === "fork" || id.startsWith("unsupported-");
  const steps: [string, string[], string][] = [
    ["Install what is missing: pl2js install ", modules("missing-module"), " "],
    ["Replace what is written in C: ", modules("c-module"), ", "],
    ["Rewrite what pl2js does not support: ", places(isUnsupported), ", "],
    [
      "Mend what does not compile or load: ",
      places((each) => !each.module && !isUnsupported(each)),
      ", ",
    ],
  ];
  const advice = steps
    .filter(([, items]) => items.length > 0)
    .map(([text, items, separator]) => text + items.join(separator));
  const silencing =
    "If a finding does not apply, put `# pl2js-ignore ID` on its line, or pass --ignore ID";
  return problems.length === 0 ? [] : [...advice, silencing];
}

export function reportOf(
  results: readonly ProjectResult[],
  files: number,
  ignore: readonly string[],
): Report {
  const found = results.flatMap(({ findings }) => findings.map(problemOf));
  const parsed = withoutRepeats(results.flatMap(({ problems }) => problems));
  const isShown = (problem: Problem): boolean => !isSilenced(problem, ignore);
  const problems = [...onceEach(found.filter(isShown)), ...parsed.filter(isShown)]
    .map(withNotes)
    .sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line || a.column - b.column);
  const ignored = onceEach(found).length + parsed.length - problems.length;
  return { files, problems, ignored, advice: adviceFor(problems) };
}
