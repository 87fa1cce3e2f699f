// The state of the walk: where it is, and what it has seen but cannot judge until the end.
import type { Optimizations } from "../operations/optimizations.ts";
import { Type, type ValueType } from "../operations/types.ts";
import type * as P from "../parse/ast.ts";
import type {
  Facts,
  FunctionFacts,
  FunctionNode,
  Loop,
  Place,
  StringHolder,
  SubLookup,
  VariableFacts,
} from "./facts.ts";
import { contains, unwrap } from "./shapes.ts";

/** What is done with an expression's result. */
export type Use =
  /** "number" reads it as a number. "vivify" follows it as a reference, made if it is undefined. */
  | { kind: "read" | "number" | "vivify" }
  | { kind: "initialize" | "change"; source: P.Expression | ValueType }
  | {
      kind: "alias";
      /** For people to read. */
      reason: string;
      isArgument?: boolean;
    };

interface OpenLoop {
  node: Loop;
  /** How many JS functions deep it is. */
  depth: number;
}

export class Walker {
  readonly facts: Facts;
  current!: FunctionFacts;
  /** Counts the changes to variables, to tell which come after a point of the walk. */
  clock = 0;
  place!: Place;
  /** The expression of the statement being walked, if its value is not used. */
  statementExpression: P.Expression | undefined;
  /** The same if no modifier may skip it, whether or not its value is used. */
  sureExpression: P.Expression | undefined;
  /** The statements that have a modifier. */
  readonly modified = new Set<P.Statement>();
  /** Uses from a function other than the variable's own. */
  readonly outerUses: { variable: P.Variable; from: FunctionFacts; owns: boolean }[] = [];
  /** The list of each `foreach` variable, and whether it has that list to itself. */
  readonly loopVariables = new Map<P.Variable, { items: P.List; isSole: boolean }>();
  /** Collects the declarations under a `while` modifier. */
  renewed: P.Variable[] | undefined;
  readonly lexicalSubs = new Map<P.Variable, P.Statement[]>();
  /** The labels of loop exits that have no loop around them; "" for none, "?" for a computed one. */
  readonly strayExits = new Set<string>();
  /** The first use of each string that edits.ts has been told of. */
  readonly stringUses = new Map<StringHolder, string>();
  private readonly declaredDepths = new Map<P.Variable, number>();
  private loops: OpenLoop[] = [];
  private labelScopes: { statements: readonly P.Statement[]; depth: number }[] = [];
  private depth = 0;
  private repetitions = 0;

  constructor(lookUpSub: SubLookup, optimizations: Optimizations) {
    this.facts = {
      optimizations,
      patterns: new Map(),
      effects: new Map(),
      types: undefined,
      variables: new Map(),
      functions: new Map(),
      loops: new Map(),
      steps: [],
      renewed: new Map(),
      globals: new Set(),
      editedStrings: new Set(),
      gotoLabels: new Set(),
      enteredLabels: new Set(),
      farGotoLabels: new Set(),
      hasStrayExits: false,
      lookUpSub,
    };
  }

  factsOf(variable: P.Variable): VariableFacts {
    let facts = this.facts.variables.get(variable);
    if (facts === undefined) {
      facts = {
        owner: undefined,
        cellReason: this.facts.optimizations["plain-variables"] ? undefined : "optimization is off",
        type: Type.any,
        sources: [],
        initialized: false,
        changed: false,
        lastChange: 0,
        usedAsNumber: false,
        usedAsValue: false,
        vivified: false,
        captured: false,
        isSeenFromInside: false,
        isStatic: false,
        repeated: false,
        usedByFormat: false,
        rebound: false,
        isCounter: false,
        isPinned: false,
      };
      this.facts.variables.set(variable, facts);
    }
    return facts;
  }

  declare(variable: P.Variable, initialized: boolean): void {
    const facts = this.factsOf(variable);
    facts.owner = this.current;
    facts.initialized = initialized;
    this.declaredDepths.set(variable, this.repetitions);
    facts.repeated =
      variable.kind === "my" && (this.repetitions > 0 || this.current.node.type !== "Program");
    if (!initialized) facts.sources.push(Type.undef);
    if (this.renewed !== undefined && variable.kind === "my") {
      this.renewed.push(variable);
      facts.cellReason ??= "a statement modifier repeats its declaration";
    }
    if (variable.kind === "state") {
      facts.cellReason ??= "it keeps its state between calls";
      this.current.states.push(variable);
    }
  }

  declareSub(variable: P.Variable, node: P.Statement): void {
    const known = this.lexicalSubs.get(variable);
    if (known === undefined) this.declare(variable, false);
    else this.useVariable(variable, { kind: "read" });
    this.lexicalSubs.set(variable, [...(known ?? []), node]);
  }

  useVariable(variable: P.Variable, use: Use): void {
    const facts = this.factsOf(variable);
    if (facts.owner !== this.current) {
      facts.captured = true;
      this.outerUses.push({ variable, from: this.current, owns: true });
    }
    switch (use.kind) {
      case "read":
        facts.usedAsValue = true;
        return;
      case "number":
        facts.usedAsNumber = true;
        return;
      case "vivify":
        facts.vivified = true;
        return;
      case "alias":
        facts.cellReason ??= use.reason;
        return;
      default:
        facts.sources.push(use.source);
        if (use.kind === "initialize") return;
        facts.changed = true;
        facts.lastChange = ++this.clock;
    }
  }

