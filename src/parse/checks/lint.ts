/** Warnings about code that compiles but probably does not do what was meant. */
import type { Block, Expression, Node, Slice, Statement } from "../ast.ts";
import { fail, warn } from "../errors.ts";
import { unqualified } from "../names.ts";
import { isBareword, isLiteral, sigilOf, withoutParentheses } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { forEachChild } from "../walk.ts";
import { describe, isConstant } from "./describe.ts";

export function checkCondition(p: Parser, test: Expression): Expression {
  if (test.type === "Assign" && !test.operator && !test.list && isLiteral(test.value)) {
    warn(p, "syntax", "Found = in conditional, should be ==");
  }
  return test;
}

/** For the test of an `if`, `and` or `or`. */
export function checkBranchTest(p: Parser, written: Expression): void {
  const test = withoutParentheses(written);
  if (isBareword(test) && !p.barewords.has(test))
    warn(p, "bareword", "Bareword found in conditional");
  // `if ($line = <FH>)` misses a last line of "0". Only a `while` adds the `defined` itself.
  if (test.type !== "Assign" || test.operator || test.list) return;
  const value = withoutParentheses(test.value);
  let name: string | undefined;
  if (value.type === "Readline") name = "<HANDLE> construct";
  else if (value.type === "FileGlob") name = "glob construct";
  else if (value.type === "Builtin" && /^(?:readdir|each)$/.test(value.name))
    name = `${value.name}() operator`;
  const place = { line: p.lineAt(test.start), pragmas: p.pragmas };
  if (name) warn(p, "misc", `Value of ${name} can be "0"; test with defined()`, { place });
}

/** `my $x if 0` was an old way to keep a value between calls. */
export function checkConditionalMy(
  p: Parser,
  test: Expression,
  runsIf: boolean,
  guarded: Expression,
): void {
  if (guarded.type !== "Declaration" || guarded.kind !== "my" || test.type !== "Number") return;
  if ((test.value !== 0) === runsIf) return;
  const text = "This use of my() in false conditional is no longer allowed";
  fail(p, "false-conditional", text, { at: guarded, hint: "Use `state`." });
}

/** `return $a or $b` never looks at `$b`. */
export function checkLogical(p: Parser, left: Expression): void {
  if (left.type === "Return" || left.type === "LoopExit" || left.type === "Goto") {
    warn(p, "syntax", "Possible precedence issue with control flow operator");
  }
}

/** `$x =+ 1`, once the `=` has been read. */
export function checkReversedOperator(p: Parser): void {
  if (p.char() !== " " && p.looksAt(/[-+*/%.^&|<]\s/y)) {
    warn(p, "syntax", `Reversed ${p.char()}= operator`);
  }
}

/** `$x & 1 == 0` compares first. */
export function checkBitOperands(p: Parser, operator: string, operands: Expression[]): void {
  if (
    operands.some(
      (node) =>
        node.type === "Binary" && /^(?:[<>]=?|[=!]=|<=>)$/.test(node.operator) && !isConstant(node),
    )
  ) {
    warn(p, "precedence", `Possible precedence problem on bitwise ${operator} operator`);
  }
}

const PURE_BUILTINS = new Set(
  `abs atan2 caller chr cos defined exp fc fileno hex index int join lc lcfirst length localtime gmtime log
  oct ord pack prototype quotemeta ref reverse rindex sin sprintf sqrt uc ucfirst unpack vec
  wantarray eof tell time readlink getppid getpgrp getpwnam getpwuid getgrnam getgrgid __SUB__`.split(
    /\s+/,
  ),
);

function showLiteral(node: Expression): string | undefined {
  if (node.type === "Number") return String(node.value);
  return node.type === "String" ? JSON.stringify(node.value) : undefined;
}

