// `goto`. A block with labels to go to becomes a `switch` in a loop, with a case for each label.
import type * as J from "estree";
import { unwrap } from "../analyze/shapes.ts";
import type * as P from "../parse/ast.ts";
import { currentFrame } from "./blocks.ts";
import * as b from "./builders.ts";
import { fresh } from "./declarations.ts";
import { scalar } from "./expressions.ts";
import { insideLoop, jumpTo, labeledIfUsed, newLanding, returnWith, withTarget } from "./jumps.ts";
import type { Lowerer } from "./lowerer.ts";
import { isPlain } from "./variables.ts";

function targetLabels(cx: Lowerer, node: P.Statement): string[] {
  const { gotoLabels, farGotoLabels } = cx.facts;
  return node.labels?.filter((label) => gotoLabels.has(label) || farGotoLabels.has(label)) ?? [];
}

export function hasGotoLabels(cx: Lowerer, nodes: readonly P.Statement[]): boolean {
  return nodes.some((node) => node.labels !== undefined && targetLabels(cx, node).length > 0);
}

/** A jump may skip a `my`, so each variable is declared, and made, ahead of the loop. */
function declareAheadOfLoop(cx: Lowerer, body: J.Statement[], ahead: J.Statement[]): J.Statement[] {
  return body.map((statement) => {
    if (statement.type !== "VariableDeclaration") return statement;
    const { id, init } = statement.declarations[0];
    const name = id as J.Identifier;
    const variable = name.origin as P.Variable;
    ahead.push(b.declare("let", name, isPlain(cx, variable) ? undefined : fresh(cx, variable)));
    return {
      ...b.statement(b.assign(name, init ?? b.undef())),
      origin: statement.origin,
      above: statement.above,
    };
  });
}

export function withGotoLabels(
  cx: Lowerer,
  nodes: readonly P.Statement[],
  lowerAt: (index: number) => J.Statement[],
): J.Statement[] {
  const labels = [...new Set(nodes.flatMap((node) => targetLabels(cx, node)))];
  const farLabels = labels.filter((label) => cx.facts.farGotoLabels.has(label));
  const resume = b.id(`resume${cx.fn.targets.length}`);
  const point = b.id(`point${cx.fn.targets.length + 1}`);
  const ahead: J.Statement[] = [b.declare("let", resume, b.literal(""))];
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
  withTarget(cx, { labels, landings: {}, dispatch: { landing, resume } }, () =>
    insideLoop(cx, landing, () => {
      nodes.forEach((node, index) => {
        for (const label of targetLabels(cx, node))
          cases.push({ type: "SwitchCase", test: b.literal(label), consequent: [] });
        cases[cases.length - 1].consequent.push(...declareAheadOfLoop(cx, lowerAt(index), ahead));
      });
    }),
  );
  let body: J.Statement[] = [{ type: "SwitchStatement", discriminant: resume, cases }, b.breakTo()];
  if (farLabels.length > 0) {
    const error = b.id("error");
    body = [
      b.tryCatch(body, error, [b.statement(b.assign(resume, cx.call("caughtGoto", error, point)))]),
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
  return [
    b.statement(b.assign(dispatch.resume, b.literal(target))),
    ...jumpTo(cx, dispatch.landing),
  ];
}
