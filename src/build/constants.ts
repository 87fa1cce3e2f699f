// Undoes two habits of esbuild's that make V8 slower. It declares every top-level `const` and class
// with `var`, which optimized code must load and check at each use, where it would fold a constant in.
// And it makes the object for `import * as name` of getters, which are slow to set up and to read.
import type { AnyNode, ArrowFunctionExpression, Property, VariableDeclarator } from "acorn";
import { namesBoundBy, type Syntax } from "./syntax.ts";

/** Puts `text` in the place of a range of the code. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

export function applyEdits(code: string, edits: readonly Edit[]): string {
  let result = "";
  let position = 0;
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += code.slice(position, start) + text;
    position = end;
  }
  return result + code.slice(position);
}

function isConstant({ id, init }: VariableDeclarator, { assigned }: Syntax): boolean {
  // An enum reads its own variable first: `var Kind = ((Kind) => ...)(Kind || {})`.
  const isEnum = init?.type === "CallExpression" && init.arguments[0]?.type === "LogicalExpression";
  return Boolean(init) && !isEnum && !namesBoundBy(id).some((name) => assigned.has(name));
}

/** Where each top-level variable has its value. Functions and imports have theirs from the start. */
function endsOfDeclarations({ statements }: Syntax): Map<string, number> {
  const ends = new Map<string, number>();
  for (const statement of statements)
    if (statement.type === "VariableDeclaration")
      for (const { id } of statement.declarations)
        for (const name of namesBoundBy(id)) ends.set(name, statement.end);
  return ends;
}

/** `var all = {}; __export(all, { a: () => a });` becomes `const all = { a: a };`, once `a` is set. */
function plainNamespace(first: AnyNode, second: AnyNode | undefined, syntax: Syntax): Edit[] {
  if (second?.type !== "ExpressionStatement" || second.expression.type !== "CallExpression")
    return [];
  const { callee, arguments: args } = second.expression;
  if (callee.type !== "Identifier" || callee.name !== "__export") return [];
  const [namespace, getters] = args;
  if (namespace.type !== "Identifier" || getters.type !== "ObjectExpression") return [];
  const ends = endsOfDeclarations(syntax);
  const fields: string[] = [];
  let ready = second.end;
  for (const { key, value } of getters.properties as Property[]) {
    const { body } = value as ArrowFunctionExpression;
    if (key.type !== "Identifier" || body.type !== "Identifier" || syntax.assigned.has(body.name))
      return [];
    fields.push(`${key.name}: ${body.name}`);
    ready = Math.max(ready, ends.get(body.name) ?? 0);
  }
  return [
    { start: first.start, end: second.end, text: "" },
    { start: ready, end: ready, text: `\nconst ${namespace.name} = { ${fields.join(", ")} };` },
  ];
}

export function restoreConstants(syntax: Syntax): Edit[] {
  return syntax.statements.flatMap((statement, index): Edit[] => {
    if (statement.type !== "VariableDeclaration" || statement.kind !== "var") return [];
    const namespace = plainNamespace(statement, syntax.statements[index + 1], syntax);
    if (namespace.length > 0) return namespace;
    if (!statement.declarations.every((each) => isConstant(each, syntax))) return [];
    return [{ start: statement.start, end: statement.start + "var".length, text: "const" }];
  });
}
