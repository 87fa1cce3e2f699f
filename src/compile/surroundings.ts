// What the parser of a unit is told of the code around it.
import type { SourceToCompile } from "../../runtime/core/compiler-hook.ts";
import { Code, type Unit } from "../../runtime/index.ts";
import type * as P from "../parse/ast.ts";
import { featuresOf, HINT } from "../parse/hints.ts";
import type { ParseOptions } from "../parse/host.ts";

/** A string eval starts with the pragmas around it. */
function startingHints({ pragmas, isBytes }: SourceToCompile, unit: Unit): P.Hints | undefined {
  if (pragmas === undefined) return undefined;
  const hintHash = unit.hintReferences.describeEntries(Object.entries(pragmas.hintHash ?? {}));
  const hints = { hints: pragmas.hints ?? HINT.blockScope, hintHash, warnings: pragmas.warnings };
  // `evalbytes`, and `eval` under `unicode_eval`, ignore a `use utf8` outside them.
  return isBytes || featuresOf(hints).has("unicode_eval")
    ? { ...hints, hints: hints.hints & ~HINT.utf8 }
    : hints;
}

function outerVariables({ variables = {} }: SourceToCompile): P.Variable[] {
  return Object.entries(variables).map(([key, found]) => {
    const variable: P.Variable = {
      sigil: key[0] as P.Sigil,
      name: key.slice(1),
      kind: "my",
      start: 0,
      end: 0,
    };
    if (typeof found === "string") return { ...variable, kind: "our", package: found };
    if (found instanceof Code) variable.prototype = found.prototype;
    return variable;
  });
}

export function surroundingsOf(request: SourceToCompile, unit: Unit): Omit<ParseOptions, "host"> {
  const { file, kind, pragmas, isText, checkOnly, isScalar } = request;
  return {
    file,
    package: request.package ?? pragmas?.package,
    hints: startingHints(request, unit),
    outer: outerVariables(request),
    characters: isText,
    kind: kind === "main" ? "script" : kind,
    isScalar,
    checkOnly,
  };
}
