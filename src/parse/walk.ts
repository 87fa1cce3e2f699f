import type { Node } from "./ast.ts";

type Visit = (child: Node) => void;

function each(nodes: readonly Node[], visit: Visit): void {
  for (let i = 0; i < nodes.length; i++) visit(nodes[i]);
}

/** The parent of each node below the root. Parents come before their children, in no other order. */
export function parentsIn(root: Node): Map<Node, Node> {
  const parents = new Map<Node, Node>();
  const add = (parent: Node): void => forEachChild(parent, (child) => parents.set(child, parent));
  add(root);
  for (const node of parents.keys()) add(node);
  return parents;
}

/** Visits the direct children of a node, in the order perl evaluates them. */
export function forEachChild(node: Node, visit: Visit): void {
  // V8 tries the cases in turn, so the commonest come first.
  switch (node.type) {
    case "Lexical":
    case "String":
    case "Number":
    case "Global":
      return;
    case "Element":
      visit(node.container);
      return visit(node.key);
    case "Deref":
    case "Reference":
    case "Unary":
    case "Update":
    case "Require":
    case "FileTest":
      return visit(node.operand);
    case "Binary":
    case "Logical":
    case "Range":
      visit(node.left);
      return visit(node.right);
    case "Assign":
      visit(node.operator ? node.target : node.value);
      return visit(node.operator ? node.value : node.target);
    case "List":
    case "AnonArray":
    case "AnonHash":
      return each(node.items, visit);
    case "ExpressionStatement":
      return visit(node.expression);
    case "Builtin":
      if (node.program) visit(node.program);
      return each(node.args, visit);
    case "Call":
      each(node.args, visit);
      return visit(node.callee);
    case "MethodCall":
      visit(node.invocant);
      each(node.args, visit);
      if (typeof node.method !== "string") visit(node.method);
      return;
    case "Block":
      return each(node.statements, visit);
    case "If":
      for (const clause of node.clauses) {
        visit(clause.test);
        visit(clause.body);
      }
      if (node.otherwise) visit(node.otherwise);
      return;
    case "Interpolation":
    case "QuoteRegex":
      return each(node.parts, visit);
    case "Declaration":
    case "Local":
      return visit(node.target);
    case "OverloadedConstant":
      return visit(node.literal);
    case "GlobSlot":
      visit(node.glob);
      return visit(node.slot);
    case "Slice":
      each(node.keys, visit);
      return visit(node.container);
    case "ListSlice":
      each(node.keys, visit);
      return each(node.items, visit);
    case "LastIndex":
      return visit(node.container);
    case "AnonSub":
    case "SubDefinition":
      for (const parameter of node.signature ?? []) if (parameter.default) visit(parameter.default);
      return visit(node.body);
    case "ChainedComparison":
      return each(node.operands, visit);
    case "Conditional":
      visit(node.test);
      visit(node.consequent);
      return visit(node.alternate);
    case "Print":
      if (node.handle) visit(node.handle);
      return each(node.args, visit);
    case "Sort":
      each(node.args, visit);
      if (node.comparator) visit(node.comparator);
      return;
    case "MapGrep":
      each(node.args, visit);
      return visit(node.body);
    case "Return":
      if (node.value) visit(node.value);
      return;
    case "LoopExit":
      if (typeof node.label === "object") visit(node.label);
      return;
    case "Goto":
      if (typeof node.target === "object") visit(node.target);
      return;
    case "DoBlock":
    case "EvalBlock":
    case "PatternCode":
    case "Defer":
    case "PhaseBlock":
    case "Program":
      return visit(node.body);
    case "DoFile":
      return visit(node.file);
    case "EvalString":
      return visit(node.source);
    case "Readline":
      return visit(node.handle);
    case "FileGlob":
      return visit(node.pattern);
    case "Match":
      if (node.target) visit(node.target);
      return each(node.parts, visit);
    case "Substitute":
      if (node.target) visit(node.target);
      each(node.parts, visit);
      return visit(node.replacement);
    case "Transliterate":
      if (node.target) visit(node.target);
      return;
    case "Split":
      each(node.parts, visit);
      visit(node.subject);
      if (node.limit) visit(node.limit);
      return;
    case "BareBlock":
      visit(node.body);
      if (node.continue) visit(node.continue);
      return;
    case "While":
      if (node.bodyFirst) visit(node.body);
      if (node.test) visit(node.test);
      if (!node.bodyFirst) visit(node.body);
      if (node.continue) visit(node.continue);
      return;
    case "For":
      if (node.init) visit(node.init);
      if (node.test) visit(node.test);
      visit(node.body);
      if (node.step) visit(node.step);
      return;
    case "Foreach":
      each(node.items, visit);
      each(node.variables, visit);
      visit(node.body);
      if (node.continue) visit(node.continue);
      return;
    case "Try":
      visit(node.body);
      if (node.catch) visit(node.catch.body);
      if (node.finally) visit(node.finally);
      return;
    case "Given":
      visit(node.topic);
      return visit(node.body);
    case "When":
      if (node.test) visit(node.test);
      return visit(node.body);
    case "Package":
      if (node.body) visit(node.body);
      return;
    case "ClassStep":
      if (node.sub) visit(node.sub);
      return;
    case "FieldBinding":
      return visit(node.self);
    case "Use":
      if (node.versionLiteral) visit(node.versionLiteral);
      return each(node.args, visit);
    case "Format":
      for (const line of node.lines) each(line.args, visit);
      return;
    case "VString":
    case "Glob":
    case "PatternText":
    case "Empty":
    case "SubDeclaration":
    case "Unimplemented":
      return;
    default:
      return node satisfies never;
  }
}
