// Reads off a body of code what it loads, calls and cannot do, and how sure each is to happen.
import { isUnsupported } from "../operations/builtins.ts";
import { whySystemCannotFork } from "../../runtime/program/can-fork.ts";
import { cannotFork, noSockets, OPENS_SOCKET, unsupportedBuiltin } from "../link/failures.ts";
import { forkingCall } from "../link/forking.ts";
import { moduleFile } from "../link/program.ts";
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";
import { UNSUPPORTED as UNSUPPORTED_IN_POSIX } from "../../runtime/modules/POSIX/exports.ts";
import { type Cause, RUN_TIME_LOAD } from "./causes.ts";
import {
  Conditions,
  fileProbedBy,
  isShort,
  not,
  type Platform,
  type Truth,
  withoutParentheses,
} from "./conditions.ts";
import { calledName, earlyExit, exitFrom, rethrownEval } from "./exits.ts";

/** What stands between a step and the program's death. Each is stronger than the one before. */
export const Guard = {
  none: 0,
  /** It runs for some inputs. */
  conditional: 1,
  /** An eval catches its failure, along with any other. */
  caught: 2,
  /** The program expects that it may fail, or does not do it on this platform. */
  optional: 3,
} as const;
export type Guard = (typeof Guard)[keyof typeof Guard];

/** Stands for the class that the running method was called on. */
export const OWN_CLASS = "";

export type Deed =
  | { kind: "load"; name: string; package: string; mayBeInline?: boolean }
  | { kind: "use"; name: string }
  | { kind: "loadC"; module: string }
  | { kind: "call"; name: string }
  /** `className` is undefined where it cannot be told. */
  | { kind: "method"; name: string; className: string | undefined; package: string }
  | { kind: "obstacle"; cause: Cause };

export type Step = Deed & P.Range & { guard: Guard };

export interface Surroundings extends Platform {
  /** The full name that a sub was defined under, which differs for one that is imported. */
  originOf(name: string): string;
  /** The folder of the script, for `$FindBin::Bin`. */
  scriptFolder: string;
  lacksSockets: boolean;
}

interface Task {
  node: P.Node;
  guard: Guard;
  package: string;
  /** Directly inside a short eval, which is there to try just this. */
  isTried?: boolean;
}

/** Subs that load the modules that they are given the names of. */
const LOADING_SUBS = /^(?:use_ok|require_ok|use_module|require_module|load_class|load)$/;
/** The same, for classes that need have no file. */
const INHERITING_SUBS = /^(?:extends|with)$/;
const POSIX_GAPS = new Set(UNSUPPORTED_IN_POSIX.split(/\s+/).map((name) => `POSIX::${name}`));

function strongest(first: Guard, second: Guard): Guard {
  return Math.max(first, second) as Guard;
}

/** The guard of code that runs only if a test is true. */
function guardFor(truth: Truth): Guard {
  if (truth === "unknown") return Guard.conditional;
  return truth === true ? Guard.none : Guard.optional;
}

function stringsIn(node: P.Expression): string[] {
  if (node.type === "List") return node.items.flatMap(stringsIn);
  return node.type === "String" ? [node.value] : [];
}

function variableOf(target: P.Expression): P.Variable | string | undefined {
  const node = target.type === "Declaration" ? target.target : target;
  const first = node.type === "List" ? node.items[0] : node;
  if (first?.type === "Lexical") return first.variable;
  return first?.type === "Global" ? first.name : undefined;
}

/** Finds the steps of one file: first those of its main code, then those of any of its subs. */
export class StepFinder {
  readonly subs = new Map<string, P.SubDefinition>();
  readonly packages = new Set<string>();
  /** What is assigned to `@ISA` or given to `extends`, which is not run for every file. */
  readonly parents = new Map<string, string[]>();
  changesSearchPath = false;
  private readonly conditions: Conditions;
  private readonly classes = new Map<P.Variable | string, string>();
  private readonly rethrown = new Set<P.Node | undefined>();
  private steps: Step[] = [];

