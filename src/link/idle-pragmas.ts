// What `use strict` and `use warnings` do is in a unit's compiled pragmas already. Where nothing can
// tell that they were never loaded, a bundle leaves them out, and is smaller and quicker to start.
import type { CompiledUnit } from "../compile/index.ts";
import { flatten, isLiteral } from "../analyze/shapes.ts";
import type * as P from "../parse/ast.ts";
import type { Program } from "./program.ts";
import { scanUnit } from "./scan.ts";

const PRAGMAS = ["strict", "warnings"];
/** Their packages, `%INC`, or a symbol table through which those could be reached. */
const TELLTALE = /strict|warnings|\bINC\b|::$/;

function isIdle({ args, version }: P.Use): boolean {
  return version === undefined && flatten(args).every(isLiteral);
}

function withoutSteps(unit: CompiledUnit, steps: readonly P.Range[]): CompiledUnit {
  const { body } = unit.lowered;
  const statements = body.body.body.filter(({ origin }) => !origin || !steps.includes(origin));
  const lowered = { ...unit.lowered, body: { ...body, body: { ...body.body, body: statements } } };
  return { ...unit, lowered };
}

/** For a program that is to be the whole of its bundle. */
export function withoutIdlePragmas(program: Program): Program {
  const { entry } = program;
  if (entry?.unit.kind !== "main") return program;
  const { unit } = entry;
  if (program.needsBuiltins || program.dependencies.length > 0 || unit.warnings.length > 0)
    return program;
  const { globals, strings, loads } = scanUnit(unit);
  if (loads.length > 0 || [...globals, ...strings].some((name) => TELLTALE.test(name)))
    return program;
  const uses = unit.facts.steps.filter(
    (step): step is P.Use => step.type === "Use" && PRAGMAS.includes(step.module!),
  );
  if (!uses.every(isIdle)) return program;
  return {
    ...program,
    entry: { ...entry, unit: withoutSteps(unit, uses) },
    natives: program.natives.filter((name) => !PRAGMAS.includes(name.slice(0, -".pm".length))),
  };
}
