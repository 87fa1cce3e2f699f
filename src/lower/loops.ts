// `while`, C-style `for` and bare blocks, and the pass through a loop that `foreach` shares.
import type * as J from "estree";
import { effectsWithin } from "../analyze/effects.ts";
import type { Loop } from "../analyze/facts.ts";
import { contains, isMatchVariable } from "../analyze/shapes.ts";
import { Effect } from "../operations/effects.ts";
import type * as P from "../parse/ast.ts";
import { block } from "./blocks.ts";
import * as b from "./builders.ts";
import { condition } from "./conditions.ts";
import { effect } from "./expressions.ts";
import { isEntering, unlessEntering } from "./goto.ts";
import { insideLoop, jumpTo, labeledIfUsed, newLanding, withTarget } from "./jumps.ts";
import { DISCARD, type JumpTarget, type Landing, type Lowerer, type Sink } from "./lowerer.ts";
import { inScope, withDeclarations } from "./scopes.ts";
import { needsLine, needsPosition, positioned, statements } from "./statements.ts";
import { assignable } from "./variables.ts";

/** The body, with the wrappers that `redo` and thrown jumps need. */
function guardedBody(
  cx: Lowerer,
  node: Loop,
  target: JumpTarget,
  body: P.Block,
  sink: Sink,
): J.Statement[] {
  const { hasRedo, catchesJumps } = cx.facts.loops.get(node)!;
  // Before a `continue` block, the body is a scope of its own.
  const matchesOf = "continue" in node && node.continue !== undefined ? body : undefined;
  const lowerBody = (): J.Statement[] =>
    inScope(cx, { matchesOf }, () => statements(cx, body, sink));
  if (!hasRedo && !catchesJumps) return lowerBody();
  const redo = newLanding(cx, "redo", {}, true);
  target.landings.redo = redo;
  const pass = insideLoop(cx, redo.loop!, () => {
    if (!catchesJumps) return lowerBody();
    return inScope(cx, {}, () => {
      const [point, error] = [b.id("point"), b.id("error")];
      const entry = b.declare(
        "const",
        point,
        cx.pushing(cx.call("enterLoop", b.array(target.labels.map(b.literal)))),
      );
      const exit = cx.temporary();
      const handler = (["last", "redo"] as const).map((name) =>
        b.when(b.binary("===", exit, b.literal(name)), jumpTo(cx, target.landings[name]!)),
      );
      return [
        entry,
        b.tryCatch(lowerBody(), error, [
          b.statement(b.assign(exit, cx.call("caughtLoopExit", error, point))),
          ...handler,
        ]),
      ];
    });
  });
  return [labeledIfUsed(redo, b.loop(b.literal(true), [...pass, b.breakTo()]))];
}

/** One pass: the head, which tests or binds, then the body and the `continue` block. */
/** Undefined unless the loop matches, and something in it could read a match from an earlier pass. */
function entryMatchOf(cx: Lowerer, node: Loop): JumpTarget["entryMatch"] {
  const effects = effectsWithin(node, cx.facts);
  if (node.type === "BareBlock" || node.type === "Package" || (effects & Effect.matches) === 0)
    return undefined;
  // The loop starts after its list, and a match there is the one to keep.
  if (
    node.type === "Foreach" &&
    node.items.some((item) => effectsWithin(item, cx.facts) & Effect.matches)
  )
    return undefined;
  const readsMatch = (inner: P.Node): boolean => inner.type === "Global" && isMatchVariable(inner);
  if ((effects & Effect.calls) === 0 && !contains(node, readsMatch)) return undefined;
  const { pending } = cx.fn;
  const name = b.id(cx.names.local("outerMatch"));
  const declaration = b.declare("const", name, cx.call("currentMatch"));
  return () => {
    if (!pending.includes(declaration)) pending.push(declaration);
    return name;
  };
}