/** What to call an expression whose only purpose is its value; undefined if it has an effect. */
function uselessName(node: Expression): string | undefined {
  switch (node.type) {
    case "Number":
    case "String":
      // `1;` and `0;` are placeholders by custom.
      return node.value === 0 || node.value === 1 ? undefined : `a constant (${showLiteral(node)})`;
    case "Global":
    case "Glob":
    case "Deref":
      return "a variable";
    case "Binary":
      return node.operator === "xor" || node.operator === "~~" || isConstant(node)
        ? undefined
        : describe(node);
    case "Unary":
      if (node.operator === "!" && node.operand.type === "Match")
        return "negative pattern binding (!~)";
      return isConstant(node) ? undefined : describe(node);
    case "Builtin":
      if (node.name === "substr" && node.args.length < 4) return node.name;
      return PURE_BUILTINS.has(node.name) ? describe(node) : undefined;
    case "Substitute":
      return node.flags.includes("r") ? "non-destructive substitution (s///r)" : undefined;
    case "Transliterate":
      return node.flags.includes("r") ? "non-destructive transliteration (tr///r)" : undefined;
    case "Lexical":
    case "Element":
    case "Slice":
    case "ListSlice":
    case "LastIndex":
    case "Interpolation":
    case "AnonArray":
    case "AnonHash":
    case "AnonSub":
    case "Reference":
    case "Sort":
    case "Split":
    case "Range":
      return describe(node);
    default:
      return undefined;
  }
}

/** Complains of each part of an expression that does nothing when its value is thrown away. */
function discard(expression: Expression, complain: (text: string) => void): void {
  let node = withoutParentheses(expression);
  while (node.type === "Logical" || node.type === "Conditional") {
    // Perl folds away a branch that a constant rules out.
    if (isConstant(node.type === "Logical" ? node.left : node.test)) return;
    if (node.type === "Conditional") discard(node.consequent, complain);
    node = withoutParentheses(node.type === "Logical" ? node.right : node.alternate);
  }
  if (node.type === "List") return node.items.forEach((item) => discard(item, complain));
  const name = uselessName(node);
  if (name) complain(`Useless use of ${name} in void context`);
}

/** In scalar context, a comma throws away all but its last operand. */
export function checkScalarValue(p: Parser, value: Expression): void {
  if (value.type === "Slice" && value.keyValue) {
    const element = elementOf(value);
    if (element) warn(p, "syntax", `%${element} in scalar context better written as $${element}`);
  }
  if (value.type === "Sort") warn(p, "scalar", "Useless use of sort in scalar context");
  if (value.type !== "List") return;
  for (const item of value.items.slice(0, -1)) discard(item, (text) => warn(p, "void", text));
}

/** A `my $a` hides the `$a` that `sort` sets. */
export function checkComparator(p: Parser, { statements }: Block): void {
  const [first] = statements;
  if (statements.length !== 1 || first.type !== "ExpressionStatement") return;
  const test = first.expression;
  if (test.type !== "Binary" || (test.operator !== "<=>" && test.operator !== "cmp")) return;
  for (const operand of [test.left, test.right]) {
    if (operand.type !== "Lexical") continue;
    const { kind, sigil, name } = operand.variable;
    if (sigil === "$" && (name === "a" || name === "b"))
      warn(p, "syntax", `"${kind} $${name}" used in sort comparison`);
  }
}

