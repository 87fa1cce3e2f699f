// `goto`. A block with labels to go to becomes a `switch` in a loop, with a case for each label.
import type * as J from "estree";
import { unwrap } from "../analyze/shapes.ts";
import type * as P from "../parse/ast.ts";
import { currentFrame } from "./blocks.ts";
import * as b from "./builders.ts";
import { fresh, stored } from "./declarations.ts";
import { scalar } from "./expressions.ts";
import { insideLoop, jumpTo, labeledIfUsed, newLanding, returnWith, withTarget } from "./jumps.ts";
import type { Dispatch, Lowerer } from "./lowerer.ts";

function targetLabels(cx: Lowerer, node: P.Statement): string[] {
  const { gotoLabels, farGotoLabels } = cx.facts;
  return node.labels?.filter((label) => gotoLabels.has(label) || farGotoLabels.has(label)) ?? [];
}

function bodiesOf(node: P.Statement): (P.Block | undefined)[] {
  switch (node.type) {
    case "If":
      return [...node.clauses.map(({ body }) => body), node.otherwise];
    case "While":
    case "Foreach":
    case "BareBlock":
      return [node.body, node.continue];
    case "For":
    case "Package":
      return [node.body];
    case "ExpressionStatement":
      return node.expression.type === "DoBlock" ? [node.expression.body] : [];
    default:
      return [];
  }
}

/** The labels in a block that a `goto` may enter it for. */
function labelsInside(cx: Lowerer, block: P.Block | undefined): string[] {
  const { enteredLabels } = cx.facts;
  if (block === undefined || enteredLabels.size === 0) return [];
  return block.statements.flatMap((node) => [
    ...(node.labels ?? []).filter((label) => enteredLabels.has(label)),
    ...nestedLabels(cx, node),
  ]);
}

function nestedLabels(cx: Lowerer, node: P.Statement): string[] {
  return cx.facts.enteredLabels.size === 0
    ? []
    : bodiesOf(node).flatMap((body) => labelsInside(cx, body));
}

/** The label that a `goto` is on its way into constructs to, or "". */
function entering(cx: Lowerer): J.Identifier {
  return (cx.fn.entering ??= b.id("resume"));
}

/** Whether control is on its way to a label in one of the blocks. Undefined if it never can be. */
export function isEntering(
  cx: Lowerer,
  ...blocks: (P.Block | undefined)[]
): J.Expression | undefined {
  const labels = blocks.flatMap((block) => labelsInside(cx, block));
  return labels.length === 0
    ? undefined
    : b.method(b.array(labels.map(b.literal)), "includes", entering(cx));
}

/** On the way to a label inside the statement, a test is skipped, and chooses the block with the label. */
export function unlessEntering(
  cx: Lowerer,
  node: P.Statement,
  blocks: (P.Block | undefined)[],
  test: J.Expression,
): J.Expression {
  if (nestedLabels(cx, node).length === 0) return test;
  return b.conditional(
    b.binary("===", entering(cx), b.literal("")),
    test,
    isEntering(cx, ...blocks) ?? b.literal(false),
  );
}

export function hasGotoLabels(cx: Lowerer, nodes: readonly P.Statement[]): boolean {
  return nodes.some(
    (node) =>
      (node.labels !== undefined && targetLabels(cx, node).length > 0) ||
      nestedLabels(cx, node).length > 0,
  );
}

/** The case for a label in one statement, where others in the block may have the same. */
function within(node: P.Statement, label: string): string {
  return `${label} at ${node.start}`;
}

/** The cases that lead to a statement: those for labels inside it, unless the block has the same, then its own. */
function casesFor(cx: Lowerer, node: P.Statement, own: readonly string[]): J.SwitchCase[] {
  const makeCase = (label: string, consequent: J.Statement[]): J.SwitchCase => ({
    type: "SwitchCase",
    test: b.literal(label),
    consequent,
  });
  const arrive = (): J.Statement[] => [b.statement(b.assign(entering(cx), b.literal("")))];
  const inner = nestedLabels(cx, node).filter((label) => !own.includes(label));
  const cases = targetLabels(cx, node).map((label) =>
    makeCase(label, cx.facts.enteredLabels.size > 0 ? arrive() : []),
  );
  const refusal =
    node.type === "Foreach" && inner.length > 0
      ? [
          b.when(
            isEntering(cx, node.body, node.continue)!,
            b.discard(cx.fail('Can\'t "goto" into the middle of a foreach loop')),
          ),
        ]
      : [];
  return [
    ...cases,
    ...inner.map((label) => makeCase(within(node, label), [])),
    ...inner.map((label, index) => makeCase(label, index === inner.length - 1 ? refusal : [])),
  ];
}

