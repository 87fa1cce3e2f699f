// Whether code can change variables through its aliases for them: a sub through `@_`, and a loop,
// `map` or `grep` through its variable.
//
// Each mention of an alias is followed outwards until it is copied, written to, or handed to code
// that is not in sight. "cannot" is given only when every mention ends in a copy. It speaks of the
// code's own statements: the handler of a tie or of an overloaded operator is a sub of its own.
import { builtinNamed } from "../operations/builtins.ts";
import type * as P from "../parse/ast.ts";
import { HINT } from "../parse/hints.ts";
import { forEachChild } from "../parse/walk.ts";
import type { Demand } from "./context.ts";
import {
  flatten,
  isArguments,
  isListRepeat,
  isLvalueSub,
  isScalar,
  modifiesTarget,
  sigilOf,
} from "./shapes.ts";

export interface Verdict {
  answer: "can" | "cannot" | "unknown";
  /** The code that decides it. For "cannot", the first place that reads an alias, if any does. */
  place: P.Node | undefined;
  /** What that code does, as in "assigns to it". */
  reason: string;
  /** For "can": the position of the argument, where that is known. */
  index?: number;
}

export type Sub = P.SubDefinition | P.AnonSub;
export type Iteration = P.Foreach | P.MapGrep;

/** A chain of subs that pass `@_` on may be longer than the stack is deep. */
const MOST_CALLS_FOLLOWED = 50;

/** The builtins that give back the very scalars that they are given as their first operand. */
const PASSES_FIRST = new Set("scalar lock substr vec pos delete".split(" "));
const TAKES_OUT = new Set("shift pop splice values each".split(" "));
/** The operands that a builtin fills in, beyond the `cells` of the table. */
const FILLED: Record<string, readonly number[] | undefined> = {
  fcntl: [2],
  ioctl: [2],
  msgctl: [2],
  msgrcv: [1],
  semctl: [3],
  shmctl: [2],
  shmread: [1],
  tie: [0],
  undef: [0],
};

function can(place: P.Node, reason: string): Verdict {
  return { answer: "can", place, reason };
}

function unknown(place: P.Node, reason: string): Verdict {
  return { answer: "unknown", place, reason };
}

function strongest(verdicts: readonly (Verdict | undefined)[]): Verdict | undefined {
  return verdicts.find((each) => each?.answer === "can") ?? verdicts.find(Boolean);
}

/** A node and those inside it, in the order of the source, but not inside those that `stops` picks. */
function nodesIn(root: P.Node, stops?: (node: P.Node) => boolean): P.Node[] {
  const found: P.Node[] = [];
  for (const pending = [root]; pending.length > 0;) {
    const node = pending.pop()!;
    if (node !== root && stops?.(node)) continue;
    found.push(node);
    forEachChild(node, (child) => pending.push(child));
  }
  return found.sort((first, second) => first.start - second.start);
}

function isSub(node: P.Node): node is Sub {
  return node.type === "SubDefinition" || node.type === "AnonSub";
}

function hasOwnArguments(node: P.Node): boolean {
  return isSub(node) || node.type === "PhaseBlock";
}

function isBareShift(node: P.Node): boolean {
  return node.type === "Builtin" && /^(?:shift|pop)$/.test(node.name) && node.args.length === 0;
}

function givesCopies(node: P.Expression): boolean {
  if (node.type === "Builtin" && node.name === "reverse")
    return flatten(node.args).every(givesCopies);
  if (node.type === "Sort") return flatten(node.args).every(givesCopies);
  if (node.type === "Builtin" || node.type === "MapGrep") return /^(?:keys|map)$/.test(node.name);
  return ["Range", "Split", "Readline", "FileGlob"].includes(node.type);
}

function runsOtherCode(node: P.Node): boolean {
  if (node.type === "Builtin") return node.name === "write" || node.name === "tie";
  if (node.type === "Sort") return node.comparator?.type !== "Block" && !!node.comparator;
  return ["Call", "MethodCall", "DoFile", "Require", "EvalString"].includes(node.type);
}

export class Aliasing {
  private readonly verdicts = new Map<P.Node, Verdict>();
  private depth = 0;
  private readonly otherNames = new Set<string>();
  private readonly named = new Map<string | P.Variable, P.SubDefinition | undefined>();