  constructor(
    private readonly source: string,
    private readonly surroundings: Surroundings,
    /** An anonymous sub of the user's is taken to be called. One of a library's is not. */
    private readonly entersClosures: boolean,
  ) {
    this.conditions = new Conditions(source, surroundings);
  }

  /** From a stack, since chains of operators nest deeper than recursion could follow. */
  stepsOf(body: P.Block): Step[] {
    this.steps = [];
    const pending: Iterator<Task>[] = [
      [{ node: body, guard: Guard.none, package: "main" }].values(),
    ];
    while (pending.length > 0) {
      const next = pending.at(-1)!.next();
      if (next.done) pending.pop();
      else pending.push(this.visit(next.value));
    }
    return this.steps;
  }

  /** Gives the parts of a node one at a time, so that each sees the flags that those before have set. */
  private *visit(task: Task): Generator<Task> {
    const { node } = task;
    if ("pragmas" in node) task = { ...task, package: node.pragmas.package };
    const under = (part: P.Node, guard: Guard): Task => ({
      ...task,
      node: part,
      guard: strongest(task.guard, guard),
    });
    const truthOf = (test: P.Expression): Truth => this.conditions.truthOf(test, task.package);
    switch (node.type) {
      case "Block":
        return yield* this.visitBlock(node, task);
      case "SubDefinition":
        if (node.variable === undefined) return void this.subs.set(node.name, node);
        return yield under(node.body, Guard.conditional);
      case "AnonSub":
        if (this.entersClosures) yield under(node.body, Guard.conditional);
        return;
      case "If": {
        let rest: Guard = Guard.none;
        for (const { test, negated, body } of node.clauses) {
          yield under(test, rest);
          const truth = negated ? not(truthOf(test)) : truthOf(test);
          yield under(body, strongest(rest, guardFor(truth)));
          rest = strongest(rest, guardFor(not(truth)));
        }
        if (node.otherwise !== undefined) yield under(node.otherwise, rest);
        return;
      }
      case "Conditional":
        yield under(node.test, Guard.none);
        yield under(node.consequent, guardFor(truthOf(node.test)));
        return yield under(node.alternate, guardFor(not(truthOf(node.test))));
      case "Logical": {
        yield under(node.left, Guard.none);
        const truth = node.operator === "&&" ? truthOf(node.left) : not(truthOf(node.left));
        return yield under(node.right, guardFor(truth));
      }
      case "EvalBlock":
        yield this.catching(node.body, task, this.rethrown.has(node));
        return this.conditions.noteEval(node);
      case "Try":
        yield this.catching(node.body, task, !node.catch || exitFrom(node.catch.body) === "dies");
        if (node.catch !== undefined) yield under(node.catch.body, Guard.caught);
        if (node.finally !== undefined) yield under(node.finally, Guard.none);
        return;
      case "Call": {
        // `try { ... } catch { ... }` from a module.
        const [body, handler] = node.args;
        if (calledName(node) !== "try" || body?.type !== "AnonSub") break;
        const [rescue] = calledName(handler) === "catch" ? (handler as P.Call).args : [];
        const dies = rescue?.type === "AnonSub" && exitFrom(rescue.body) === "dies";
        yield this.catching(body.body, task, dies);
        if (handler !== undefined) yield under(handler, Guard.caught);
        return;
      }
    }
    const parts: P.Node[] = [];
    forEachChild(node, (part) => parts.push(part));
    const mayBeSkipped = /^(?:While|For|Foreach|When|MapGrep)$/.test(node.type);
    const isShortCircuit = node.type === "Assign" && /^(?:\|\||&&|\/\/)$/.test(node.operator ?? "");
    for (const part of parts) {
      const isConditional = isShortCircuit || (mayBeSkipped && part.type === "Block");
      yield under(part, isConditional ? Guard.conditional : Guard.none);
    }
    this.note(task);
  }