/** A jump may skip a `my`, or come back over it, so each variable is made once, ahead of the loop. */
function declareAheadOfLoop(cx: Lowerer, body: J.Statement[], ahead: J.Statement[]): J.Statement[] {
  return body.flatMap((statement): J.Statement[] => {
    if (statement.type !== "VariableDeclaration") return [statement];
    const { id, init } = statement.declarations[0];
    const name = id as J.Identifier;
    const variable = name.origin as P.Variable | undefined;
    const { origin, above } = statement;
    if (variable === undefined || cx.factsOf(variable).isStatic) {
      ahead.push(b.declare("let", name, variable && fresh(cx, variable)));
      return [{ ...b.statement(b.assign(name, init ?? b.undef())), origin, above }];
    }
    ahead.push(b.declare("let", name, fresh(cx, variable)));
    const value = variable.sigil === "&" ? undefined : cx.bindings.get(variable)?.value;
    return value ? [{ ...b.statement(stored(variable, name, value)), origin, above }] : [];
  });
}

export function withGotoLabels(
  cx: Lowerer,
  nodes: readonly P.Statement[],
  lowerAt: (index: number) => J.Statement[],
): J.Statement[] {
  const own = nodes.flatMap((node) => targetLabels(cx, node));
  const inner = nodes
    .flatMap((node) => nestedLabels(cx, node))
    .filter((label) => !own.includes(label));
  const labels = [...new Set([...own, ...inner])];
  const mayBeEntered = labels.some((label) => cx.facts.enteredLabels.has(label));
  const farLabels = labels.filter((label) => cx.facts.farGotoLabels.has(label));
  const resume = b.id(`resume${cx.fn.targets.length}`);
  const point = b.id(`point${cx.fn.targets.length + 1}`);
  const ahead: J.Statement[] = [
    b.declare("let", resume, mayBeEntered ? entering(cx) : b.literal("")),
  ];
  if (farLabels.length > 0)
    ahead.push(
      b.declare(
        "const",
        point,
        cx.pushing(cx.call("enterLabels", b.array(farLabels.map(b.literal)))),
      ),
    );
  const landing = newLanding(cx, "labels", undefined, true);
  const cases: J.SwitchCase[] = [{ type: "SwitchCase", test: b.literal(""), consequent: [] }];
  const dispatch: Dispatch = { landing, resume, inner };
  withTarget(cx, { labels, landings: {}, dispatch }, () =>
    insideLoop(cx, landing, () => {
      nodes.forEach((node, index) => {
        dispatch.current = node;
        cases.push(...casesFor(cx, node, own));
        cases[cases.length - 1].consequent.push(...declareAheadOfLoop(cx, lowerAt(index), ahead));
      });
    }),
  );
  let body: J.Statement[] = [{ type: "SwitchStatement", discriminant: resume, cases }, b.breakTo()];
  if (farLabels.length > 0) {
    const error = b.id("error");
    const caught = b.assign(resume, cx.call("caughtGoto", error, point));
    body = [
      b.tryCatch(body, error, [
        b.statement(mayBeEntered ? b.assign(entering(cx), caught) : caught),
      ]),
    ];
  }
  return b.enclosed([...ahead, labeledIfUsed(landing, b.loop(b.literal(true), body))]);
}

export function goto(cx: Lowerer, { target }: P.Goto): J.Statement[] {
  if (typeof target === "object") {
    if (currentFrame(cx).kind === "sort")
      return b.discard(cx.fail("Can't goto subroutine outside a subroutine"));
    const isSub = unwrap(target).type === "Reference";
    return [returnWith(cx, cx.call(isSub ? "tailCall" : "gotoValue", scalar(cx, target)))];
  }
  const dispatch = cx.fn.targets.findLast(
    (open) => open.dispatch !== undefined && open.labels.includes(target),
  )?.dispatch;
  if (dispatch === undefined) return [b.throws(cx.call("gotoLabel", b.literal(target)))];
  const enters = dispatch.inner.includes(target);
  // Perl does not warn of a jump from one branch of an `if` to another.
  const { current } = dispatch;
  const staysWithin = enters && current !== undefined && nestedLabels(cx, current).includes(target);
  const changesBranch = staysWithin && current.type === "If";
  const warning = cx.call(
    "warnByDefault",
    b.literal("deprecated"),
    b.literal('Use of "goto" to jump into a construct is deprecated'),
  );
  return [
    ...(enters && !changesBranch ? [b.statement(warning)] : []),
    ...(enters ? [b.statement(b.assign(entering(cx), b.literal(target)))] : []),
    b.statement(
      b.assign(dispatch.resume, b.literal(staysWithin ? within(current, target) : target)),
    ),
    ...jumpTo(cx, dispatch.landing),
  ];
}
