// `class` and what it declares, without what the parser has added to each method.
import type * as P from "../parse/ast.ts";
import { expression } from "./expressions.ts";
import { constantText } from "./literals.ts";
import { braced, Level, type Printer } from "./printer.ts";
import { statementLines } from "./statements.ts";

const OPERATORS = { undef: "//=", false: "||=" };

/** A method as it was written. Any other sub stays as it is. */
export function withoutInvocant<T extends P.Subroutine>(node: T): T {
  if (node.className === undefined) return node;
  const { statements } = node.body;
  const first = statements.findIndex(({ type }) => type === "FieldBinding") + 1;
  const body = { ...node.body, statements: statements.slice(first) };
  return { ...node, signature: node.signature?.slice(1), body };
}

export function classHead({ name, version, class: options }: P.Package): string {
  const parent = [options?.isa, options?.isaVersion].filter(Boolean).join(" ");
  const words = [options ? "class" : "package", name, version, parent && `:isa(${parent})`];
  return words.filter(Boolean).join(" ");
}

export function classStep(cx: Printer, { change, field, sub }: P.ClassStep): string {
  const body = sub && withoutInvocant(sub).body;
  if (change.kind !== "field")
    return `ADJUST ${braced(statementLines(cx, body!, true).join("\n"))}`;
  const { param, reader, replaces, default: literal } = change.options;
  const words = [`field ${field!.sigil}${field!.name}`];
  if (param !== undefined) words.push(`:param(${param})`);
  if (reader !== undefined) words.push(`:reader(${reader})`);
  if (body !== undefined || literal !== undefined) words.push(replaces ? OPERATORS[replaces] : "=");
  if (body !== undefined) {
    const value = (body.statements[0] as P.ExpressionStatement).expression;
    words.push(expression(cx, value, Level.assignment));
  } else if (literal !== undefined) {
    words.push(literal === null ? "undef" : constantText(cx, literal, Level.assignment));
  }
  return `${words.join(" ")};`;
}
