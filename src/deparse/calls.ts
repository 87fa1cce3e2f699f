// Calls of subs and methods, and the named operators.
import { findGlob, IMPORTED } from "../../runtime/core/index.ts";
import type * as P from "../parse/ast.ts";
import { builtinSignature } from "../parse/builtins.ts";
import { featureOfKeyword, isCoreWord, isOverridable } from "../parse/grammar/keywords.ts";
import { withoutParentheses } from "../parse/nodes.ts";
import { expression, list } from "./expressions.ts";
import { Level, type Printer } from "./printer.ts";
import { command, isQuoted } from "./quotes.ts";
import { inlineStatements } from "./statements.ts";
import { isSimpleScalar, referent, shortName, valueBlock } from "./variables.ts";

function isOverridden(cx: Printer, word: string): boolean {
  const imported = findGlob(`${cx.pragmas.package}::${word}`)?.imported ?? 0;
  const hasGlobalOverride = findGlob(`CORE::GLOBAL::${word}`)?.code !== undefined;
  return isOverridable(word) && ((imported & IMPORTED["&"]) !== 0 || hasGlobalOverride);
}

/** With `CORE::` where the word alone would mean something else. */
export function keyword(cx: Printer, word: string): string {
  const feature = featureOfKeyword(word);
  const isOff = feature !== undefined && !cx.pragmas.features.has(feature);
  const isHidden = cx.lexicalNames.has(`&${word}`) || isOverridden(cx, word);
  return isOff || isHidden ? `CORE::${word}` : word;
}

export function subName(cx: Printer, callee: P.Global | P.Lexical): string {
  if (callee.type === "Lexical") return callee.variable.name;
  const short = shortName(cx, callee.name);
  return isCoreWord(short) || cx.lexicalNames.has(`&${short}`) ? callee.name : short;
}

/** The parser wraps what a prototype puts in scalar context, and gives the wrapper no text of its own. */
function asWritten(arg: P.Expression): P.Expression {
  const isWrapper = arg.type === "Builtin" && arg.name === "scalar";
  return isWrapper && arg.args[0].start === arg.start ? arg.args[0] : arg;
}

function callThroughReference(cx: Printer, node: P.Call, callee: P.Deref): string {
  const operand = withoutParentheses(callee.operand);
  const args = `(${list(cx, node.args)})`;
  if (node.ampersand || isSimpleScalar(operand)) return `&${referent(cx, callee)}${args}`;
  return `${expression(cx, operand, Level.arrow)}->${args}`;
}

export function call(cx: Printer, node: P.Call, place: Level): string {
  const { callee, args, prototype } = node;
  if (node.sharesArguments) return `&${referent(cx, callee)}`;
  if (callee.type === "Deref") return callThroughReference(cx, node, callee);
  const present =
    callee.type === "Global" ? findGlob(callee.name)?.code?.prototype : callee.variable.prototype;
  // `&` keeps a prototype from being applied: one that came later, or one whose work is in `args`.
  const avoidsPrototype =
    prototype === undefined
      ? present !== undefined
      : /[\\+*]/.test(prototype) || cx.options.ignoresPrototypes;
  if (node.ampersand || avoidsPrototype) return `&${referent(cx, callee)}(${list(cx, args)})`;
  const name = subName(cx, callee);
  if (prototype === "" && place < Level.arrow) return name;
  const operands = list(cx, args.map(asWritten));
  return prototype?.startsWith("&") ? cx.applied(name, operands, place) : `${name}(${operands})`;
}

export function methodCall(cx: Printer, node: P.MethodCall): string {
  const { invocant, method, args } = node;
  const name = typeof method === "string" ? method : expression(cx, method, Level.arrow);
  const operands = args.length > 0 ? `(${list(cx, args)})` : "";
  if (node.blockInvocant) return `${name} ${valueBlock(cx, invocant)} ${operands || "()"}`;
  return `${expression(cx, invocant, Level.arrow)}->${name}${operands}`;
}