function onePass(
  cx: Lowerer,
  node: Loop,
  last: Landing,
  next: Landing,
  body: P.Block,
  head: () => J.Statement[],
  sink: Sink,
): J.Statement[] {
  const { hasRedo, catchesJumps } = cx.facts.loops.get(node)!;
  const tail = "continue" in node ? node.continue : undefined;
  const target: JumpTarget = { labels: node.labels ?? [], landings: { last, next } };
  target.entryMatch = entryMatchOf(cx, node);
  return withTarget(cx, target, () =>
    inScope(
      cx,
      { matchesOf: node.type === "BareBlock" || node.type === "Package" ? node : undefined },
      () => {
        const opening = withDeclarations(cx, head);
        const endOfBody = tail === undefined ? next : newLanding(cx, "body", undefined, false);
        target.landings.next = endOfBody;
        if (node.type === "Foreach") target.landings.when = endOfBody;
        if (tail === undefined && !hasRedo && !catchesJumps)
          return [...opening, ...statements(cx, body, sink)];
        const guarded = guardedBody(cx, node, target, body, sink);
        if (tail === undefined) return [...opening, ...guarded];
        target.landings = { last, next };
        const skipsBody = isEntering(cx, tail);
        return [
          ...opening,
          labeledIfUsed(
            endOfBody,
            skipsBody === undefined ? b.block(guarded) : b.when(b.not(skipsBody), guarded),
          ),
          ...b.enclosed(block(cx, tail, DISCARD)),
        ];
      },
    ),
  );
}

/** A JavaScript loop. `head` is given a way to end the loop, and `wrap` makes the loop of its body. */
export function loop(
  cx: Lowerer,
  node: P.While | P.For | P.Foreach,
  head: (exit: () => J.Statement[]) => J.Statement[],
  wrap: (body: J.Statement[]) => J.Statement,
): J.Statement {
  const last = newLanding(cx, node.labels?.[0] ?? "loop", node, false);
  const { catchesJumps } = cx.facts.loops.get(node)!;
  if (!catchesJumps && (effectsWithin(node, cx.facts) & Effect.calls) !== 0)
    cx.regions.notePlainLoop(node.pragmas, node.line, Math.max(node.body.endLine, node.line));
  const body = insideLoop(cx, node, () =>
    onePass(
      cx,
      node,
      last,
      { ...last, continues: true },
      node.body,
      () => head(() => jumpTo(cx, last)),
      DISCARD,
    ),
  );
  return labeledIfUsed(last, wrap(body));
}

/** A loop that runs its test in its body, where what the test declares is new on each pass. */
function testedLoop(
  cx: Lowerer,
  node: P.While | P.For,
  wrap: (test: J.Expression | undefined, body: J.Statement[]) => J.Statement,
): J.Statement {
  const { test } = node;
  let lowered: J.Expression | undefined;
  let check: J.IfStatement | undefined;
  const head = (exit: () => J.Statement[]): J.Statement[] => {
    // The temporaries of the body's last statement go before the test.
    const final = node.body.statements.at(-1);
    const frees =
      final !== undefined && (effectsWithin(final, cx.facts) & Effect.temporaries) !== 0;
    const isPolled = test !== undefined && (frees || needsLine(cx, test, true));
    const poll = isPolled ? [] : pollUnlessBodyDoes(cx, node);
    if (test === undefined) return poll;
    lowered = unlessEntering(
      cx,
      node,
      [node.body, node.type === "While" ? node.continue : undefined],
      frees
        ? b.sequence([cx.at(node.line), condition(cx, test)])
        : positioned(cx, node.line, test, () => condition(cx, test)),
    );
    if (lowered.type !== "SequenceExpression")
      return [(check = b.when(b.negate(lowered), exit())), ...poll];
    const [last, ...before] = [...lowered.expressions].reverse();
    check = b.when(b.sequence([...before.reverse(), b.negate(last)]), exit());
    return [check, ...poll];
  };
  return loop(cx, node, head, (body) => {
    const index = check === undefined ? -1 : body.indexOf(check);
    const isPlainTest =
      index >= 0 &&
      (check!.consequent as J.BlockStatement).body.length === 1 &&
      body.slice(0, index).every(({ origin }) => origin === undefined);
    return isPlainTest ? wrap(lowered, body.toSpliced(index, 1)) : wrap(undefined, body);
  });
}

