// The context of every expression, by Perl's rules. It owes nothing to how the code is then lowered.
//
// Perl hands a context down the tree as it compiles. What it does not reach, such as the last
// statement of a sub, is left open, and at run time takes the context of the sub or `eval` around it.
import { builtinNamed } from "../operations/builtins.ts";
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";
import { isAggregate, isListRepeat, sigilOf } from "./shapes.ts";

/**
 * "boolean" is scalar context in which only truth matters. "none" is for what is not evaluated, such
 * as the array in `push @a, 1`.
 */
export type Context = "void" | "scalar" | "boolean" | "list" | "caller" | "none";

export interface Demand {
  context: Context;
  /** The operator, statement or sub that sets it. */
  source: P.Node;
  /** Perl finds it out only at run time, too late to make the left side of a comma void. */
  isOpen?: boolean;
}

/** These leave no code to run, so the statement before them may still be the last. */
function isDeclaration(node: P.Statement): boolean {
  if (node.type === "Package") return node.body === undefined;
  return ["SubDefinition", "SubDeclaration", "PhaseBlock", "Use", "Format", "ClassStep"].includes(
    node.type,
  );
}

/** An array, a hash or a sub, which some operators take as it stands. */
function isWhole(node: P.Expression): boolean {
  return isAggregate(node) || sigilOf(node) === "&";
}

/** How many arguments a prototype takes one by one, before any `@` or `%` takes the rest. */
function scalarSlots(prototype: string): number {
  return prototype.replace(/\\(?:\[.*?\]|.)/g, "$").replace(/;|[@%].*/g, "").length;
}

function openDemand(context: Context, source: P.Node): Demand {
  return { context: context === "boolean" ? "scalar" : context, source, isOpen: true };
}

class ContextPass {
  readonly found = new Map<P.Node, Demand>();
  /** A list of work rather than recursion, since a chain of operators may be very long. */
  private readonly pending: [node: P.Node, demand: Demand, open: Demand][] = [];
  private node!: P.Node;
  /** What is left open here takes this: the context of the innermost sub or `eval`. */
  private open!: Demand;

  run(program: P.Program, context: Context): void {
    this.pending.push([program.body, { context, source: program }, openDemand(context, program)]);
    for (let next = this.pending.pop(); next !== undefined; next = this.pending.pop()) {
      const [node, demand, open] = next;
      this.node = node;
      this.open = open;
      this.found.set(node, demand);
      this.visit(node, demand);
    }
  }

  private pass(node: P.Node | undefined, demand: Demand): void {
    if (node !== undefined) this.pending.push([node, demand, this.open]);
  }

  private give(context: Context, nodes: readonly (P.Node | undefined)[]): void {
    const demand = { context, source: this.node };
    for (const node of nodes) this.pass(node, demand);
  }

  private giveChildren(context: Context): void {
    forEachChild(this.node, (child) => this.give(context, [child]));
  }

  /** Code that `return` leaves: a sub, an `eval`, a block of `sort` or of a pattern. */
  private enter(body: P.Block, context: Context, demand?: Demand): void {
    const open = openDemand(context, this.node);
    this.pending.push([body, demand ?? open, open]);
  }

  private visit(node: P.Node, demand: Demand): void {
    switch (node.type) {
      case "Block":
        return this.block(node, demand);
      case "ExpressionStatement":
      case "Declaration":
      case "Local":
      case "OverloadedConstant":
      case "DoBlock":
      case "Package":
        return forEachChild(node, (child) => this.pass(child, demand));
      case "List":
        return this.comma(node, demand);
      case "Logical": {
        const isOnlyTested = demand.context === "boolean" || demand.context === "void";
        this.give(isOnlyTested && node.operator !== "//" ? "boolean" : "scalar", [node.left]);
        return this.pass(node.right, demand);
      }
      case "Conditional":
        this.give("boolean", [node.test]);
        this.pass(node.consequent, demand);
        return this.pass(node.alternate, demand);
      case "Binary":
        if (isListRepeat(node)) return this.listRepeat(node, demand);
        return this.giveChildren(node.operator === "xor" ? "boolean" : "scalar");
      case "Unary":
        return this.giveChildren(node.operator === "!" ? "boolean" : "scalar");
      case "Assign":
        this.give(node.list || isAggregate(node.target) ? "list" : "scalar", [node.target]);
        return this.give(node.list ? "list" : "scalar", [node.value]);
      case "Reference":
        return this.reference(node);
      case "Element":
        this.give("none", [node.container]);
        return this.give("scalar", [node.key]);
      case "Slice":
        this.give("none", [node.container]);
        return this.give("list", node.keys);
      case "LastIndex":
        return this.giveChildren("none");
      case "ListSlice":
      case "AnonArray":
      case "AnonHash":
      case "Use":
      case "Format":
        return this.giveChildren("list");
      case "Call": {
        const scalars = scalarSlots(node.prototype ?? "@");
        this.give("none", [node.callee]);
        this.give("scalar", node.args.slice(0, scalars));
        return this.give("list", node.args.slice(scalars));
      }
      case "MethodCall":
        this.give(node.blockInvocant ? "list" : "scalar", [node.invocant]);
        if (typeof node.method !== "string") this.give("scalar", [node.method]);
        return this.give("list", node.args);
      case "Builtin":
        return this.builtin(node);
      case "Print":
        this.give("scalar", [node.handle]);
        return this.give("list", node.args);
      case "MapGrep":
        this.give(node.name === "map" ? "list" : "boolean", [node.body]);
        return this.give("list", node.args);
      case "Sort": {
        const { comparator } = node;
        if (comparator?.type === "Block")
          this.enter(comparator, "scalar", { context: "scalar", source: node });
        else if (comparator) this.give(isWhole(comparator) ? "none" : "scalar", [comparator]);
        return this.give("list", node.args);
      }
      case "PatternCode":
        return this.enter(node.body, "scalar", { context: "scalar", source: node });
      case "EvalBlock":
        return this.enter(node.body, demand.context, demand);
      case "AnonSub":
      case "SubDefinition":
        this.give("scalar", node.signature?.map((parameter) => parameter.default) ?? []);
        return this.enter(node.body, "caller");
      case "PhaseBlock":
        return this.enter(node.body, "void");
      case "Return":
        // Wherever it stands, what it gives goes to the caller.
        this.found.set(node, this.open);
        return this.pass(node.value, this.open);
      case "Deref":
      case "GlobSlot":
      case "Interpolation":
      case "Update":
      case "ChainedComparison":
      case "Range":
      case "LoopExit":
      case "Goto":
      case "DoFile":
      case "EvalString":
      case "Require":
      case "Readline":
      case "FileGlob":
      case "FileTest":
      case "Match":
      case "Substitute":
      case "Transliterate":
      case "QuoteRegex":
      case "Split":
      case "ClassStep":
      case "FieldBinding":
        return this.giveChildren("scalar");
      case "Number":
      case "String":
      case "VString":
      case "Lexical":
      case "Global":
      case "Glob":
      case "PatternText":
      case "Empty":
      case "SubDeclaration":
      case "Unimplemented":
      case "Program":
        return;
      default:
        return this.compound(node, demand);
    }
  }

