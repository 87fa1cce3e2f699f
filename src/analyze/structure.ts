// The walk over statements and subs.
import { Type } from "../operations/types.ts";
import type * as P from "../parse/ast.ts";
import type { FunctionNode } from "./facts.ts";
import { contains, isCompileTime, isTemporary } from "./shapes.ts";
import { aliasing, READ, walkAll, walkExpression, walkOperands, walkRebinding } from "./uses.ts";
import type { Use, Walker } from "./walker.ts";

export function walkFunction(walker: Walker, node: FunctionNode, isStatic: boolean): void {
  walker.inFunction(node, isStatic, () => {
    switch (node.type) {
      case "AnonSub":
      case "SubDefinition":
        for (const parameter of node.signature ?? []) {
          if (parameter.default !== undefined) walkExpression(walker, parameter.default);
          if (parameter.variable === undefined) continue;
          walker.declare(parameter.variable, true);
          walker.useVariable(parameter.variable, { kind: "initialize", source: Type.any });
        }
        return walkBlock(walker, node.body, walker.returnUse());
      case "Use":
        return walkOperands(walker, node.args);
      case "Format":
        return node.lines.forEach((line) =>
          walkAll(walker, line.args, aliasing("a format may consume it")),
        );
      case "Program":
      case "PatternCode":
        return walkBlock(walker, node.body, READ);
      case "PhaseBlock":
        return walkBlock(walker, node.body);
    }
  });
}

/** `result` is what is done with the value of its last statement, if anything. */
export function walkBlock(walker: Walker, block: P.Block, result?: Use): void {
  const { statements } = block;
  const last = statements.findLastIndex((node) => !isCompileTime(node));
  const walk = (): void => {
    for (let index = 0; index < statements.length; index++) {
      walkStatement(walker, statements[index], index === last ? result : undefined);
    }
  };
  walker.withLabels(statements, walk);
  if (block.scopeEnd !== undefined) walker.facts.steps.push(block.scopeEnd);
}

function walkOptional(walker: Walker, node: P.Expression | P.Block | undefined): void {
  if (node?.type === "Block") walkBlock(walker, node);
  else if (node !== undefined) walkExpression(walker, node);
}

export function walkStatement(walker: Walker, node: P.Statement, result: Use | undefined): void {
  const outer = walker.place;
  walker.place = node;
  walkParts(walker, node, result);
  walker.place = outer;
}

function walkParts(walker: Walker, node: P.Statement, result: Use | undefined): void {
  if (node.labels !== undefined) walker.current.labels.push(...node.labels);
  if (node.type === "If" && node.modifier) walker.modified.add(node.clauses[0].body.statements[0]);
  else if (node.type !== "If" && "modifier" in node && node.modifier)
    walker.modified.add(node.body.statements[0]);
  switch (node.type) {
    case "ExpressionStatement":
      walker.statementExpression = result ? undefined : node.expression;
      if (!walker.modified.has(node)) walker.sureExpression = node.expression;
      return walkExpression(walker, node.expression, result);
    case "BareBlock":
      return walker.inLoop(node, () => {
        walkBlock(walker, node.body, result);
        walkOptional(walker, node.continue);
      });
    case "If":
      for (const clause of node.clauses) {
        walker.place = { line: clause.line, pragmas: node.pragmas };
        walkExpression(walker, clause.test);
        walkBlock(walker, clause.body, result);
      }
      return node.otherwise && walkBlock(walker, node.otherwise, result);
    case "While":
      if (node.modifier && !node.bodyFirst) return walkModifierLoop(walker, node);
      return walker.inLoop(node, () =>
        [node.test, node.body, node.continue].forEach((part) => walkOptional(walker, part)),
      );
    case "For":
      walker.sureExpression = node.init;
      walkOptional(walker, node.init);
      return walker.inLoop(node, () =>
        [node.test, node.body, node.step].forEach((part) => walkOptional(walker, part)),
      );
    case "Foreach":
      return walkForeach(walker, node);
    case "Try":
      walkBlock(walker, node.body, result);
      if (node.catch !== undefined) {
        walker.declare(node.catch.variable, true);
        walker.useVariable(node.catch.variable, { kind: "initialize", source: Type.any });
        walkBlock(walker, node.catch.body, result);
      }
      return walker.inCallback(() => walkOptional(walker, node.finally));
    case "Defer":
      return walker.inCallback(() => walkBlock(walker, node.body));
    case "Given":
      walkExpression(walker, node.topic, aliasing("given aliases $_ to it"));
      return walkBlock(walker, node.body, result);
    case "When":
      walkOptional(walker, node.test);
      // It gives the value of the `given` around it, wherever it stands.
      return walkBlock(walker, node.body, result ?? READ);
    case "Package":
      walker.facts.steps.push(node);
      return node.body && walker.inLoop(node, () => walkBlock(walker, node.body!, result));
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
    case "ClassStep":
      if (node.sub !== undefined) walkFunction(walker, node.sub, true);
      return void walker.facts.steps.push(node);
    case "FieldBinding":
      walkExpression(walker, node.self);
      for (const field of node.fields) {
        walker.declare(field, true);
        walker.useVariable(field, aliasing("it is a field of an object"));
      }
      return;
    case "Empty":
    case "Unimplemented":
      return;
  }
}

/** Its `my` belongs to the block around it, but gives a new variable on each pass. */
function walkModifierLoop(walker: Walker, node: P.While): void {
  const renewed: P.Variable[] = (walker.renewed = []);
  walker.inLoop(node, () => {
    walkOptional(walker, node.test);
    walkStatement(walker, node.body.statements[0], undefined);
  });
  walker.renewed = undefined;
  if (renewed.length > 0) walker.facts.renewed.set(node, renewed);
}

/** An lvalue sub gives its variables themselves. */
function givesNewValues(list: P.List): boolean {
  const isRange = list.items.length === 1 && list.items[0].type === "Range";
  const isCall = ({ type }: P.Node): boolean => type === "Call" || type === "MethodCall";
  return isRange || (isTemporary(list) && !list.items.some((item) => contains(item, isCall)));
}

function walkForeach(walker: Walker, node: P.Foreach): void {
  const walkBodies = (): void =>
    walker.inLoop(node, () => {
      walkBlock(walker, node.body);
      walkOptional(walker, node.continue);
    });
  const [first] = node.variables;
  const itemsUse = aliasing("foreach aliases its variable to it");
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
  walker.inLoop(undefined, () => variables.forEach((variable) => walker.declare(variable, true)));
  for (const variable of variables)
    walker.loopVariables.set(variable, { items: list, isSole: variables.length === 1 });
  walkAll(walker, node.items, itemsUse);
  walkBodies();
  const areNew = givesNewValues(list);
  for (const variable of variables) {
    const facts = walker.factsOf(variable);
    // A literal among the items is read-only.
    if (!areNew || facts.changed) facts.cellReason ??= "it is an alias for each item of a foreach";
  }
}