/** Signals are noticed at an `at`, so every pass of a loop needs one. */
export function pollUnlessBodyDoes(cx: Lowerer, node: P.While | P.For | P.Foreach): J.Statement[] {
  const [first] = node.body.statements;
  return first !== undefined && needsPosition(cx, first) ? [] : [cx.atStatement(node.line)];
}

/** `next` and `last` do not see a loop that is a statement modifier. */
function modifierLoop(cx: Lowerer, node: P.While, test: P.Expression): J.Statement {
  return insideLoop(cx, node, (): J.Statement => {
    const lowerTest = (): J.Expression => b.sequence([cx.at(node.line), condition(cx, test)]);
    if (node.bodyFirst) {
      const body = b.block(block(cx, node.body, DISCARD));
      return { type: "DoWhileStatement", body, test: lowerTest() };
    }
    const lowered = lowerTest();
    const body = effect(cx, (node.body.statements[0] as P.ExpressionStatement).expression);
    for (const variable of cx.facts.renewed.get(node) ?? []) {
      if (cx.factsOf(variable).isStatic) continue;
      const name = assignable(cx, variable);
      body.push(b.statement(b.assign(name, cx.call("renewed", name))));
    }
    return b.loop(lowered, body);
  });
}

export function whileLoop(cx: Lowerer, node: P.While): J.Statement[] {
  if (node.modifier && node.test !== undefined) return [modifierLoop(cx, node, node.test)];
  return b.enclosed(
    inScope(cx, { matchesOf: node }, () => [
      testedLoop(cx, node, (test, body) => b.loop(test ?? b.literal(true), body)),
    ]),
  );
}

export function forLoop(cx: Lowerer, node: P.For): J.Statement[] {
  const lowerLoop = (): J.Statement[] => {
    const init = node.init === undefined ? [] : effect(cx, node.init, true);
    const [first] = init;
    // JavaScript gives each pass its own copy of the variable, which a closure would notice.
    const variable =
      first?.type === "VariableDeclaration"
        ? (first.declarations[0].id.origin as P.Variable)
        : undefined;
    const inHead = init.length === 1 && variable !== undefined && !cx.factsOf(variable).captured;
    const { step } = node;
    const steps =
      step === undefined
        ? []
        : [...(needsLine(cx, step) ? [b.statement(cx.at(node.line))] : []), ...effect(cx, step)];
    const lastStep = steps.at(-1);
    const update =
      lastStep &&
      (lastStep.type === "ExpressionStatement"
        ? cx.after(steps.slice(0, -1), lastStep.expression)
        : cx.after(steps, b.undef()));
    const result = testedLoop(cx, node, (test, body) =>
      b.forLoop(inHead ? (first as J.VariableDeclaration) : undefined, test, update, body),
    );
    return inHead ? [result] : [...init, result];
  };
  return b.enclosed(inScope(cx, { matchesOf: node }, lowerLoop));
}

/** A loop that runs once. */
export function bareBlock(
  cx: Lowerer,
  node: P.BareBlock | P.Package,
  body: P.Block,
  sink: Sink,
): J.Statement[] {
  const end = newLanding(cx, node.labels?.[0] ?? "block", undefined, false);
  const hasTail = node.type === "BareBlock" && node.continue !== undefined;
  const pass = onePass(cx, node, end, end, body, () => [], hasTail ? DISCARD : sink);
  return pass.length === 0 ? [] : [labeledIfUsed(end, b.block(pass))];
}
