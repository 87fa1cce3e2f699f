// The state of turning one tree into text, and the rules for parentheses and indentation.
import type { DeparseOptions } from "../../runtime/core/compiler-hook.ts";
import type * as P from "../parse/ast.ts";
import { makePragmas } from "../parse/hints.ts";
import { forEachChild } from "../parse/walk.ts";

/** How tightly an operator binds, or how tightly the place of an operand does. */
export enum Level {
  statement,
  /** Inside brackets, or before a statement modifier. */
  whole,
  lowOr,
  lowAnd,
  lowNot,
  listOperator,
  comma,
  assignment,
  conditional,
  range,
  or,
  and,
  bitOr,
  bitAnd,
  equality,
  relation,
  namedUnary,
  shift,
  additive,
  multiplicative,
  binding,
  unary,
  power,
  increment,
  arrow,
}

/** Until the text is finished, these stand for a newline and a tab that are not layout. */
const [RAW_NEWLINE, RAW_TAB] = ["\ufffe", "\uffff"];
const TAB_WIDTH = 8;

/** Shields text from being indented. */
export function verbatim(text: string): string {
  return text.replaceAll("\n", RAW_NEWLINE).replaceAll("\t", RAW_TAB);
}

export function braced(lines: string): string {
  return `{\n\t${lines.replaceAll("\n", "\n\t")}\n}`;
}

export class Printer {
  /** What is in force at this point of the text. */
  pragmas: P.Pragmas;
  /** The names, with their sigils, that a package variable must not go by. */
  readonly lexicalNames = new Set<string>();

  constructor(
    readonly root: P.Node,
    readonly options: DeparseOptions,
    /** The text that the tree was read from. */
    readonly source: string = "",
  ) {
    this.pragmas = makePragmas("", "main", options.ambient);
    const pending = [root];
    for (let node; (node = pending.pop()) !== undefined;) {
      for (const { sigil, name } of variablesOf(node)) this.lexicalNames.add(sigil + name);
      forEachChild(node, (child) => pending.push(child));
    }
  }

  /** A whole program keeps its `use`, BEGIN and named subs. In a sub they have done their work. */
  get isProgram(): boolean {
    return this.root.type === "Program";
  }

  /** An operation of one level, in the place of another. */
  grouped(text: string, own: Level, place: Level): string {
    const nestsFreely = own === Level.lowNot || own === Level.namedUnary || own === Level.unary;
    const needsParentheses = own < place || (own === place && !nestsFreely);
    return needsParentheses || this.options.parenthesizes ? `(${text})` : text;
  }

  /** A list operator, which takes all that follows unless it has parentheses. */
  applied(name: string, operands: string, place: Level): string {
    const needsParentheses = place >= Level.listOperator || operands.startsWith("(");
    if (needsParentheses || this.options.parenthesizes) return `${name}(${operands})`;
    return operands === "" ? name : `${name} ${operands}`;
  }

  finish(text: string): string {
    const { indent, usesTabs } = this.options;
    const margin = ({ length }: string): string =>
      usesTabs
        ? "\t".repeat((length * indent) / TAB_WIDTH) + " ".repeat((length * indent) % TAB_WIDTH)
        : " ".repeat(length * indent);
    return text
      .replace(/^\t+(#line )?/gm, (tabs, directive) => directive ?? margin(tabs))
      .replaceAll(RAW_NEWLINE, "\n")
      .replaceAll(RAW_TAB, "\t");
  }
}

function variablesOf(node: P.Node): P.Variable[] {
  switch (node.type) {
    case "Lexical":
      return [node.variable];
    case "Declaration":
      return node.variables;
    case "Try":
      return node.catch ? [node.catch.variable] : [];
    case "AnonSub":
    case "SubDefinition": {
      const parameters = (node.signature ?? []).flatMap(({ variable }) => variable ?? []);
      return "variable" in node && node.variable ? [node.variable, ...parameters] : parameters;
    }
    default:
      return [];
  }
}
