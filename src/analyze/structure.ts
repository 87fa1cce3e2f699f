// The walk over statements and subs.
import type * as P from "../parse/ast.ts";
import type { FunctionNode, ValueType } from "./facts.ts";
import { isTemporary, isTopic } from "./shapes.ts";
import { elementType } from "./types.ts";
import { aliasing, rebinding, walkAll, walkExpression, walkRebinding } from "./uses.ts";
import type { Walker } from "./walker.ts";
import { mayChangeItems } from "./items.ts";
import { readsArgumentsLate } from "./late-arguments.ts";

export function walkFunction(walker: Walker, node: FunctionNode, isStatic: boolean): void {
  walker.inFunction(node, isStatic, () => {
    switch (node.type) {
      case "AnonSub":
      case "SubDefinition":
        for (const parameter of node.signature ?? []) {
          if (parameter.default !== undefined) walkExpression(walker, parameter.default);
          if (parameter.variable === undefined) continue;
          walker.declare(parameter.variable, true);
          walker.useVariable(parameter.variable, { kind: "initialize", source: "any" });
        }
        walkBlock(walker, node.body, true);
        walker.current.copiesArguments &&= !readsArgumentsLate(walker, node.body);
        return;
      case "Use":
        return walkAll(walker, node.args);
      case "Format":
        return node.lines.forEach((line) =>
          walkAll(walker, line.args, aliasing("a format may consume it")),
        );
      case "Program":
      case "PatternCode":
      case "PhaseBlock":
        return walkBlock(walker, node.body);
    }
  });
}

/** With `isResult`, the last statement gives the value of the enclosing sub. */
export function walkBlock(walker: Walker, block: P.Block, isResult: boolean = false): void {
  const { statements } = block;
  const walk = (): void => {
    for (let index = 0; index < statements.length; index++) {
      walkStatement(walker, statements[index], isResult && index === statements.length - 1);
    }
  };
  walker.numification.inBlock(() => walker.withLabels(statements, walk));
  if (block.scopeEnd !== undefined) walker.facts.steps.push(block.scopeEnd);
}

function walkOptional(walker: Walker, node: P.Expression | P.Block | undefined): void {
  if (node?.type === "Block") walkBlock(walker, node);
  else if (node !== undefined) walkExpression(walker, node);
}

export function walkStatement(walker: Walker, node: P.Statement, isResult: boolean): void {
  walker.packageName = node.pragmas.package;
  switch (node.type) {
    case "ExpressionStatement":
      walker.statementExpression = isResult ? undefined : node.expression;
      return walkExpression(walker, node.expression, isResult ? walker.returnUse() : undefined);
    case "BareBlock":
      return walker.inLoop(node, () => {
        walkBlock(walker, node.body, isResult);
        walkOptional(walker, node.continue);
      });
    case "If":
      for (const clause of node.clauses) {
        walkExpression(walker, clause.test);
        walkBlock(walker, clause.body, isResult);
      }
      return node.otherwise && walkBlock(walker, node.otherwise, isResult);
    case "While":
      return walker.inLoop(node, () =>
        [node.test, node.body, node.continue].forEach((part) => walkOptional(walker, part)),
      );
    case "For":
      walkOptional(walker, node.init);
      return walker.inLoop(node, () =>
        [node.test, node.body, node.step].forEach((part) => walkOptional(walker, part)),
      );
    case "Foreach":
      return walkForeach(walker, node);
    case "Try":
      walkBlock(walker, node.body, isResult);
      if (node.catch !== undefined) {
        walker.declare(node.catch.variable, true);
        walker.useVariable(node.catch.variable, { kind: "initialize", source: "any" });
        walkBlock(walker, node.catch.body, isResult);
      }
      return walker.inCallback(() => walkOptional(walker, node.finally));
    case "Defer":
      return walker.inCallback(() => walkBlock(walker, node.body));
    case "Given":
      walkExpression(walker, node.topic, rebinding("given aliases $_ to it"));
      walker.useGlobal("main::_", rebinding("given makes it an alias"));
      return walkBlock(walker, node.body, isResult);
    case "When":
      walkOptional(walker, node.test);
      return walkBlock(walker, node.body, isResult);
    case "Package":
      walker.facts.steps.push(node);
      return node.body && walker.inLoop(node, () => walkBlock(walker, node.body!, isResult));
    case "SubDeclaration":
    case "SubDefinition":
    case "PhaseBlock":
    case "Use":
    case "Format": {
      const variable = "variable" in node ? node.variable : undefined;
      if (variable !== undefined) walker.declareSub(variable, node);
      if (node.type !== "SubDeclaration") walkFunction(walker, node, variable === undefined);
      walker.facts.steps.push(node);
      return;
    }
    case "Empty":
    case "Unimplemented":
      return;
  }
}

function walkForeach(walker: Walker, node: P.Foreach): void {
  const walkBodies = (): void =>
    walker.inLoop(node, () => {
      walkBlock(walker, node.body);
      walkOptional(walker, node.continue);
    });
  const [first] = node.variables;
  const itemsUse = aliasing("foreach aliases its variable to it");
  if (isTopic(first)) {
    const body = node.continue === undefined ? node.body : undefined;
    const isPrivate = walker.withTopics(node, ["main::_"], body, walkBodies, () =>
      mayChangeItems(walker, node),
    );
    return walkAll(walker, node.items, isPrivate ? undefined : itemsUse);
  }
  if (first.type !== "Lexical" || !node.declares) {
    if (first.type === "Reference") {
      if (node.declares && first.operand.type === "Lexical")
        walker.declare(first.operand.variable, false);
      walkRebinding(walker, first);
    } else {
      walkExpression(walker, first, aliasing("it is the variable of a foreach"));
    }
    walkAll(walker, node.items, itemsUse);
    return walkBodies();
  }
  const list: P.List = {
    type: "List",
    items: node.items,
    parenthesized: true,
    start: node.start,
    end: node.start,
  };
  const variables = node.variables.map((variable) => (variable as P.Lexical).variable);
  const source: ValueType = elementType(list);
  walker.inLoop(undefined, () => variables.forEach((variable) => walker.declare(variable, true)));
  for (const variable of variables)
    walker.loopVariables.set(variable, { items: list, source, isSole: variables.length === 1 });
  walkBodies();
  const isAliased = mayChangeItems(walker, node);
  for (const variable of variables) {
    const facts = walker.factsOf(variable);
    if (isAliased || (facts.changed && !isTemporary(list)))
      facts.cellReason ??= "it is an alias for each item of a foreach";
  }
  // A captured variable may yet become a cell, and must then be the item itself.
  const mayBeCell = variables.some((variable) => walker.mayBeCell(variable));
  walkAll(walker, node.items, mayBeCell ? itemsUse : undefined);
}