/** Perl looks at the text, and passes over a subscript with any brackets or most punctuation. */
function isPlainKey(key: Expression): boolean {
  if (key.type === "String" || key.type === "Number")
    return /^[\w \t$#+\-'"]*$/.test(`${key.value}`);
  return sigilOf(key) === "$" && (key.type !== "Global" || /\w$/.test(key.name));
}

/** The two spellings of a slice that has just one plain key. */
function spellings(slice: Slice): string | undefined {
  const { keys } = slice;
  const element = keys.length === 1 && isPlainKey(keys[0]) && elementOf(slice);
  return element ? `@${element} better written as $${element}` : undefined;
}

/** A slice as messages show it, without the sigil. */
function elementOf({ container, kind, keys }: Slice): string | undefined {
  if (container.type === "Deref") return undefined;
  const name = container.type === "Lexical" ? container.variable.name : unqualified(container.name);
  const shown = (keys.length === 1 && showLiteral(keys[0])) || "...";
  return kind === "array" ? `${name}[${shown}]` : `${name}{${shown}}`;
}

function callsBuiltin(statement: Statement, names: RegExp): boolean {
  if (statement.type !== "ExpressionStatement") return false;
  return statement.expression.type === "Builtin" && names.test(statement.expression.name);
}

/** Whether `next` is code that was meant to run after an `exec`, and not to report its failure. */
function followsExec(before: Statement | undefined, next: Statement): boolean {
  if (before === undefined || !callsBuiltin(before, /^exec$/)) return false;
  return !callsBuiltin(next, /^(?:exit|warn|die)$/) && !DECLARATIONS.has(next.type);
}

const DECLARATIONS = new Set([
  "SubDefinition",
  "SubDeclaration",
  "Use",
  "PhaseBlock",
  "Package",
  "ClassStep",
]);

type Finding = [text: string, statement: Statement];

/** Finds discarded values and one-element slices. It keeps its own stack, since trees can be deep. */
class BodyLinter {
  readonly discarded: Finding[] = [];
  readonly slices: Finding[] = [];
  readonly unreachable: Statement[] = [];
  private readonly assigned = new Set<Node>();

  lintBlock(block: Block, lastIsVoid: boolean): void {
    block.statements.forEach((statement, index) => {
      this.lintStatement(statement, lastIsVoid || index < block.statements.length - 1);
      if (followsExec(block.statements[index - 1], statement)) this.unreachable.push(statement);
    });
  }

  private lintStatement(statement: Statement, isVoid: boolean): void {
    if (statement.type === "ExpressionStatement") {
      if (isVoid) discard(statement.expression, (text) => this.discarded.push([text, statement]));
      if (!statement.isFlat) this.lintExpression(statement.expression, statement);
      return;
    }
    if (/^(?:SubDefinition|PhaseBlock|ClassStep)$/.test(statement.type)) return;
    if (statement.type === "If" && isConstant(statement.clauses[0].test)) isVoid = false;
    // A `when` that runs gives its `given` a value.
    if (statement.type === "When") isVoid = false;
    const isLoop =
      statement.type === "While" || statement.type === "For" || statement.type === "Foreach";
    forEachChild(statement, (child) => {
      if (child.type === "Block") this.lintBlock(child, isVoid || isLoop);
      else this.lintExpression(child, statement);
    });
  }

  private lintExpression(root: Node, statement: Statement): void {
    const stack = [root];
    const push = (child: Node): number => stack.push(child);
    for (let node = stack.pop(); node; node = stack.pop()) {
      if (node.type === "Block") {
        this.lintBlock(node, false);
      } else if (node.type !== "AnonSub") {
        this.inspect(node, statement);
        forEachChild(node, push);
      }
    }
  }

  private inspect(node: Node, statement: Statement): void {
    if (node.type === "Assign") {
      if (node.list) this.assigned.add(node.target);
    } else if (node.type === "Local" || node.type === "Reference") {
      this.assigned.add(node.type === "Local" ? node.target : node.operand);
    } else if (node.type === "Slice" && !node.keyValue && !this.assigned.has(node)) {
      const text = spellings(node);
      if (text) this.slices.push([`Scalar value ${text}`, statement]);
    }
  }
}

/** Lints a sub or a file once it has been read; the subs inside it have had their turn. */
export function lintBody(p: Parser, body: Block, lastIsVoid: boolean): void {
  const linter = new BodyLinter();
  linter.lintBlock(body, lastIsVoid);
  for (const [text, place] of linter.discarded) warn(p, "void", text, { place });
  const note = "Maybe you meant system() when you said exec()?";
  for (const place of linter.unreachable)
    warn(p, "exec", "Statement unlikely to be reached", { place, note });
  for (const [text, place] of linter.slices) warn(p, "syntax", text, { place });
}
