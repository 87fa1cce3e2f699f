/**
 * Perl makes a lexical sub on entry to the block that declares it, wherever its body is written.
 * So a body that comes after `my sub name;` moves up to that declaration, if what it uses is there.
 */
import type { Node, Statement, SubDefinition, Variable } from "../ast.ts";
import { forEachChild } from "../walk.ts";

interface Declaration {
  statements: Statement[];
  node: Statement;
}

export class LexicalSubs {
  private readonly declarations = new Map<Variable, Declaration>();

  /** Adds a statement to its block, or to the one that it belongs in. */
  place(node: Statement, statements: Statement[]): void {
    const variable = "variable" in node ? node.variable : undefined;
    const declared = variable && this.declarations.get(variable);
    if (variable && !declared) this.declarations.set(variable, { statements, node });
    const isOnlyDeclared = declared?.node.type === "SubDeclaration";
    if (
      node.type === "SubDefinition" &&
      declared &&
      isOnlyDeclared &&
      this.canMove(node, declared)
    ) {
      declared.statements.splice(declared.statements.lastIndexOf(declared.node) + 1, 0, node);
      declared.node = node;
    } else {
      statements.push(node);
    }
  }

  private canMove(definition: SubDefinition, declared: Declaration): boolean {
    const isInSight = (variable: Variable): boolean =>
      variable.start < declared.node.end ||
      variable.start > definition.start ||
      this.declarations.get(variable)?.statements === declared.statements;
    const pending: Node[] = [definition];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (node.type === "Lexical" && !isInSight(node.variable)) return false;
      if ("visible" in node && node.visible?.every(isInSight) === false) return false;
      forEachChild(node, (child) => pending.push(child));
    }
    return true;
  }
}
