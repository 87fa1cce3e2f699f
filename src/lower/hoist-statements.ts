// Moves the statements that lowering left inside expressions to before them, keeping the order of
// evaluation: whatever would have been evaluated earlier is saved in a constant first.
import type * as J from "estree";
import * as b from "./builders.ts";

type Operand = J.Expression | J.SpreadElement;

/** The operands of an expression that evaluates them all, in order, with a way to replace each. */
function operandsOf(node: Operand): [Operand, (replacement: J.Expression) => void][] {
  const field = (
    owner: object,
    key: string | number,
  ): [Operand, (replacement: J.Expression) => void] => {
    const fields = owner as Record<string | number, Operand>;
    const value = fields[key];
    return value.type === "SpreadElement"
      ? field(value, "argument")
      : [value, (replacement) => (fields[key] = replacement)];
  };
  switch (node.type) {
    case "CallExpression": {
      const callee =
        node.callee.type === "MemberExpression" ? operandsOf(node.callee) : [field(node, "callee")];
      return [...callee, ...node.arguments.map((_, index) => field(node.arguments, index))];
    }
    case "ArrayExpression":
      return node.elements.map((_, index) => field(node.elements, index));
    case "TemplateLiteral":
    case "SequenceExpression":
      return node.expressions.map((_, index) => field(node.expressions, index));
    case "MemberExpression":
      return node.computed
        ? [field(node, "object"), field(node, "property")]
        : [field(node, "object")];
    case "BinaryExpression":
    case "LogicalExpression":
      return [field(node, "left"), field(node, "right")];
    case "ConditionalExpression":
      return [field(node, "test"), field(node, "consequent"), field(node, "alternate")];
    case "AssignmentExpression":
      return [field(node, "right")];
    case "UnaryExpression":
      return [field(node, "argument")];
    default:
      return [];
  }
}

function hasStatements(node: Operand | null | undefined): boolean {
  if (!node) return false;
  return (
    node.type === "DoExpression" || operandsOf(node).some(([operand]) => hasStatements(operand))
  );
}

class Hoister {
  private count = 0;

  private save(
    kind: "const" | "let",
    value: J.Expression | undefined,
    out: J.Statement[],
  ): J.Identifier {
    const name = b.id(++this.count === 1 ? "saved" : `saved${this.count}`);
    out.push(b.declare(kind, name, value));
    return name;
  }

  private assignTo(name: J.Identifier, value: J.Expression): J.Statement[] {
    return this.statements([b.statement(b.assign(name, value))]);
  }

  private expression(node: J.Expression, out: J.Statement[]): J.Expression {
    if (!hasStatements(node)) return node;
    switch (node.type) {
      case "DoExpression":
        out.push(...this.statements(node.body));
        return this.expression(node.value, out);
      case "SequenceExpression":
        out.push(...this.statements(node.expressions.slice(0, -1).flatMap(b.discard)));
        return this.expression(node.expressions[node.expressions.length - 1], out);
      case "LogicalExpression": {
        if (!hasStatements(node.right)) break;
        const result = this.save("let", this.expression(node.left, out), out);
        const tests = {
          "&&": result,
          "||": b.not(result),
          "??": b.binary("===", result, b.undef()),
        };
        out.push(b.when(tests[node.operator], this.assignTo(result, node.right)));
        return result;
      }
      case "ConditionalExpression": {
        if (!hasStatements(node.consequent) && !hasStatements(node.alternate)) break;
        const test = this.expression(node.test, out);
        const result = this.save("let", undefined, out);
        out.push(
          b.when(
            test,
            this.assignTo(result, node.consequent),
            this.assignTo(result, node.alternate),
          ),
        );
        return result;
      }
      case "AssignmentExpression":
        if (node.operator !== "??=") break;
        return this.expression(
          b.logical("??", node.left as J.Identifier, { ...node, operator: "=" }),
          out,
        );
    }
    const operands = operandsOf(node);
    const last = operands.findLastIndex(([operand]) => hasStatements(operand));
    operands.slice(0, last + 1).forEach(([operand, replace], index) => {
      const value = this.expression(operand as J.Expression, out);
      // A variable is read late, as in perl, whose stack holds the variable and not its value.
      const isStable = index === last || value.type === "Literal" || value.type === "Identifier";
      replace(isStable ? value : this.save("const", value, out));
    });
    return node;
  }

  statements(nodes: J.Statement[]): J.Statement[] {
    const out: J.Statement[] = [];
    for (const node of nodes) out.push(this.statement(node, out));
    return out;
  }

  private body(node: J.Statement): J.BlockStatement {
    return b.block(this.statements(node.type === "BlockStatement" ? node.body : [node]));
  }

  /** A loop whose test or step has statements runs them at the top of its body. */
  private loop(
    node: J.WhileStatement | J.DoWhileStatement | J.ForStatement,
    out: J.Statement[],
  ): J.Statement {
    const step = node.type === "ForStatement" ? node.update : undefined;
    if (node.type === "ForStatement" && node.init) {
      node.init =
        node.init.type === "VariableDeclaration"
          ? (this.statement(node.init, out) as J.VariableDeclaration)
          : this.expression(node.init, out);
    }
    if (!hasStatements(node.test) && !hasStatements(step))
      return { ...node, body: this.body(node.body) };
    let check: J.Statement[] = node.test ? [b.when(b.negate(node.test), [b.breakTo()])] : [];
    let repeat: J.Expression | undefined;
    if (step || node.type === "DoWhileStatement") {
      const isRepeat = this.save("let", b.literal(false), out);
      check = step ? [b.when(isRepeat, b.discard(step)), ...check] : [b.when(isRepeat, check)];
      repeat = b.assign(isRepeat, b.literal(true));
    }
    const init = node.type === "ForStatement" ? node.init : undefined;
    return b.forLoop(init, undefined, repeat, this.statements([...check, node.body]));
  }

  private statement(node: J.Statement, out: J.Statement[]): J.Statement {
    switch (node.type) {
      case "ExpressionStatement":
        node.expression = this.expression(node.expression, out);
        break;
      case "ReturnStatement":
      case "ThrowStatement":
        node.argument &&= this.expression(node.argument, out);
        break;
      case "VariableDeclaration":
        for (const declarator of node.declarations)
          declarator.init &&= this.expression(declarator.init, out);
        break;
      case "BlockStatement":
        node.body = this.statements(node.body);
        break;
      case "IfStatement": {
        const alternate = node.alternate ? this.body(node.alternate).body : [];
        return {
          ...node,
          ...b.when(this.expression(node.test, out), this.body(node.consequent).body, alternate),
        };
      }
      case "WhileStatement":
      case "DoWhileStatement":
      case "ForStatement":
        return this.loop(node, out);
      case "ForOfStatement":
        node.right = this.expression(node.right, out);
        node.body = this.body(node.body);
        break;
      case "LabeledStatement":
        node.body = this.statement(node.body, out);
        break;
      case "SwitchStatement":
        for (const branch of node.cases) branch.consequent = this.statements(branch.consequent);
        break;
      case "TryStatement":
        node.block = this.body(node.block);
        node.handler!.body = this.body(node.handler!.body);
        break;
    }
    return node;
  }
}

/** The body of one function; those inside it have been through this already. */
export function hoistStatements(body: J.Statement[]): J.Statement[] {
  return new Hoister().statements(body);
}