  private compound(
    node: P.If | P.BareBlock | P.While | P.For | P.Foreach | P.Try | P.Defer | P.Given | P.When,
    demand: Demand,
  ): void {
    // Void context stops at `try` and `when`, and none reaches `defer` or `finally`.
    const unlessVoid = demand.context === "void" ? this.open : demand;
    switch (node.type) {
      case "If":
        for (const { test, body } of node.clauses) {
          this.give("boolean", [test]);
          this.pass(body, demand);
        }
        return this.pass(node.otherwise, demand);
      case "BareBlock":
        if (node.continue && !demand.isOpen) this.give("void", [node.body]);
        else this.pass(node.body, demand);
        return this.pass(node.continue, demand);
      case "While":
        this.give("boolean", [node.test]);
        if (node.modifier && demand.isOpen) return this.pass(node.body, demand);
        return this.give("void", [node.body, node.continue]);
      case "For":
        this.give("boolean", [node.test]);
        return this.give("void", [node.init, node.step, node.body]);
      case "Foreach":
        this.give("none", node.variables);
        this.give("list", node.items);
        return this.give("void", [node.body, node.continue]);
      case "Try":
        this.pass(node.body, unlessVoid);
        this.pass(node.catch?.body, unlessVoid);
        return this.pass(node.finally, this.open);
      case "Defer":
        return this.pass(node.body, this.open);
      case "Given":
        this.give(isAggregate(node.topic) ? "none" : "scalar", [node.topic]);
        return this.pass(node.body, demand);
      case "When":
        this.give("boolean", [node.test]);
        return this.pass(node.body, unlessVoid);
    }
  }

  private block(block: P.Block, demand: Demand): void {
    const last = block.statements.findLast((statement) => !isDeclaration(statement));
    const { source } = demand;
    const isLoopBody =
      (source.type === "Foreach" || source.type === "For" || source.type === "While") &&
      source.body === block;
    for (const statement of block.statements) {
      // Any `when` may be the one that ends its block. In a loop, perl makes it scalar.
      if (statement.type === "When" && isLoopBody) this.give("scalar", [statement]);
      else if (statement === last || statement.type === "When") this.pass(statement, demand);
      else this.give("void", [statement]);
    }
  }

  private comma({ items }: P.List, demand: Demand): void {
    const keepsAll = demand.isOpen || demand.context === "list" || demand.context === "void";
    items.forEach((item, index) => {
      if (keepsAll || index === items.length - 1) this.pass(item, demand);
      else this.give("void", [item]);
    });
  }

  /** Outside list context, `(a, b) x 2` repeats a string, but evaluates each item as a scalar. */
  private listRepeat(node: P.Binary, demand: Demand): void {
    const isPassedOn = demand.isOpen || demand.context === "list";
    this.pass(node.left, isPassedOn ? demand : openDemand("scalar", node));
    this.give("scalar", [node.right]);
  }

  private reference(node: P.Reference): void {
    const { operand } = node;
    if (isWhole(operand)) return this.give("none", [operand]);
    // With no `\` of its own it stands for a prototype's, which takes one scalar.
    if (operand.start === node.start) return this.give("scalar", [operand]);
    // `\(@a)` refers to each element, but `\(@a, @b)` to each array.
    if (operand.type !== "List" || operand.items.length === 1) return this.give("list", [operand]);
    this.found.set(operand, { context: "list", source: node });
    for (const item of operand.items) this.give(isWhole(item) ? "none" : "list", [item]);
  }

  private builtin({ name, args, program }: P.Builtin): void {
    const letters = builtinNamed(name).operands.replace(";", "");
    this.give("scalar", [program]);
    args.forEach((arg, index) => {
      const letter = letters[Math.min(index, letters.length - 1)];
      const isPlace = letter === "R" && (isWhole(arg) || name === "delete" || name === "exists");
      if (isPlace || "AHC".includes(letter)) this.give("none", [arg]);
      else this.give(letter === "@" ? "list" : "scalar", [arg]);
    });
  }
}

/**
 * What is asked of each node. `context` is that of the last statement: void for a script, and scalar
 * for a file that is required.
 */
export function findContexts(program: P.Program, context: Context): Map<P.Node, Demand> {
  const pass = new ContextPass();
  pass.run(program, context);
  return pass.found;
}
