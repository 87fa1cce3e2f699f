// `class`: its declarations are calls of a `PerlClass`, and a method starts by taking its fields.
import type * as J from "estree";
import type * as P from "../parse/ast.ts";
import { functionBody } from "./blocks.ts";
import * as b from "./builders.ts";
import { scalar } from "./expressions.ts";
import type { Lowerer } from "./lowerer.ts";
import { subBody, subFunction } from "./subs.ts";
import { declareVariable } from "./variables.ts";

/** `const Point = perlClass(unit, "Point")`, once for the unit. */
export function classObject(cx: Lowerer, name: string, offset: number): J.Identifier {
  return cx.hoist(
    `class ${name}`,
    name.replaceAll("::", ""),
    offset - 1,
    () => cx.call("perlClass", b.id("unit"), b.literal(name)),
    "Class",
  );
}

/** An object literal, unless it would be empty. */
function optionsOf(options: object): J.ObjectExpression[] {
  const entries = Object.entries(options).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, value === null ? b.id("null") : b.literal(value)]],
  );
  return entries.length === 0 ? [] : [b.object(Object.fromEntries(entries))];
}

export function classDeclaration(cx: Lowerer, node: P.Package): J.Expression {
  return b.method(classObject(cx, node.name, node.start), "declare", ...optionsOf(node.class!));
}

/** Nothing uses the value of an ADJUST block. */
function bodyOf(cx: Lowerer, { change, sub }: P.ClassStep): J.Expression | undefined {
  if (sub === undefined || change.kind === "field") return sub && subBody(cx, sub);
  return subFunction(cx, sub, sub.name, () => functionBody(cx, sub.body, "void"));
}

export function classStep(cx: Lowerer, node: P.ClassStep): J.Expression {
  const { change } = node;
  const body = bodyOf(cx, node);
  const owner = classObject(cx, node.className, node.start);
  if (change.kind !== "field") return b.method(owner, change.kind, ...(body ? [body] : []));
  const options = optionsOf(change.options);
  const rest = body === undefined ? options : [options[0] ?? b.object({}), body];
  return b.method(owner, "field", b.literal(change.key), ...rest);
}

/** `const { $x, "@items": items } = Point.fieldsOf($self);` */
export function fieldBinding(cx: Lowerer, node: P.FieldBinding): J.Statement[] {
  const owner = classObject(cx, node.pragmas.package, node.start);
  const fields = (): J.Expression => b.method(owner, "fieldsOf", scalar(cx, node.self));
  if (node.fields.length === 0) return [b.statement(fields())];
  const keyOf = ({ field }: P.Variable): string => field!.key;
  // What moves a declaration past a label, or lets it change, takes them one at a time.
  const isMoved = cx.fn.facts.labels.length > 0;
  if (isMoved || node.fields.some((field) => cx.factsOf(field).rebound))
    return node.fields.map((field) => {
      const declaration = declareVariable(cx, field, b.index(fields(), b.literal(keyOf(field))));
      // With its origin, it would be made afresh ahead of the labels, as a `my` is.
      declaration.declarations[0].id.origin = undefined;
      return declaration;
    });
  const names = node.fields.map((field) => [
    keyOf(field),
    declareVariable(cx, field, undefined).declarations[0].id,
  ]);
  const properties = b.object(Object.fromEntries(names)).properties as J.AssignmentProperty[];
  const id: J.ObjectPattern = { type: "ObjectPattern", properties };
  const declarations: J.VariableDeclarator[] = [{ type: "VariableDeclarator", id, init: fields() }];
  return [{ type: "VariableDeclaration", kind: "const", declarations }];
}