  constructor(
    private readonly parents: ReadonlyMap<P.Node, P.Node>,
    private readonly contexts: ReadonlyMap<P.Node, Demand>,
  ) {
    for (const node of parents.keys()) {
      if (node.type === "Assign") this.noteGlobAssignment(node);
      if (node.type !== "SubDefinition") continue;
      const key = node.variable ?? node.name;
      this.named.set(key, this.named.has(key) ? undefined : node);
    }
  }

  /** `*name = ...` may replace a sub, and `*name = *_` makes another name for `$_` and `@_`. */
  private noteGlobAssignment({ target, value }: P.Assign): void {
    const glob = target.type === "Local" ? target.target : target;
    if (glob.type !== "Glob") return;
    this.named.set(glob.name, undefined);
    if (nodesIn(value).some((node) => node.type === "Glob" && node.name === "main::_"))
      this.otherNames.add(glob.name);
  }

  private byOtherName(node: P.Node, sigil: "$" | "@"): Verdict | undefined {
    return node.type === "Global" && node.sigil === sigil && this.otherNames.has(node.name)
      ? unknown(node, `may be another name for ${sigil}_`)
      : undefined;
  }

  /** The one definition in this file of the sub that a call names. */
  definitionOf(callee: P.Expression): P.SubDefinition | undefined {
    if (callee.type !== "Global" && callee.type !== "Lexical") return undefined;
    return this.named.get(callee.type === "Global" ? callee.name : callee.variable);
  }

  /** Whether a sub can change its caller's variables through `@_`. */
  ofSub(sub: Sub): Verdict {
    if (!this.verdicts.has(sub)) {
      if (this.depth >= MOST_CALLS_FOLLOWED) return unknown(sub, "is too many calls away");
      this.depth++;
      this.verdicts.set(sub, unknown(sub, "calls itself"));
      this.verdicts.set(sub, this.throughArguments(sub));
      this.depth--;
    }
    return this.verdicts.get(sub)!;
  }

  /** Whether a loop, `map` or `grep` can change the items of its list through its variable. */
  ofIteration(node: Iteration): Verdict {
    if (!this.verdicts.has(node)) this.verdicts.set(node, this.throughVariable(node));
    return this.verdicts.get(node)!;
  }

  private throughArguments(sub: Sub): Verdict {
    const nodes = nodesIn(sub, hasOwnArguments);
    const mentions = nodes.filter((node) => isArguments(node as P.Expression) || isBareShift(node));
    const change = nodes.find((node) => this.changeToArguments(node) === "replaces");
    const hasShifts = nodes.some((node) => this.changeToArguments(node) !== undefined);
    const found = mentions.map((node) => {
      const verdict = this.follow(node, node.type === "Global");
      if (verdict?.answer !== "can") return verdict;
      if (change !== undefined && change.start < node.start)
        return unknown(change, "puts other scalars into @_, and later code writes to @_");
      const parent = this.parents.get(node)!;
      const key = parent.type === "Element" && !hasShifts ? parent.key : undefined;
      return { ...verdict, index: key?.type === "Number" ? Number(key.value) : undefined };
    });
    const hidden = nodes.map((node) => this.hiddenUseOfArguments(node));
    const unused = sub.signature ? "copies its arguments into its signature" : "never uses @_";
    const reason = mentions.length > 0 ? "only reads them, as does any other use" : unused;
    const place = mentions.length > 0 ? this.parents.get(mentions[0]) : undefined;
    return strongest([...found, ...hidden]) ?? { answer: "cannot", place, reason };
  }

  private changeToArguments(node: P.Node): "replaces" | "shifts" | undefined {
    if (isBareShift(node)) return "shifts";
    if (node.type === "Builtin" && node.args.length > 0 && isArguments(node.args[0])) {
      if (node.name === "shift" || node.name === "splice") return "shifts";
      return /^(?:push|unshift|undef)$/.test(node.name) ? "replaces" : undefined;
    }
    const isTarget = node.type === "Assign" || node.type === "Local";
    return isTarget && isArguments(node.target) ? "replaces" : undefined;
  }

