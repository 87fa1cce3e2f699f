// The facts that depend on having walked all of a unit.
import type * as P from "../parse/ast.ts";
import { hasCall } from "./effects.ts";
import type { FunctionFacts, FunctionNode, KnownSub, ValueType } from "./facts.ts";
import { isConstantSub, unwrap } from "./shapes.ts";
import { isCountedRange, isDefined, isSmallInteger, isStep, joinTypes, typeOf } from "./types.ts";
import type { Walker } from "./walker.ts";

/** Finds the subs of this unit that only copy their arguments: passing to those makes no alias. */
export function settleCallees(walker: Walker): void {
  const { facts } = walker;
  const own = new Map<string, P.SubDefinition | undefined>();
  for (const step of facts.steps) {
    if (step.type !== "SubDefinition" || step.variable !== undefined) continue;
    const isReplaced =
      own.has(step.name) || walker.assignedGlobs.has(step.name) || step.attributes.length > 0;
    own.set(step.name, isReplaced ? undefined : step);
  }
  const outside = facts.lookUpSub;
  facts.lookUpSub = (name): KnownSub | undefined => {
    const node = own.get(name);
    if (node === undefined) return outside(name);
    return {
      copiesArguments: facts.functions.get(node)!.copiesArguments,
      lvalue: false,
      scalarConstant: isConstantSub(node),
    };
  };
  for (let changed = true; changed;) {
    changed = false;
    // Each round goes the other way, so a chain of calls settles in two whichever way it is written.
    for (const { from, callee } of walker.passedArguments.reverse()) {
      if (!from.copiesArguments || facts.lookUpSub(callee)?.copiesArguments) continue;
      from.copiesArguments = false;
      changed = true;
    }
  }
  for (const { variable, callee, reason } of walker.passedVariables) {
    if (!facts.lookUpSub(callee)?.copiesArguments) variable.cellReason ??= reason;
  }
}

/** A variable must exist at compile time if code that is made then uses it. */
export function settleStatics(walker: Walker): void {
  const { facts } = walker;
  for (let changed = true; changed;) {
    changed = false;
    for (const { variable, from, owns } of walker.outerUses) {
      const found = walker.factsOf(variable);
      let inner: FunctionFacts | undefined = from;
      while (inner !== undefined && inner !== found.owner && !inner.isStatic) inner = inner.parent;
      if (inner !== undefined && inner === found.owner) continue;
      found.usedByFormat ||= inner?.node.type === "Format";
      found.isPinned ||= owns && inner?.node.type !== "Program";
      found.isStatic = true;
    }
    for (const [variable, found] of facts.variables) {
      if (variable.kind === "state" && found.owner?.isStatic) found.isStatic = true;
      if (!found.isStatic) continue;
      found.isOnlyStatic ||= found.cellReason === undefined;
      found.cellReason ??= "a named sub or a BEGIN block uses it";
      for (const node of walker.lexicalSubs.get(variable) ?? []) {
        const sub = facts.functions.get(node as FunctionNode);
        if (sub === undefined || sub.isStatic) continue;
        sub.isStatic = true;
        changed = true;
      }
    }
  }
  facts.steps = facts.steps.filter(
    (step) =>
      !("variable" in step) ||
      step.variable === undefined ||
      walker.factsOf(step.variable).isStatic,
  );
}

export function settleCaptures(walker: Walker): void {
  for (const { variable, from, owns } of walker.outerUses) {
    if (!owns) continue;
    const { owner } = walker.factsOf(variable);
    for (
      let inner: FunctionFacts | undefined = from;
      inner !== undefined && inner !== owner && !inner.isStatic;
      inner = inner.parent
    ) {
      inner.captures.add(variable);
    }
  }
}

/** Starts from the narrowest type for each plain variable, and widens until nothing changes. */
export function settleTypes(walker: Walker): void {
  const { facts } = walker;
  const candidates = [...facts.variables].filter(
    ([variable, found]) => variable.sigil === "$" && found.cellReason === undefined,
  );
  const loopSource = (variable: P.Variable): ValueType | undefined => {
    const loop = walker.loopVariables.get(variable);
    if (loop === undefined) return undefined;
    return loop.isSole && isCountedRange(unwrap(loop.items), facts) ? "numeric" : loop.source;
  };
  const typeOfSource = (source: P.Expression | ValueType): ValueType =>
    typeof source === "string" ? source : typeOf(source, facts);
  for (let round = 0, changed = true; changed; round++) {
    changed = round === 0;
    for (const [variable, found] of candidates) {
      if (round > 0 && found.type === "any") continue;
      // The first round looks only at the initializer, which cannot depend on later variables.
      const { sources } = found;
      let type = loopSource(variable);
      if (round === 0) {
        type ??= typeOfSource(sources[0] ?? "any");
      } else {
        type = joinTypes(found.type, type ?? found.type);
        for (let index = 0; index < sources.length && type !== "any"; index++)
          type = joinTypes(type, typeOfSource(sources[index]));
      }
      changed ||= type !== found.type;
      found.type = type;
    }
  }
  for (const [, found] of candidates) {
    if (found.type !== "any") continue;
    if (found.captured) found.cellReason = "a closure shares it, and it may hold a reference";
    else if (found.reassigned) found.cellReason = "it is reassigned, and may hold a reference";
  }
}

/** `$x++`, `$x += 2` and the like. */
function isStepping(node: P.Expression, variable: P.Variable): boolean {
  const isAddition =
    node.type === "Assign" &&
    (node.operator === "+" || node.operator === "-") &&
    isStep(node.value);
  if (node.type !== "Update" && !isAddition) return false;
  const target = unwrap(node.type === "Update" ? node.operand : node.target);
  return target.type === "Lexical" && target.variable === variable;
}

/** Finds the counters, and the variables that are never undefined. Declarations come in source order. */
export function settleRanges({ facts, loopVariables }: Walker): void {
  for (const [variable, found] of facts.variables) {
    if (variable.sigil !== "$" || found.cellReason !== undefined) continue;
    const loop = loopVariables.get(variable);
    const range = loop && unwrap(loop.items);
    const startsSmall =
      range === undefined || (range.type === "Range" && isSmallInteger(range.left, facts));
    const staysSmall = found.sources.every(
      (source) =>
        typeof source !== "string" &&
        (isStepping(source, variable) || isSmallInteger(source, facts)),
    );
    found.isCounter = found.type === "numeric" && startsSmall && staysSmall;
    found.isAlwaysDefined =
      loop === undefined &&
      found.initialized &&
      !found.changed &&
      typeof found.sources[0] === "object" &&
      isDefined(found.sources[0], facts);
  }
}

/** A loop must catch the exits that the subs it calls might throw. */
export function settleLoops({ facts, strayExits, namedLoops }: Walker): void {
  for (const [loop, found] of facts.loops) {
    const labels = loop.labels ?? [];
    // A label that nothing here names is there for code elsewhere. So may any on a bare block be,
    // as Test::More's SKIP is, and catching costs little where nothing repeats.
    const isForOthers =
      labels.length > 0 &&
      (loop.type === "BareBlock" || !namedLoops.has(loop)) &&
      !labels.some((label) => facts.gotoLabels.has(label));
    const isNamed =
      isForOthers || strayExits.has("") || labels.some((label) => strayExits.has(label));
    found.catchesJumps ||= strayExits.has("?") || (isNamed && hasCall(loop, facts.lookUpSub));
  }
}
