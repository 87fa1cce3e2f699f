// Variables, their declarations, and what is reached through subscripts and references.
import type * as P from "../parse/ast.ts";
import { HINT } from "../parse/hints.ts";
import { isAbsolute, qualify } from "../parse/names.ts";
import { attributeText, isAggregate, sigilOf, withoutParentheses } from "../parse/nodes.ts";
import { keyword } from "./calls.ts";
import { asString, expression, list } from "./expressions.ts";
import { folded } from "./literals.ts";
import { Level, type Printer } from "./printer.ts";
import { asStatement, inlineStatements } from "./statements.ts";

/** A full name without its package, if it means the same so. */
export function shortName(cx: Printer, fullName: string): string {
  const own = fullName.slice(fullName.lastIndexOf("::", fullName.length - 3) + 2);
  return qualify(own, cx.pragmas.package) === fullName ? own : fullName;
}

function withCaret(name: string): string {
  const code = name.charCodeAt(0);
  if (code >= 32) return name;
  const spelled = `^${String.fromCharCode(code ^ 64)}${name.slice(1)}`;
  return name.length > 1 ? `{${spelled}}` : spelled;
}

function globalName(cx: Printer, { name, sigil, our, start, end }: P.Global): string {
  const { root, lexicalNames, pragmas } = cx;
  if (our !== undefined && our.start >= root.start && our.end > 0 && our.end <= root.end)
    return our.name;
  const short = shortName(cx, name);
  if (isAbsolute(short)) return withCaret(short);
  const isExempt = sigil === "&" || (sigil === "$" && /^[ab]$/.test(short));
  const isRefused = pragmas.hints & HINT.strictVars && !isExempt;
  // Where the short name was written, no lexical variable was in its way.
  const mayBeHidden = end - start > short.length + 1 && lexicalNames.has(sigil + short);
  return isRefused || mayBeHidden ? name : short;
}

export function globName(cx: Printer, { name }: P.Glob): string {
  return withCaret(shortName(cx, name));
}

/** Whether it can follow a sigil without braces. */
export function isSimpleScalar(node: P.Expression): boolean {
  if (node.type === "Deref") return node.sigil === "$" && isSimpleScalar(node.operand);
  if (node.type === "Global") return node.sigil === "$" && /::[A-Za-z_]\w*$/.test(node.name);
  return node.type === "Lexical" && node.variable.sigil === "$";
}

/** `{ ... }` where it gives a reference or a handle. */
export function valueBlock(cx: Printer, node: P.Expression): string {
  if (node.type === "DoBlock") return `{${inlineStatements(cx, node.body)}}`;
  const text =
    node.type === "Element" ? element(cx, node, false) : expression(cx, node, Level.whole);
  return `{${asStatement(text)};}`;
}

function wasBraced({ start, end, operand }: P.Deref): boolean {
  return start < operand.start && end > operand.end;
}

/** What follows the sigil. */
export function referent(cx: Printer, node: P.Container): string {
  if (node.type === "Lexical") return node.variable.name;
  if (node.type === "Global") return globalName(cx, node);
  const operand = withoutParentheses(node.operand);
  const isBare = isSimpleScalar(operand) && !wasBraced(node);
  return isBare ? expression(cx, operand, Level.arrow) : valueBlock(cx, operand);
}

export function variable(cx: Printer, node: P.Container): string {
  return sigilOf(node) + referent(cx, node);
}

function hashKey(cx: Printer, key: P.Expression, place: Level): string {
  const text = asString(cx, key, place);
  // A word alone in the braces would be a string.
  return /^-?[A-Za-z_]\w*$/.test(text) ? `+${text}` : text;
}

export function lastIndex(cx: Printer, { container }: P.LastIndex): string {
  const text = referent(cx, container);
  return container.type === "Deref" && text[0] === "$" ? `${text}->$#*` : `$#${text}`;
}

/** Perl's own writes `$$x[...]`, not `$x->[...]`, before another dereference and for a computed key. */
export function element(cx: Printer, node: P.Element, prefersArrow: boolean = true): string {
  const { container, kind, key } = node;
  const subscript =
    kind === "array"
      ? `[${expression(cx, key, Level.whole)}]`
      : `{${hashKey(cx, key, Level.whole)}}`;
  const operand = container.type === "Deref" ? withoutParentheses(container.operand) : undefined;
  // Before an arrow, a string would name a variable and an array would be an error.
  if (operand === undefined || operand.type === "String" || isAggregate(operand))
    return `$${referent(cx, container)}${subscript}`;
  const isPlainKey = isSimpleScalar(key) || folded(cx, key) !== undefined;
  if (!(prefersArrow && isPlainKey) && operand.type !== "Deref" && isSimpleScalar(operand))
    return `$${expression(cx, operand, Level.arrow)}${subscript}`;
  const arrow = operand.type === "Element" ? "" : "->";
  return expression(cx, operand, Level.arrow) + arrow + subscript;
}

export function slice(cx: Printer, { container, kind, keyValue, keys }: P.Slice): string {
  const items = keys.length === 1 && keys[0].type === "List" ? keys[0].items : keys;
  const place = items.length === 1 ? Level.whole : Level.comma;
  const texts = items.map((key) => (kind === "hash" ? hashKey : expression)(cx, key, place));
  const [open, close] = kind === "hash" ? "{}" : "[]";
  const sigil = keyValue ? "%" : "@";
  return sigil + referent(cx, container) + open + (texts.join(", ") || "()") + close;
}

/** `isListTarget`: perl's own puts parentheses around an array or hash that is assigned to. */
export function declaration(
  cx: Printer,
  node: P.Declaration | P.Local,
  place: Level,
  isListTarget: boolean = false,
): string {
  const { target } = node;
  const isLocal = node.type === "Local";
  const className = isLocal ? undefined : node.variables[0]?.className;
  const word = isLocal ? "local" : keyword(cx, node.kind) + (className ? ` ${className}` : "");
  const attributes = isLocal ? "" : node.attributes.map(attributeText).join(" ");
  const isWrapped =
    target.type === "List" || (isListTarget && isAggregate(target) && !word.includes("state"));
  const declared = isWrapped
    ? `(${list(cx, target.type === "List" ? target.items : [target])})`
    : ` ${expression(cx, target, target.type === "Reference" ? Level.whole : Level.increment)}`;
  const text = word + declared + (attributes && ` :${attributes}`);
  return place > Level.unary || (attributes && place > Level.assignment) ? `(${text})` : text;
}