  /** The ways to reach `@_` without naming it. */
  private hiddenUseOfArguments(node: P.Node): Verdict | undefined {
    switch (node.type) {
      case "EvalString":
      case "DoFile":
        return unknown(node, "runs code that is known only at run time, and sees @_");
      case "Goto":
        if (typeof node.target === "string") return undefined;
        return node.target.type === "Reference"
          ? this.handedOn(node, node.target.operand, "all")
          : unknown(node, "may hand @_ to another sub");
      case "Call": {
        if (node.sharesArguments) return this.handedOn(node, node.callee, "all");
        // List::Util and its like run a block with the `@_` of the sub around it.
        const block = node.args.find((arg) => arg.type === "AnonSub");
        const isSuspect = block !== undefined && /^;?&/.test(node.prototype ?? "");
        return isSuspect && this.ofSub(block).answer !== "cannot"
          ? unknown(node, "may run its block with this @_")
          : undefined;
      }
      case "Sort":
      case "Builtin":
        return runsOtherCode(node) && !(node.type === "Builtin" && node.name === "tie")
          ? unknown(node, "runs other code with this @_")
          : undefined;
      case "Glob":
        return node.name === "main::_" && !node.bareword ? unknown(node, "holds @_") : undefined;
      case "Deref":
        return this.bySymbolicName(node, "@");
      default:
        return this.byOtherName(node, "@");
    }
  }

  /** Without `strict refs`, `$$name[0]` is `$_[0]` when `$name` is "_". */
  private bySymbolicName(node: P.Deref, sigil: "$" | "@"): Verdict | undefined {
    if (node.sigil !== sigil && node.sigil !== "*") return undefined;
    let statement: P.Node = node;
    while (!("pragmas" in statement)) statement = this.parents.get(statement)!;
    if (statement.pragmas.hints & HINT.strictRefs) return undefined;
    const isWritten = node.sigil === "*" || this.follow(node, sigil === "@") !== undefined;
    return isWritten ? unknown(node, `could name ${sigil}_, as "strict refs" is off`) : undefined;
  }

  private throughVariable(node: Iteration): Verdict {
    const items = flatten(node.type === "Foreach" ? node.items : node.args);
    if (items.length > 0 && items.every(givesCopies))
      return { answer: "cannot", place: items[0], reason: "gives copies, so any change is lost" };
    const variables = node.type === "Foreach" ? node.variables : [];
    const bodies = [
      node.body,
      ...(node.type === "Foreach" && node.continue ? [node.continue] : []),
    ];
    if (variables.some(({ type }) => type !== "Lexical" && type !== "Global"))
      return unknown(variables[0], "is an alias that is not followed");
    const [first] = variables;
    const name = first === undefined ? "main::_" : first.type === "Global" && first.name;
    const nodes = bodies.flatMap((body) => nodesIn(body));
    const isMention = (each: P.Node): boolean => {
      if (each.type === "Lexical")
        return variables.some((own) => own.type === "Lexical" && own.variable === each.variable);
      if (each.type === "Global") return each.sigil === "$" && each.name === name;
      const binds = /^(?:Match|Substitute|Transliterate)$/.test(each.type);
      return binds && name === "main::_" && (each as P.Match).target === undefined;
    };
    const mentions = nodes.filter((each) => isMention(each) && !this.isRebound(each, node));
    const isLocalized = mentions.some((each) => this.parents.get(each)!.type === "Local");
    const found = mentions.map((each) => {
      const isNamed = each.type === "Lexical" || each.type === "Global";
      const verdict = isNamed ? this.follow(each, false) : this.bound(each as P.Match);
      return verdict && isLocalized ? { ...verdict, answer: "unknown" as const } : verdict;
    });
    const hidden = nodes.map((each) => {
      if (each.type === "EvalString") return unknown(each, "runs code that can see the variable");
      if (!name) return undefined;
      if (each.type === "Global") return this.byOtherName(each, "$");
      if (each.type === "Deref") return this.bySymbolicName(each, "$");
      if (each.type === "Glob" && each.name === name && !each.bareword)
        return unknown(each, "holds the variable");
      return runsOtherCode(each) && !(each.type === "Call" && each.constant)
        ? unknown(each, "runs other code, which can see the variable since it is global")
        : undefined;
    });
    const reason = mentions.length > 0 ? "only reads it, as does any other use" : "never uses it";
    return strongest([...found, ...hidden]) ?? { answer: "cannot", place: mentions[0], reason };
  }

