// A sub's parameters: from its signature, or from how its first statements take `@_` apart.
import type * as P from "../parse/ast.ts";
import { flattened } from "./catalog.ts";

export interface Parameter {
  /** Absent for one that is skipped. */
  variable: P.Variable | undefined;
  isRest: boolean;
}

function isArguments(node: P.Expression): boolean {
  const [only, ...others] = flattened([node]);
  return (
    others.length === 0 && only?.type === "Global" && only.sigil === "@" && only.name === "main::_"
  );
}

/** `shift`, also with a default after it. */
function isShift(node: P.Expression): boolean {
  if (node.type === "Logical") return isShift(node.left);
  return node.type === "Builtin" && node.name === "shift" && node.args.every(isArguments);
}

function parameterFor(node: P.Expression): Parameter {
  const variable = node.type === "Lexical" ? node.variable : undefined;
  return { variable, isRest: variable !== undefined && variable.sigil !== "$" };
}

export function parametersOf({ signature, body }: P.Subroutine): Parameter[] {
  if (signature !== undefined)
    return signature.map(({ variable, sigil }) => ({ variable, isRest: sigil !== "$" }));
  const parameters: Parameter[] = [];
  for (const statement of body.statements) {
    const node = statement.type === "ExpressionStatement" ? statement.expression : undefined;
    if (node !== undefined && isShift(node)) {
      parameters.push({ variable: undefined, isRest: false });
      continue;
    }
    if (node?.type !== "Assign" || node.target.type !== "Declaration") break;
    const targets = flattened([node.target.target]).map(parameterFor);
    const values = flattened([node.value]);
    if (node.list && isArguments(node.value)) return [...parameters, ...targets];
    if (values.length !== targets.length || !values.every(isShift)) break;
    parameters.push(...targets);
  }
  return parameters;
}
