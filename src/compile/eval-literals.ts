// Turns the literals of a string eval into read-only variables, so that its code serves for other values.
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";

/** A number or a quoted string in the source, and the variable that may stand for it. */
export interface Literal {
  start: number;
  end: number;
  value: number | string;
  name: string;
}

/** Builtins that take plain values, and treat a constant like any other. */
const TAKES_VALUES =
  /^(?:abs|chr|cos|die|exp|index|int|join|lc|lcfirst|length|log|ord|push|reverse|rindex|sin|sqrt|uc|ucfirst|unshift|warn)$/;

function resultOf({ statements }: P.Block): P.Expression[] {
  const last = statements.at(-1);
  return last?.type === "ExpressionStatement" ? [last.expression] : [];
}

/**
 * The children of which only the value matters. Elsewhere a constant may mean something else than a
 * variable does, as in `1 .. 5` for lines, `split " "`, `\5` or `sub () { 5 }`.
 */
function valuesIn(node: P.Node, isValue: boolean): readonly (P.Expression | undefined)[] {
  switch (node.type) {
    case "Program":
      return resultOf(node.body);
    case "AnonSub":
    case "SubDefinition":
      return node.prototype === undefined && node.attributes.length === 0
        ? resultOf(node.body)
        : [];
    case "Binary":
      return node.operator === "~~" || node.operator === "isa" ? [] : [node.left, node.right];
    case "Unary":
      return [node.operand];
    case "Assign":
    case "Return":
      return [node.value];
    case "Element":
      return [node.key];
    case "AnonArray":
    case "AnonHash":
      return node.items;
    case "Call":
    case "MethodCall":
      return node.args;
    case "Builtin":
      return TAKES_VALUES.test(node.name) ? node.args : [];
    case "Print":
      return node.name === "printf" ? [] : node.args;
    case "List":
      return isValue ? node.items : [];
    case "Logical":
      return isValue ? [node.right] : [];
    case "Conditional":
      return isValue ? [node.consequent, node.alternate] : [];
    default:
      return [];
  }
}

/** These have run already, or have parts that were read by other rules than those of code. */
const LEFT_ALONE =
  /^(?:Use|PhaseBlock|Format|OverloadedConstant|Interpolation|Match|Substitute|Split|QuoteRegex)$/;

/** Replaces those of the candidates that are literals of the tree, in places where it is safe. Gives them. */
export function liftLiterals(root: P.Program, candidates: readonly Literal[]): Literal[] {
  const lifted: Literal[] = [];
  const values = new Set<P.Node | undefined>();
  const visit = (node: P.Node): void => {
    if (LEFT_ALONE.test(node.type)) return;
    if (node.type !== "Number" && node.type !== "String") {
      for (const child of valuesIn(node, values.has(node))) values.add(child);
      return forEachChild(node, visit);
    }
    const literal = candidates.find(({ start, end }) => start === node.start && end === node.end);
    if (literal?.value !== node.value || !values.has(node)) return;
    // Perl lets these two pass in void context, and would warn of any other number.
    if (node.type === "String" ? node.utf8 : node.value === 0 || node.value === 1) return;
    const variable: P.Variable = { sigil: "$", name: literal.name, kind: "my", start: 0, end: 0 };
    Object.assign(node, { type: "Lexical", variable, wasLiteral: true });
    lifted.push(literal);
  };
  visit(root);
  return lifted;
}
