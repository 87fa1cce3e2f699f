// The body of a format: a `formline` for each picture line.
import type * as J from "estree";
import type * as P from "../parse/ast.ts";
import * as b from "./builders.ts";
import { list } from "./lists.ts";
import { stringLiteral } from "./literals.ts";
import type { Lowerer } from "./lowerer.ts";
import { withDeclarations } from "./scopes.ts";

export function formatBody(cx: Lowerer, node: P.Format): J.Statement[] {
  return node.lines.flatMap(({ picture, utf8, args, line, start }) => [
    cx.atStatement(line),
    ...withDeclarations(cx, () => {
      const operands = [
        stringLiteral(cx, picture, utf8, start),
        list(cx, args, "arguments"),
      ] as const;
      return [
        picture.includes("~~")
          ? b.loop(cx.call("formlineRepeats", ...operands), [])
          : b.statement(cx.call("formline", ...operands)),
      ];
    }),
  ]);
}
