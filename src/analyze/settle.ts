// The facts that depend on having walked all of a unit.
import { Effect } from "../operations/effects.ts";
import { mayBeObject, mayBeString, Type, type ValueType } from "../operations/types.ts";
import type * as P from "../parse/ast.ts";
import { effectsWithin } from "./effects.ts";
import type { FunctionFacts, FunctionNode, KnownSub, VariableFacts } from "./facts.ts";
import { isConstantSub, isLvalueSub, unwrap } from "./shapes.ts";
import { elementType, isCountedRange, isSmallInteger, isStep, typeOf } from "./types.ts";
import type { Walker } from "./walker.ts";

/** Adds the subs that this unit defines once to those that are known. */
export function settleCallees({ facts }: Walker): void {
  const own = new Map<string, P.SubDefinition | undefined>();
  for (const step of facts.steps) {
    if (step.type === "SubDefinition" && step.variable === undefined)
      own.set(step.name, own.has(step.name) ? undefined : step);
  }
  const outside = facts.lookUpSub;
  facts.lookUpSub = (name): KnownSub | undefined => {
    const node = own.get(name);
    return node
      ? { lvalue: isLvalueSub(node), scalarConstant: isConstantSub(node) }
      : outside(name);
  };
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
    walker.factsOf(variable).isSeenFromInside = true;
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

function isReference(source: P.Expression | ValueType): boolean {
  if (typeof source === "number") return false;
  const node = unwrap(source);
  if (node.type === "Builtin") return node.name === "bless";
  return node.type === "AnonArray" || node.type === "AnonHash" || node.type === "AnonSub";
}

/** The reasons for a cell that depend on all of a variable's uses, but not on its type. */
export function settleCells({ facts, loopVariables }: Walker): void {
  const isGoneTo = (label: string): boolean =>
    facts.gotoLabels.has(label) || facts.farGotoLabels.has(label);
  for (const [variable, found] of facts.variables) {
    if (variable.sigil !== "$") continue;
    if (found.vivified && (loopVariables.has(variable) || !found.sources.every(isReference)))
      found.cellReason ??= "it becomes a reference if it is undefined";
    if (found.owner?.labels.some(isGoneTo)) found.cellReason ??= "a goto may skip its declaration";
    if (found.captured && (found.changed || found.usedAsNumber))
      found.cellReason ??= "a closure shares it";
  }
}

/** Starts from no type for each plain variable, and widens until nothing changes. */
export function settleTypes({ facts, loopVariables }: Walker): void {
  let plain = [...facts.variables].filter(
    ([variable, found]) => variable.sigil === "$" && found.cellReason === undefined,
  );
  const assignedType = (variable: P.Variable, found: VariableFacts): ValueType => {
    const loop = loopVariables.get(variable);
    let type = found.type;
    if (loop !== undefined) {
      const isCounted = loop.isSole && isCountedRange(unwrap(loop.items), facts);
      type |= isCounted ? Type.number : elementType(loop.items) | (loop.isSole ? 0 : Type.undef);
    }
    for (const source of found.sources)
      type |= typeof source === "number" ? source : typeOf(source, facts);
    // A string that has been used as a number is both.
    return found.usedAsNumber && mayBeString(type) ? type | Type.number : type;
  };
  for (const [, found] of plain) found.type = Type.nothing;
  for (let changed = true; changed;) {
    changed = false;
    for (const [variable, found] of plain) {
      let type = assignedType(variable, found);
      if (found.captured && mayBeObject(type)) {
        found.cellReason = "a closure shares it, and it may hold a reference";
        type = Type.any;
      }
      // What needs both counting and a string's memory at each change is simplest as a cell.
      if (found.changed && mayBeObject(type) && mayBeString(type)) {
        found.cellReason ??= "it changes, and may hold a reference";
        type = Type.any;
      }
      changed ||= type !== found.type;
      found.type = type;
    }
    plain = plain.filter(([, found]) => found.type !== Type.any);
  }
  // From here on the types of expressions cannot change.
  facts.types = new Map();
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

/** Finds the counters. Declarations come in source order. */
export function settleCounters({ facts, loopVariables }: Walker): void {
  for (const [variable, found] of facts.variables) {
    if (variable.sigil !== "$" || found.cellReason !== undefined) continue;
    const loop = loopVariables.get(variable);
    const range = loop && unwrap(loop.items);
    const startsSmall =
      range === undefined || (range.type === "Range" && isSmallInteger(range.left, facts));
    const staysSmall = found.sources.every(
      (source) =>
        typeof source !== "number" &&
        (isStepping(source, variable) || isSmallInteger(source, facts)),
    );
    found.isCounter = found.type === Type.number && startsSmall && staysSmall;
  }
}

/** A loop must catch the exits that the subs it calls might throw. */
export function settleLoops({ facts, strayExits }: Walker): void {
  facts.hasStrayExits = strayExits.has("") || strayExits.has("?");
  const catchesAll = facts.hasStrayExits || !facts.optimizations["local-loop-exits"];
  for (const [loop, found] of facts.loops) {
    const labels = (loop.labels ?? []).filter((label) => !facts.gotoLabels.has(label));
    if (found.catchesJumps || (!catchesAll && labels.length === 0)) continue;
    found.catchesJumps = strayExits.has("?") || (effectsWithin(loop, facts) & Effect.calls) !== 0;
  }
}
