// `if`, `unless`, `given` and `when`.
import type * as J from "estree";
import { effectsOf } from "../analyze/effects.ts";
import { flatten, isScalar, soleExpression, unwrap } from "../analyze/shapes.ts";
import { Effect } from "../operations/effects.ts";
import { Type } from "../operations/types.ts";
import type * as P from "../parse/ast.ts";
import { store } from "./assignment.ts";
import { block, deliver, send } from "./blocks.ts";
import * as b from "./builders.ts";
import { condition } from "./conditions.ts";
import { scalar } from "./expressions.ts";
import { unlessEntering } from "./goto.ts";
import { jumpTo, labeledIfUsed, newLanding, withTarget } from "./jumps.ts";
import { slot } from "./lists.ts";
import { DISCARD, type JsFunction, type JumpTarget, type Lowerer, type Sink } from "./lowerer.ts";
import { inScope, withDeclarations } from "./scopes.ts";
import { positioned, statements } from "./statements.ts";
import { glob } from "./variables.ts";

/** The body of a statement modifier is no scope, and declares into the statement around it. */
function branch(cx: Lowerer, body: P.Block, isModifier: boolean, sink: Sink): J.Statement[] {
  if (!isModifier) return block(cx, body, sink);
  return deliver(cx, (body.statements[0] as P.ExpressionStatement).expression, sink, false);
}

/** When no branch runs, the statement's value is that of the last test. */
function lastTest(cx: Lowerer, { test, negated }: P.IfClause): [J.Expression, J.Expression] {
  if (cx.typeOf(unwrap(test)) === Type.boolean) return [condition(cx, test), b.literal(negated)];
  const [first, again] = cx.share(scalar(cx, test));
  return [cx.call("truthy", first), again];
}

function chain(cx: Lowerer, node: P.If, sink: Sink): J.Statement[] {
  let otherwise: J.Statement[] = [];
  const { keepsTemporaries } = cx.fn;
  const branches = node.clauses.map((clause, index) => {
    const givesTest =
      index === node.clauses.length - 1 && node.otherwise === undefined && sink.context !== "void";
    const lowerTest = (): J.Expression => {
      if (!givesTest) return condition(cx, clause.test);
      const [test, value] = lastTest(cx, clause);
      otherwise = send(cx, sink.context === "list" ? b.array([value]) : value, sink);
      return test;
    };
    const signed = (): J.Expression => (clause.negated ? b.negate(lowerTest()) : lowerTest());
    const test = index === 0 ? signed() : positioned(cx, clause.line, clause.test, signed);
    // The temporaries of each test live until the whole statement ends.
    cx.fn.keepsTemporaries ||= (effectsOf(clause.test, cx.facts) & Effect.temporaries) !== 0;
    return {
      test: unlessEntering(cx, node, [clause.body], test),
      body: branch(cx, clause.body, node.modifier, sink),
    };
  });
  if (node.otherwise !== undefined) otherwise = block(cx, node.otherwise, sink);
  cx.fn.keepsTemporaries = keepsTemporaries;
  return branches.length > LONGEST_CHAIN
    ? flatChain(cx, branches, otherwise)
    : branches.reduceRight((rest, { test, body }) => [b.when(test, body, rest)], otherwise);
}

/** JavaScript parsers recurse on `else if`, so a longer chain becomes a block that each branch leaves. */
const LONGEST_CHAIN = 200;

function flatChain(
  cx: Lowerer,
  branches: { test: J.Expression; body: J.Statement[] }[],
  otherwise: J.Statement[],
): J.Statement[] {
  const label = b.id(`branches${cx.fn.scopes.length}`);
  return [
    b.labeled(
      label,
      b.block([
        ...branches.map(({ test, body }) => b.when(test, [...body, b.breakTo(label)])),
        ...otherwise,
      ]),
    ),
  ];
}

export function ifStatement(cx: Lowerer, node: P.If, sink: Sink): J.Statement[] {
  if (node.modifier) return chain(cx, node, sink);
  // What a test declares or localizes is out of sight after the `if`, but lasts as long as the
  // scope around it.
  const mark = cx.names.mark();
  const body = withDeclarations(cx, () => chain(cx, node, sink));
  cx.names.release(mark);
  return b.enclosed(body);
}

export function given(cx: Lowerer, node: P.Given, sink: Sink): J.Statement[] {
  const end = newLanding(cx, "given", undefined, false);
  const body = inScope(cx, { matchesOf: node }, () => {
    const topic = glob(cx, "main::_", node.start);
    const value = cx.temporary();
    const target = { labels: [], landings: { break: end, when: end }, sink };
    const opening = [
      b.assign(
        value,
        withTarget(cx, target, () => slot(cx, node.topic, "arguments")),
      ),
      cx.pushing(cx.call("saveScalar", topic)),
      cx.call("aliasScalar", topic, value),
      cx.call("keepTemporaries"),
    ];
    return [
      ...opening.map(b.statement),
      ...withTarget(cx, target, () => statements(cx, node.body, sink)),
    ];
  });
  return [labeledIfUsed(end, b.block(body))];
}

/** The scope of `my $x = 1, continue when TEST` ends with it, though the name stays in sight. */
function clearDeclared(cx: Lowerer, body: P.Block): J.Statement[] {
  const sole = soleExpression(body);
  const items = sole === undefined ? [] : flatten([sole]);
  const targets = items.map((item) => (item.type === "Assign" ? item.target : item));
  return targets.flatMap((target) =>
    target.type === "Declaration" && target.kind === "my" && isScalar(target)
      ? b.discard(store(cx, target.target, b.undef()))
      : [],
  );
}

export function whenStatement(cx: Lowerer, node: P.When): J.Statement[] {
  const around = cx.fn.targets.findLast(({ landings }) => landings.when !== undefined);
  const test = node.test && condition(cx, node.test);
  const after = newLanding(cx, "when", undefined, false);
  const body = withTarget(cx, { labels: [], landings: { continue: after } }, () =>
    branch(cx, node.body, node.modifier, around?.sink ?? DISCARD),
  );
  const topicalizer = around?.landings.when;
  if (!b.alwaysJumps(body)) {
    const word = node.test === undefined ? "default" : "when";
    body.push(
      ...(topicalizer === undefined
        ? [b.statement(cx.fail(`Can't "${word}" outside a topicalizer`))]
        : jumpTo(cx, topicalizer)),
    );
  }
  const lowered = labeledIfUsed(after, test === undefined ? b.block(body) : b.when(test, body));
  return [lowered, ...(node.modifier ? clearDeclared(cx, node.body) : [])];
}

/** `break` and `continue`. */
export function switchExit(cx: Lowerer, name: "break" | "continue"): J.Statement[] {
  const isTarget = ({ landings }: JumpTarget): boolean =>
    landings[name === "break" ? "when" : name] !== undefined;
  const landing = cx.fn.targets.findLast(isTarget)?.landings[name];
  if (landing !== undefined) return jumpTo(cx, landing);
  let target: JumpTarget | undefined;
  for (let fn: JsFunction | undefined = cx.fn; fn && !target; fn = fn.parent)
    target = fn.targets.findLast(isTarget);
  const where =
    target !== undefined && name === "break" && target.landings.break === undefined
      ? "in a loop topicalizer"
      : `outside a ${name === "break" ? "given" : "when"} block`;
  return [b.statement(cx.fail(`Can't "${name}" ${where}`))];
}
