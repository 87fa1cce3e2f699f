/** What can be assigned to, and as a list or as a scalar. */
import type { Assign, Call, Expression, Match, Substitute, Transliterate } from "../ast.ts";
import { fail, reportNear, warn } from "../errors.ts";
import { isAggregate, sigilOf, withoutParentheses } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { checkAliasable, noteDeclaredReference, requireRefAliasing } from "./aliases.ts";
import { aggregateName, describe, describeOperator } from "./describe.ts";

const LVALUE_BUILTINS = new Set(["substr", "vec", "pos", "keys"]);

export function isListTarget(p: Parser, target: Expression): boolean {
  switch (target.type) {
    case "List":
      // Parentheses round a `?:` do not make a list of it.
      if (withoutParentheses(target).type === "Conditional") {
        return isListTarget(p, withoutParentheses(target));
      }
      // Perl forgets the parentheses around a logical operator.
      return target.items.length !== 1 || target.items[0].type !== "Logical";
    case "Slice":
    case "ListSlice":
      return true;
    case "Declaration":
    case "Local":
      return isListTarget(p, target.target);
    case "Reference":
      if (withoutParentheses(target.operand).type === "Conditional") return false;
      return target.operand.type === "Slice" || isParenthesized(target.operand);
    case "Conditional": {
      const isList = isListTarget(p, target.consequent);
      if (isList !== isListTarget(p, target.alternate)) {
        reportNear(p, "not-assignable", "Assignment to both a list and a scalar");
      }
      return isList;
    }
    default:
      return isAggregate(target);
  }
}

function isParenthesized(node: Expression): boolean {
  if (node.type !== "Declaration" && node.type !== "Local") return node.type === "List";
  return node.target.type === "List" || node.target.type === "Slice";
}

/** The name of the callee, if it is known by now not to be an lvalue sub. */
function nonLvalueSub(p: Parser, { callee }: Call): string | undefined {
  if (callee.type !== "Global") return undefined;
  const sub = p.lookUpSub(callee.name);
  return sub && !sub.lvalue && !p.host.isOnlyDeclared?.(callee.name) ? callee.name : undefined;
}

/** Reports what `operation` cannot modify. `takesList` lets it be an array or a hash. */
export function checkModifiable(
  p: Parser,
  node: Expression,
  operation: string,
  takesList = false,
): void {
  const isAssignment = operation === "list assignment" || operation === "scalar assignment";
  switch (node.type) {
    case "Lexical":
    case "Global":
    case "Deref":
    case "Declaration":
    case "Local":
      if (isAssignment && "target" in node && node.target.type === "Reference")
        requireRefAliasing(p);
      if (takesList || !isAggregate(node)) return;
      break;
    case "Element":
    case "Glob":
    case "LastIndex":
    case "MethodCall":
    case "Assign":
      return;
    case "Slice":
      if (!node.keyValue) return;
      break;
    case "List": {
      // In scalar context, a comma gives only its last operand.
      const items = takesList ? node.items : node.items.slice(-1);
      return items.forEach((item) => checkModifiable(p, item, operation, takesList));
    }
    case "Conditional":
      checkModifiable(p, node.consequent, operation, takesList);
      return checkModifiable(p, node.alternate, operation, takesList);
    case "Update":
      if (node.prefix) return;
      break;
    case "Reference":
      if (!isAssignment) break;
      return checkAliasable(p, node.operand, operation);
    case "Builtin":
      if (node.name === "keys" && operation === "list assignment") break;
      if ((node.name === "substr" || node.name === "vec") && node.args[0]) {
        if (isAggregate(node.args[0])) checkModifiable(p, node.args[0], node.name);
      }
      if (
        LVALUE_BUILTINS.has(node.name) ||
        (node.name === "undef" && operation !== "scalar assignment")
      )
        return;
      if (node.name === "scalar" && node.args[0])
        return checkModifiable(p, node.args[0], operation, true);
      break;
    case "Binary":
      // `(undef) x 2` skips that many values.
      if (node.operator === "x" && node.left.type === "List" && operation === "list assignment")
        return;
      break;
    case "Call": {
      if (node.constant) break;
      const name = nonLvalueSub(p, node);
      if (!name) return;
      const text = `Can't modify non-lvalue subroutine call of &${name} in ${operation}`;
      return reportNear(p, "not-assignable", text, { at: node });
    }
  }
  reportNear(p, "not-assignable", `Can't modify ${describe(node)} in ${operation}`, { at: node });
}