  /** Whether the code being walked can run many times in one life of the variable. */
  repeatsWithin(variable: P.Variable): boolean {
    return (
      this.factsOf(variable).owner !== this.current ||
      this.repetitions > this.declaredDepths.get(variable)!
    );
  }

  /** An lvalue sub returns its variables themselves. */
  returnUse(): Use {
    const { node } = this.current;
    const isLvalue = "attributes" in node && node.attributes.some(({ name }) => name === "lvalue");
    return isLvalue ? { kind: "alias", reason: "an lvalue sub returns it" } : { kind: "read" };
  }

  /** `chomp $x;`, which can be an assignment to a plain variable. */
  isChompOfOne(node: P.Builtin): boolean {
    return (
      node === this.statementExpression &&
      node.name === "chomp" &&
      node.args.length === 1 &&
      unwrap(node.args[0]).type === "Lexical"
    );
  }

  noteStringEval(visible: readonly P.Variable[]): void {
    for (let sub: FunctionFacts | undefined = this.current; sub; sub = sub.parent)
      sub.hasStringEval = true;
    for (const variable of visible) {
      if (variable.kind === "our") continue;
      const facts = this.factsOf(variable);
      facts.cellReason ??= "a string eval can see it";
      // Perl keeps no variable alive for the sake of an eval.
      if (facts.owner !== this.current)
        this.outerUses.push({ variable, from: this.current, owns: false });
    }
    for (const loop of this.loops) this.facts.loops.get(loop.node)!.catchesJumps = true;
    // The label of a loop is almost always there for `next` and `last`, and a `goto` to it is an error.
    this.noteLabelsInSight(
      ({ type }) =>
        type !== "While" && type !== "For" && type !== "Foreach" && type !== "BareBlock",
    );
  }

  private noteLabelsInSight(isCandidate: (statement: P.Statement) => boolean): void {
    for (const { statements } of this.labelScopes) {
      for (const statement of statements) {
        if (isCandidate(statement))
          statement.labels?.forEach((label) => this.facts.farGotoLabels.add(label));
      }
    }
  }

  noteLoopExit(node: P.LoopExit): void {
    const { label } = node;
    if (typeof label === "object") return void this.strayExits.add("?");
    const loop = this.loops.findLast(
      (open) => label === undefined || open.node.labels?.includes(label),
    );
    if (loop === undefined) return void this.strayExits.add(label ?? "");
    const facts = this.facts.loops.get(loop.node)!;
    facts.hasRedo ||= node.name === "redo";
    facts.catchesJumps ||= loop.depth !== this.depth;
  }

  noteGoto({ target }: P.Goto): void {
    if (typeof target === "object") {
      if (target.type === "Reference" || target.type === "AnonSub") return;
      return this.noteLabelsInSight(() => true);
    }
    this.facts.gotoLabels.add(target);
    const holdsLabel = (node: P.Node): boolean =>
      "labels" in node && node.labels?.includes(target) === true;
    const scope = this.labelScopes.findLast(({ statements }) =>
      statements.some((statement) => contains(statement, holdsLabel)),
    );
    if (scope !== undefined && !scope.statements.some(holdsLabel))
      this.facts.enteredLabels.add(target);
    if (scope?.depth !== this.depth) this.facts.farGotoLabels.add(target);
  }

  withLabels(statements: readonly P.Statement[], walk: () => void): void {
    const { renewed } = this;
    this.renewed = undefined;
    this.labelScopes.push({ statements, depth: this.depth });
    walk();
    this.renewed = renewed;
    this.labelScopes.pop();
  }

  /** Without a node, marks declarations as repeated but opens no loop. */
  inLoop(node: Loop | undefined, walk: () => void): void {
    const repeats = node?.type !== "BareBlock" && node?.type !== "Package";
    // `next` and `last` ignore a loop that is a statement modifier, unless it is a foreach.
    const isTarget = node !== undefined && !(node.type === "While" && node.modifier);
    if (node !== undefined) this.facts.loops.set(node, { hasRedo: false, catchesJumps: false });
    if (isTarget) this.loops.push({ node, depth: this.depth });
    if (repeats) this.repetitions++;
    walk();
    if (repeats) this.repetitions--;
    if (isTarget) this.loops.pop();
  }

  /** Walks a block that becomes a JS function but is no Perl sub. */
  inCallback(walk: () => void): void {
    this.depth++;
    walk();
    this.depth--;
  }

  inFunction(node: FunctionNode, isStatic: boolean, walk: () => void): void {
    const { current, loops, labelScopes, repetitions, renewed } = this;
    this.current = {
      node,
      parent: current,
      isStatic,
      captures: new Set(),
      states: [],
      hasStringEval: false,
      labels: [],
    };
    this.facts.functions.set(node, this.current);
    Object.assign(this, { loops: [], labelScopes: [], repetitions: 0, renewed: undefined });
    walk();
    Object.assign(this, { current, loops, labelScopes, repetitions, renewed });
  }
}