  /** Whether an inner loop or sub gives the global another meaning where it is mentioned. */
  private isRebound(mention: P.Node, outer: Iteration): boolean {
    const name = mention.type === "Global" ? mention.name : "main::_";
    for (let node = mention; node !== outer; node = this.parents.get(node)!) {
      const parent = this.parents.get(node)!;
      if (parent === outer) break;
      if (mention.type === "Lexical") continue;
      if (isSub(parent)) return true;
      if (parent.type === "MapGrep" && node === parent.body && name === "main::_") return true;
      if (parent.type !== "Foreach" || parent.items.includes(node as P.Expression)) continue;
      if (parent.variables.some((each) => each.type === "Global" && each.name === name))
        return true;
    }
    return false;
  }

  /** What a pattern does to the variable that it is bound to. */
  private bound(node: P.Match | P.Substitute | P.Transliterate): Verdict | undefined {
    if (node.type === "Match")
      return node.flags.includes("g") ? can(node, "moves its match position") : undefined;
    const edits = node.type === "Substitute" ? !node.flags.includes("r") : modifiesTarget(node);
    return edits ? can(node, "edits it in place") : undefined;
  }

  /**
   * What becomes of the aliases that a node gives; undefined if they are only read. `isArray` says
   * that it is the array that holds them, to which assigning does them no harm.
   */
  private follow(node: P.Node, isArray: boolean): Verdict | undefined {
    const parent = this.parents.get(node)!;
    const context = this.contexts.get(node)?.context;
    if (context === "void") return undefined;
    // That is a count.
    if (isArray && (context === "scalar" || context === "boolean")) return undefined;
    const onwards = (): Verdict | undefined => this.follow(parent, false);
    switch (parent.type) {
      case "List":
        return this.follow(parent, isArray);
      case "Conditional":
        return node === parent.test ? undefined : this.follow(parent, isArray);
      case "Logical":
      case "DoBlock":
      case "ExpressionStatement":
      case "Block":
      case "If":
      case "BareBlock":
      case "Package":
      case "Try":
      case "When":
        return onwards();
      case "Element":
      case "Slice":
        return node === parent.container ? onwards() : undefined;
      case "ListSlice":
        return parent.items.includes(node as P.Expression) ? onwards() : undefined;
      case "Binary":
        return isListRepeat(parent) && node === parent.left ? onwards() : undefined;
      case "Assign":
        return node === parent.target && !isArray ? can(parent, "assigns to it") : undefined;
      case "Update":
        return can(parent, "changes it");
      case "Match":
      case "Substitute":
      case "Transliterate":
        return node === parent.target ? this.bound(parent) : undefined;
      case "Deref":
        return this.vivified(node, parent);
      case "Reference":
        return unknown(parent, "takes a reference to it, through which other code may write");
      case "Foreach":
        return parent.items.includes(node as P.Expression) ? this.iterated(parent) : undefined;
      case "MapGrep":
        if (node === parent.body) return undefined;
        return strongest([this.iterated(parent), parent.name === "grep" ? onwards() : undefined]);
      case "Sort":
        return node === parent.comparator ? undefined : strongest([this.sorted(parent), onwards()]);
      case "Given":
        return node === parent.topic ? unknown(parent, "makes $_ an alias for it") : onwards();
      case "Call":
        return this.handedOn(parent, parent.callee, this.positionOf(node, parent, isArray));
      case "MethodCall":
        if (node === parent.method) return undefined;
        return unknown(parent, "passes it to a method, which is chosen at run time");
      case "Builtin":
        return this.givenToBuiltin(node as P.Expression, parent, isArray);
      case "Return":
      case "SubDefinition":
      case "AnonSub":
        return this.returned(parent);
      case "Format":
        return unknown(parent, "may chop it, in a ^ field");
      default:
        return undefined;
    }
  }

  private iterated(node: Iteration): Verdict | undefined {
    const verdict = this.ofIteration(node);
    return verdict.answer === "cannot" ? undefined : verdict;
  }