function declaresStateInList(node: Expression, inList = false): boolean {
  if (node.type === "List") return node.items.some((item) => declaresStateInList(item, true));
  return (
    node.type === "Declaration" && node.kind === "state" && (inList || node.target.type === "List")
  );
}

export function checkAssignment(p: Parser, { operator, list, target }: Assign): void {
  if (target.type === "Lexical" && target.variable.sigil === "$") return;
  if (!operator) {
    if (list && declaresStateInList(target)) {
      reportNear(p, "state-list", "Initialization of state variables in list currently forbidden");
    }
    return checkModifiable(p, target, list ? "list assignment" : "scalar assignment", list);
  }
  const isLogical = operator === "&&" || operator === "||" || operator === "//";
  const isNumeric = p.has("bitwise") && /^[&|^]$/.test(operator);
  const name = (isNumeric ? "numeric " : "") + describeOperator(operator);
  checkModifiable(
    p,
    target,
    isLogical ? name.replace(/\((.*)\)/, "assignment ($1=)") : name,
    operator === "x" && sigilOf(target) !== "%",
  );
}

function checkLocalReference(p: Parser, operand: Expression): void {
  noteDeclaredReference(p);
  while (operand.type === "Reference") operand = operand.operand;
  checkLocal(p, operand);
}

export function checkLocal(p: Parser, target: Expression): void {
  switch (target.type) {
    case "Lexical": {
      const { sigil, name } = target.variable;
      const hint = "`local` works on package variables; use `my` for a new lexical.";
      return fail(p, "local-lexical", `Can't localize lexical variable ${sigil}${name}`, {
        at: target,
        hint,
      });
    }
    case "List":
      return target.items.forEach((item) => checkLocal(p, item));
    case "Reference":
      return checkLocalReference(p, target.operand);
    case "Declaration":
      return checkLocal(p, target.target);
    case "Conditional":
      checkLocal(p, target.consequent);
      return checkLocal(p, target.alternate);
    case "Builtin":
    case "Assign":
    case "LastIndex":
      checkModifiable(p, target, "local", true);
      if (target.type === "Builtin" && !LVALUE_BUILTINS.has(target.name)) return;
      return warn(p, "syntax", `Useless localization of ${describe(target)}`);
    default:
      checkModifiable(p, target, "local", true);
  }
}

function modifiesTarget(operation: Match | Substitute | Transliterate): boolean {
  if (operation.type === "Match" || operation.flags.includes("r")) return false;
  if (operation.type === "Substitute" || /[ds]/.test(operation.flags)) return true;
  return operation.replace.length > 0 && String(operation.replace) !== String(operation.search);
}

export function checkBinding(
  p: Parser,
  operation: Match | Substitute | Transliterate,
  target: Expression,
  negated: boolean,
): void {
  const inner = withoutParentheses(target);
  if (isAggregate(inner)) {
    const name = aggregateName(inner);
    warn(p, "misc", `Applying ${describe(operation)} to ${name} will act on scalar(${name})`);
  }
  if (modifiesTarget(operation)) checkModifiable(p, target, describe(operation));
  else if (negated && operation.type !== "Match" && operation.flags.includes("r")) {
    const name = operation.type === "Substitute" ? "s" : "tr";
    reportNear(p, "negated-copy", `Using !~ with ${name}///r doesn't make sense`);
  }
}