  private *visitBlock({ statements }: P.Block, task: Task): Generator<Task> {
    const exits = statements.map(earlyExit);
    exits.forEach((exit, at) => exit && this.rethrown.add(rethrownEval(exit, statements[at - 1])));
    let { guard } = task;
    for (const [at, statement] of statements.entries()) {
      // These have been run while compiling, whatever the code before them does.
      const isEarly = statement.type === "Use" || statement.type === "PhaseBlock";
      yield { ...task, node: statement, guard: isEarly ? Guard.none : guard };
      const exit = exits[at];
      if (exit?.how !== "leaves") continue;
      const truth = this.conditions.truthOf(exit.test, statement.pragmas.package);
      guard = strongest(guard, guardFor(exit.when ? not(truth) : truth));
    }
  }

  private catching(body: P.Block, task: Task, isRethrown: boolean): Task {
    if (isRethrown) return { ...task, node: body };
    const guard = strongest(task.guard, Guard.caught);
    return { ...task, node: body, guard, isTried: isShort(body) };
  }

  private add(deed: Deed, { guard, isTried }: Task, { start, end }: P.Range): void {
    const isCall = deed.kind === "call" || deed.kind === "method";
    this.steps.push({ ...deed, start, end, guard: isTried && !isCall ? Guard.optional : guard });
  }

  private note(task: Task): void {
    const { node } = task;
    switch (node.type) {
      case "Package":
        return void this.packages.add(node.name);
      case "Use":
        if (node.module !== undefined)
          this.add({ kind: "use", name: moduleFile(node.module) }, task, node);
        return;
      case "Require":
        return this.noteRequire(node.operand, task);
      case "EvalString":
        return this.noteEvalString(node, task);
      case "Builtin":
        return this.noteBuiltin(node, task);
      case "Call":
        return this.noteCall(node, task);
      case "MethodCall":
        return this.noteMethodCall(node, task);
      case "Assign":
        return this.noteAssignment(node, task);
    }
  }

  /** The text of a string expression, with a NUL for each part that is not known yet. */
  private sketch(node: P.Expression): string {
    if (node.type === "String") return node.value;
    if (node.type === "Interpolation") return node.parts.map((part) => this.sketch(part)).join("");
    if (node.type === "Global" && /::(?:Real)?Bin$/.test(node.name))
      return this.surroundings.scriptFolder;
    const isJoin = node.type === "Binary" && node.operator === "." && node.end - node.start < 500;
    if (isJoin) return this.sketch(node.left) + this.sketch(node.right);
    return node.type === "List" && node.items.length === 1 ? this.sketch(node.items[0]) : "\0";
  }

  private addLoad(name: string, task: Task, mayBeInline?: boolean): void {
    const { node } = task;
    const range = node.type === "Require" ? node.operand : node;
    this.add({ kind: "load", name, package: task.package, mayBeInline }, task, range);
  }

  private noteRequire(operand: P.Expression, task: Task): void {
    if (operand.type === "Number" || operand.type === "VString") return;
    const name = this.sketch(operand);
    if (!name.includes("\0")) this.addLoad(name, task);
    else
      this.add({ kind: "obstacle", cause: RUN_TIME_LOAD }, { ...task, isTried: false }, task.node);
  }

  private noteEvalString(node: P.EvalString, task: Task): void {
    const name = fileProbedBy(node);
    if (name !== undefined) this.addLoad(name, { ...task, isTried: !this.rethrown.has(node) });
    else if (/^\s*(?:use|require)\s+[\w:]*\0/.test(this.sketch(node.source)))
      this.add({ kind: "obstacle", cause: RUN_TIME_LOAD }, { ...task, isTried: false }, node);
    this.conditions.noteEval(node);
  }

  private noteBuiltin(node: P.Builtin, task: Task): void {
    const { name, args } = node;
    if (isUnsupported(name))
      this.add({ kind: "obstacle", cause: unsupportedBuiltin(name) }, task, node);
    this.noteForking(node, task);
    if (this.surroundings.lacksSockets && OPENS_SOCKET.test(name))
      this.add({ kind: "obstacle", cause: noSockets(name) }, task, node);
    if (name === "push" || name === "unshift") this.noteArrayChange(args[0], args.slice(1));
  }

  private noteForking(node: P.Node, task: Task): void {
    const name = forkingCall(node);
    const reason = name && whySystemCannotFork();
    if (reason) this.add({ kind: "obstacle", cause: cannotFork(name, reason) }, task, node);
  }