  /** `$a` and `$b` are aliases too. */
  private sorted({ comparator }: P.Sort): Verdict | undefined {
    if (comparator === undefined) return undefined;
    if (comparator.type !== "Block") return unknown(comparator, "is given it as $a or $b");
    return strongest(
      nodesIn(comparator).map((node) => {
        if (runsOtherCode(node)) return unknown(node, "runs other code, which can see $a and $b");
        const isOperand = node.type === "Global" && node.sigil === "$" && /::[ab]$/.test(node.name);
        return isOperand ? this.follow(node, false) : undefined;
      }),
    );
  }

  private returned(from: P.Node): Verdict | undefined {
    let sub: P.Node | undefined = from;
    while (sub !== undefined && !isSub(sub)) sub = this.parents.get(sub);
    return sub && isLvalueSub(sub)
      ? unknown(from, "returns the variable itself, as the sub is an lvalue")
      : undefined;
  }

  /** Using an undefined variable as a reference makes it one, unless all of the referent is read. */
  private vivified(node: P.Node, deref: P.Deref): Verdict | undefined {
    if (node.type === "Conditional") return unknown(deref, "may make a reference of it");
    const isVariable = node.type === "Element" || sigilOf(node as P.Expression) === "$";
    if (deref.sigil === "&" || deref.sigil === "*") return undefined;
    if (!isVariable && node.type !== "List" && node.type !== "DoBlock") return undefined;
    const user = this.parents.get(deref)!;
    const context = this.contexts.get(deref)!.context;
    const isPlace =
      context === "none" ||
      (user.type === "Assign" && user.target === deref) ||
      (user.type === "Foreach" && deref.sigil !== "$") ||
      user.type === "Update";
    if (isPlace && isVariable) return can(user, "makes a reference of it if it is undefined");
    const mayBePlace =
      isPlace ||
      /^(?:Call|MethodCall|MapGrep|Foreach|Local|List|Conditional)$/.test(user.type) ||
      this.follow(deref, false) !== undefined;
    return mayBePlace ? unknown(user, "may make a reference of it if it is undefined") : undefined;
  }

  /** Where in the callee's `@_` an argument lands. */
  private positionOf(node: P.Node, call: P.Call, isArray: boolean): number | "all" | undefined {
    const index = call.args.indexOf(node as P.Expression);
    if (index === 0 && isArray) return "all";
    const isCounted = call.args.slice(0, index + 1).every(isScalar);
    return index >= 0 && isCounted ? index : undefined;
  }

  private handedOn(
    place: P.Node,
    sub: P.Expression,
    position: number | "all" | undefined,
  ): Verdict {
    const callee = this.definitionOf(sub);
    if (callee === undefined) return unknown(place, "passes it to a sub that is not defined here");
    const { answer, index } = this.ofSub(callee);
    const name = callee.name.replace(/^main::/, "");
    if (answer === "can" && (position === "all" || (position === index && index !== undefined)))
      return can(place, `passes it to ${name}, which can change it`);
    return unknown(
      place,
      answer === "cannot"
        ? `passes it to ${name}, which only reads it but could be replaced at run time`
        : `passes it to ${name}, which may change it`,
    );
  }

  private givenToBuiltin(
    node: P.Expression,
    call: P.Builtin,
    isArray: boolean,
  ): Verdict | undefined {
    const { name, args } = call;
    const index = args.indexOf(node);
    if (name === "chomp" || name === "chop") return can(call, "edits it in place");
    if (name === "reverse") return this.follow(call, false);
    if (name === "syscall" || name === "formline" || (name === "tie" && index > 0))
      return unknown(call, "may write to it");
    if (isArray) return index === 0 && TAKES_OUT.has(name) ? this.follow(call, false) : undefined;
    const isEdited = args.length === 4 && (name === "substr" ? index === 0 : name === "select");
    if (isEdited && index < 3) return can(call, "edits it in place");
    if (index === 0 && PASSES_FIRST.has(name)) return this.follow(call, false);
    const filled = FILLED[name] ?? (name === "tied" ? [] : builtinNamed(name).cells?.[0]);
    return filled?.includes(index) ? can(call, "writes to it") : undefined;
  }
}
