// The state of the walk: where it is, and what it has seen but cannot judge until the end.
import type * as P from "../parse/ast.ts";
import { contains, hasCall } from "./effects.ts";
import type {
  Facts,
  FunctionFacts,
  FunctionNode,
  Loop,
  StringHolder,
  SubLookup,
  ValueType,
  VariableFacts,
} from "./facts.ts";
import { Numification } from "./numification.ts";
import { unwrap } from "./shapes.ts";

/** What is done with an expression's result. */
export type Use =
  /** "peek" reads through a reference, and "vivify" writes through one. Both make it if undefined. */
  | { kind: "read" | "peek" | "vivify" }
  | { kind: "initialize" | "assign" | "change"; source: P.Expression | ValueType }
  | {
      kind: "alias";
      /** For people to read. */
      reason: string;
      /** A "rebinding" gives the name another variable, and "glob" uses the glob itself. */
      by?: "argument" | "rebinding" | "glob";
      /** It is no alias after all if this sub only copies its arguments. */
      callee?: string;
    };

/** Passing a variable to a sub is left out, as few subs write to their arguments. */
function mayReplace(use: Use): boolean {
  return use.kind === "alias" ? use.by !== "argument" : use.kind !== "read";
}

interface Topic {
  names: string[];
  isAliased: boolean;
  /** Something works on the glob itself, as `local` does. */
  usesGlob: boolean;
}

interface OpenLoop {
  node: Loop;
  /** How many JS functions deep it is. */
  depth: number;
}

export class Walker {
  readonly facts: Facts;
  readonly numification = new Numification();
  current!: FunctionFacts;
  packageName = "main";
  /** The expression of the statement being walked, if its value is not used. */
  statementExpression: P.Expression | undefined;
  /** Uses from a function other than the variable's own. */
  readonly outerUses: { variable: P.Variable; from: FunctionFacts; owns: boolean }[] = [];
  readonly passedVariables: { variable: VariableFacts; callee: string; reason: string }[] = [];
  readonly passedArguments: { from: FunctionFacts; callee: string }[] = [];
  readonly loopVariables = new Map<
    P.Variable,
    { items: P.List; source: ValueType; isSole: boolean }
  >();
  readonly lexicalSubs = new Map<P.Variable, P.Statement[]>();
  /** The labels of loop exits that have no loop around them; "" for none, "?" for a computed one. */
  readonly strayExits = new Set<string>();
  readonly namedLoops = new Set<Loop>();
  readonly assignedGlobs = new Set<string>();
  /** The first use of each string that edits.ts has been told of. */
  readonly stringUses = new Map<StringHolder, string>();
  private readonly declaredDepths = new Map<P.Variable, number>();
  private readonly passedSet = new Set<VariableFacts>();
  private loops: OpenLoop[] = [];
  private labelScopes: { statements: readonly P.Statement[]; depth: number }[] = [];
  private topics: Topic[] = [];
  private depth = 0;
  private repetitions = 0;

  constructor(lookUpSub: SubLookup) {
    this.facts = {
      variables: new Map(),
      functions: new Map(),
      loops: new Map(),
      steps: [],
      privateTopics: new Set(),
      cellTopics: new Set(),
      globals: new Set(),
      editedStrings: new Set(),
      numifiedOperations: this.numification.operations,
      gotoLabels: new Set(),
      enteredLabels: new Set(),
      farGotoLabels: new Set(),
      awaitsSignals: false,
      observesLifetimes: false,
      lookUpSub,
    };
  }