export function namedUnary(cx: Printer, name: string, operand: P.Expression, place: Level): string {
  const inner = withoutParentheses(operand);
  if (place <= Level.namedUnary && !cx.options.parenthesizes) {
    const text = expression(cx, inner, Level.namedUnary);
    if (!/^[({]/.test(text)) return `${name} ${text}`;
  }
  return `${name}(${expression(cx, inner, inner.type === "List" ? Level.comma : Level.whole)})`;
}

/** One that could take an operand must not take what follows it. */
function withoutOperands(node: P.Builtin, name: string, place: Level): string {
  if (node.name === "eof") {
    if (node.parenthesized) return `${name}()`;
    return place > Level.conditional ? `(${name})` : name;
  }
  if (node.name === "shift" || node.name === "pop")
    return place > Level.namedUnary ? `(${name}())` : `${name}()`;
  const isComplete = builtinSignature(node.name)?.parameters === "" && place < Level.arrow;
  const tightest = node.name === "undef" ? Level.and : Level.conditional;
  return isComplete || place <= tightest ? name : `${name}()`;
}

export function builtin(cx: Printer, node: P.Builtin, place: Level): string {
  const { args, program } = node;
  if (node.name === "ref" && args[0].start === node.start && args[0].type === "Lexical")
    return "__CLASS__";
  const name = node.name === "dump" ? "CORE::dump" : keyword(cx, node.name);
  if (name === "readpipe" && isQuoted(args[0])) return command(cx, args[0]);
  if (program) return cx.applied(name, `${indirectObject(cx, program)} ${list(cx, args)}`, place);
  if (args.length === 0) return withoutOperands(node, name, place);
  const parameters = builtinSignature(node.name)?.parameters ?? "";
  const isUnary = parameters.length === 1 && (parameters !== "@" || /^chom?p$/.test(node.name));
  if (isUnary && args.length === 1) return namedUnary(cx, name, args[0], place);
  return cx.applied(name, list(cx, args), isUnary ? Level.comma : place);
}

export function fileTest(cx: Printer, node: P.FileTest, place: Level): string {
  const name = `-${node.test}`;
  const { operand, stacked } = node;
  if (operand.type === "FileTest" && !stacked) return `${name}(${fileTest(cx, operand, 0)})`;
  if (operand.type !== "FileTest" && place <= Level.namedUnary)
    return namedUnary(cx, name, operand, place);
  const inner =
    operand.type === "FileTest"
      ? fileTest(cx, operand, Level.whole)
      : expression(cx, operand, Level.shift);
  return place > Level.namedUnary ? `(${name} ${inner})` : `${name} ${inner}`;
}

/** After a scalar, only some operands are sure not to be taken for an operator. */
function indirectObject(cx: Printer, node: P.Expression, operands: string = "$"): string {
  const isPlain = isSimpleScalar(node) && /^[\w$@'"\\]/.test(operands);
  const isBareword = node.type === "Glob" && node.bareword && /^[\w$@'"\\(]/.test(operands);
  if (isPlain || isBareword) return expression(cx, node, Level.arrow);
  return valueBlock(cx, node.type === "Glob" ? { ...node, bareword: false } : node);
}

export function print(cx: Printer, node: P.Print, place: Level): string {
  const operands = list(cx, node.args);
  const handle = node.handle ? `${indirectObject(cx, node.handle, operands)} ` : "";
  return cx.applied(keyword(cx, node.name), handle + operands, place);
}

export function mapGrep(cx: Printer, { name, body, args }: P.MapGrep, place: Level): string {
  const head =
    body.type === "Block"
      ? `{${inlineStatements(cx, body)}} `
      : `${expression(cx, body, Level.arrow).replace(/^\{/, "+{")}, `;
  return cx.applied(name, head + (list(cx, args) || "()"), place);
}

function comparatorText(cx: Printer, comparator: P.Block | P.Expression): string {
  if (comparator.type === "Block") {
    const text = inlineStatements(cx, comparator);
    const isBuiltIn = /^\$[ab] (?:<=>|cmp) \$[ab];$/.test(text) && !cx.lexicalNames.has("$a");
    return `{${isBuiltIn ? text.slice(0, -1) : text}}`;
  }
  const isNamed =
    (comparator.type === "Global" && comparator.sigil === "&") ||
    (comparator.type === "Lexical" && comparator.variable.sigil === "&");
  return isNamed ? subName(cx, comparator) : expression(cx, comparator, Level.arrow);
}

export function sort(cx: Printer, { comparator, args }: P.Sort, place: Level): string {
  const operands = list(cx, args) || "()";
  if (comparator === undefined) {
    // The name of a sub would be taken for the comparator.
    const startsWithName = /^[\w:]+[( ]/.test(operands) && !isCoreWord(/\w+/.exec(operands)![0]);
    return cx.applied("sort", (startsWithName ? "+" : "") + operands, place);
  }
  const isSafe = comparator.type === "Block" || /^[\w$@'"\\(]/.test(operands);
  const text = `sort ${comparatorText(cx, comparator)} ${isSafe ? operands : `(${operands})`}`;
  return place >= Level.listOperator || cx.options.parenthesizes ? `(${text})` : text;
}

/** `return`, `next` and `goto` take what follows even if it starts with a parenthesis. */
export function jump(
  cx: Printer,
  name: string,
  operand: string | P.Expression | undefined,
  place: Level,
): string {
  const items = typeof operand === "object" && operand.type === "List" ? operand.items : [];
  let text = typeof operand === "object" ? list(cx, items.length > 0 ? items : [operand]) : operand;
  // A word would be a label.
  if (name !== "return" && typeof operand === "object" && /^\w/.test(text!)) text = `(${text})`;
  if (!text) return place > Level.conditional ? `(${name})` : name;
  return cx.grouped(`${name} ${text}`, Level.listOperator, place);
}