  private noteArrayChange(target: P.Expression, values: P.Expression[]): void {
    const name = variableOf(target.type === "Local" ? target.target : target);
    if (name === "main::INC") this.changesSearchPath = true;
    if (typeof name === "string" && name.endsWith("::ISA"))
      this.addParents(name.slice(0, -"::ISA".length), values.flatMap(stringsIn));
  }

  private addParents(heir: string, names: string[]): void {
    this.parents.set(heir, [...(this.parents.get(heir) ?? []), ...names]);
  }

  private noteCall(node: P.Call, task: Task): void {
    const { callee, args } = node;
    if (node.overrides === "require" && args.length === 1) return this.noteRequire(args[0], task);
    if (callee.type !== "Global") return;
    const name = this.surroundings.originOf(callee.name);
    const given = args.flatMap(stringsIn).filter((text) => /^[A-Za-z]\w*(?:::\w+)*$/.test(text));
    const isImported = name !== callee.name || !name.startsWith(`${task.package}::`);
    if (/^(?:XSLoader::load|DynaLoader::bootstrap\w*)$/.test(name))
      return this.add({ kind: "loadC", module: given[0] ?? task.package }, task, node);
    if (POSIX_GAPS.has(name))
      return this.add({ kind: "obstacle", cause: unsupportedBuiltin(name) }, task, node);
    if (name.startsWith("POSIX::")) this.noteForking(node, task);
    if (isImported && INHERITING_SUBS.test(calledName(node))) {
      const classes = given.filter((text) => /^[A-Z]/.test(text));
      this.addParents(task.package, classes);
      for (const each of classes) this.addLoad(moduleFile(each), task, true);
    } else if (isImported && LOADING_SUBS.test(calledName(node)) && args[0]?.type === "String") {
      if (/^[A-Z][\w:]*$/.test(args[0].value)) this.addLoad(moduleFile(args[0].value), task, true);
    } else this.add({ kind: "call", name }, task, node);
  }

  private noteMethodCall(node: P.MethodCall, task: Task): void {
    const { method: name, invocant } = node;
    if (typeof name !== "string") return;
    const className = this.classOf(invocant);
    if (name === "bootstrap" && className === task.package)
      this.add({ kind: "loadC", module: className }, task, node);
    else this.add({ kind: "method", name, className, package: task.package }, task, node);
  }

  private classOf(expression: P.Expression): string | undefined {
    const node = withoutParentheses(expression);
    switch (node.type) {
      case "String":
        return node.value;
      case "Lexical":
        if (this.classes.has(node.variable)) return this.classes.get(node.variable);
        return /^(?:self|class|this)$/.test(node.variable.name) ? OWN_CLASS : undefined;
      case "Global":
        if (node.name === "main::_" && node.sigil === "@") return OWN_CLASS;
        return this.classes.get(node.name);
      case "Element":
        return node.key.type === "Number" &&
          node.key.value === 0 &&
          node.container.type === "Global"
          ? this.classOf(node.container)
          : undefined;
      case "MethodCall":
        return /(?:^|::)new$/.test(String(node.method)) ? this.classOf(node.invocant) : undefined;
      case "Logical":
        return node.end - node.start < 500 ? this.classOf(node.left) : undefined;
      case "Builtin":
        return node.name === "bless" ? OWN_CLASS : undefined;
    }
    return undefined;
  }

  private noteAssignment({ target, value, operator }: P.Assign, task: Task): void {
    this.noteArrayChange(target, [value]);
    const variable = variableOf(target);
    if (variable === undefined) return;
    const className = this.classOf(value);
    if (className !== undefined) this.classes.set(variable, className);
    // `eval { require X; $has_x = 1 }`
    const isSetByProbe = task.isTried || task.guard === Guard.optional;
    const isPlain = operator === undefined && task.guard === Guard.none;
    const truth = isPlain ? this.conditions.truthOf(value, task.package) : "unknown";
    this.conditions.noteAssignment(
      variable,
      isSetByProbe && value.type === "Number" ? "probe" : truth,
    );
  }
}