  factsOf(variable: P.Variable): VariableFacts {
    let facts = this.facts.variables.get(variable);
    if (facts === undefined) {
      facts = {
        owner: undefined,
        cellReason: undefined,
        type: "any",
        sources: [],
        initialized: false,
        reassigned: false,
        changed: false,
        vivified: false,
        captured: false,
        isStatic: false,
        repeated: false,
        usedByFormat: false,
        isOnlyStatic: false,
        rebound: false,
        isCounter: false,
        isAlwaysDefined: false,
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
    if (!initialized) facts.sources.push("plain");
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
    if (mayReplace(use)) this.numification.forget(variable);
    const facts = this.factsOf(variable);
    if (facts.owner !== this.current) {
      facts.captured = true;
      this.outerUses.push({ variable, from: this.current, owns: true });
    }
    switch (use.kind) {
      case "read":
        return;
      case "peek":
      case "vivify":
        facts.vivified = true;
        facts.sources.push("any");
        if (!facts.initialized) facts.reassigned = true;
        return;
      case "alias":
        if (use.callee === undefined) {
          facts.cellReason ??= use.reason;
        } else {
          this.passedVariables.push({ variable: facts, callee: use.callee, reason: use.reason });
          this.passedSet.add(facts);
        }
        return;
      default:
        facts.sources.push(use.source);
        facts.changed ||= use.kind !== "initialize";
        facts.reassigned ||= use.kind === "assign";
    }
  }

  /** Whether the code being walked can run many times in one life of the variable. */
  repeatsWithin(variable: P.Variable): boolean {
    return (
      this.factsOf(variable).owner !== this.current ||
      this.repetitions > this.declaredDepths.get(variable)!
    );
  }

  mayBeCell(variable: P.Variable): boolean {
    const facts = this.factsOf(variable);
    return facts.cellReason !== undefined || facts.captured || this.passedSet.has(facts);
  }

  useArguments(use: Use, offset: number = -1): void {
    // An argument may be an alias for the caller's `$1`, which a block that matched must have restored.
    this.current.lastCaptureRead = Math.max(this.current.lastCaptureRead, offset);
    this.current.lastArgumentUse = Math.max(this.current.lastArgumentUse, offset);
    if (use.kind === "read" || use.kind === "peek") return;
    if (use.kind === "alias" && use.callee !== undefined)
      this.passedArguments.push({ from: this.current, callee: use.callee });
    else this.current.copiesArguments = false;
  }

  useGlobal(name: string, use: Use): void {
    if (mayReplace(use)) this.numification.forget(name);
    if (use.kind === "read" || use.kind === "peek") return;
    if (use.kind === "alias" && use.by === "glob") this.assignedGlobs.add(name);
    const topic = this.topics.findLast((candidate) => candidate.names.includes(name));
    if (topic === undefined) return;
    topic.isAliased = true;
    topic.usesGlob ||= use.kind === "alias" && (use.by === "glob" || use.by === "rebinding");
  }

  /** Walks code that binds `$_`, or `$a` and `$b`. Gives whether nothing else can see the binding. */
  withTopics(
    node: P.Node,
    names: string[],
    body: P.Node | undefined,
    walk: () => void,
    mayChangeItems?: () => boolean,
  ): boolean {
    const topic: Topic = { names, isAliased: false, usesGlob: false };
    this.topics.push(topic);
    walk();
    this.topics.pop();
    if (body === undefined || topic.usesGlob || hasCall(body, this.facts.lookUpSub)) return false;
    topic.isAliased ||= mayChangeItems?.() === true;
    if (!topic.isAliased) this.facts.privateTopics.add(node);
    else if (node.type === "Foreach") this.facts.cellTopics.add(node);
    return !topic.isAliased;
  }

  noteCaptureRead(offset: number): void {
    this.current.firstCaptureRead = Math.min(this.current.firstCaptureRead, offset);
    this.current.lastCaptureRead = Math.max(this.current.lastCaptureRead, offset);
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

  noteStringEval(node: P.Range, visible: readonly P.Variable[]): void {
    this.current.copiesArguments = false;
    this.facts.observesLifetimes = true;
    this.noteCaptureRead(node.start);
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
    if (label !== undefined) this.namedLoops.add(loop.node);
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
    this.labelScopes.push({ statements, depth: this.depth });
    walk();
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
    const { current, loops, labelScopes, topics, repetitions, packageName } = this;
    this.current = {
      node,
      parent: current,
      isStatic,
      captures: new Set(),
      states: [],
      copiesArguments: true,
      lastArgumentUse: -1,
      firstCaptureRead: Infinity,
      lastCaptureRead: -1,
    };
    this.facts.functions.set(node, this.current);
    Object.assign(this, { loops: [], labelScopes: [], topics: [], repetitions: 0 });
    walk();
    Object.assign(this, { current, loops, labelScopes, topics, repetitions, packageName });
  }
}
