// A unit as the text of a function, for running at once.
import { generate } from "astring";
import type * as J from "estree";
import * as b from "../lower/builders.ts";
import type { Lowered } from "../lower/index.ts";
import { generator } from "./generator.ts";

/** The body of a function of `runtime`, which gives the unit's function. */
export function emitScript({ body, imports }: Lowered): string {
  const names = [...imports].map(([name, local]) =>
    name === local.name ? name : `${name}: ${local.name}`,
  );
  // V8 compiles a function in parentheses at once. Any other it skims, to parse it again when called.
  const returned = body.body.body.findLast((node) => node.type === "ReturnStatement")!;
  const statements = body.body.body.map((node) =>
    node === returned
      ? b.returns({ type: "SequenceExpression", expressions: [returned.argument!] })
      : node,
  );
  const unit = b.func(undefined, body.params as J.Identifier[], statements);
  return `"use strict"; const { ${names.join(", ")} } = runtime;\nreturn (${generate(unit, { generator, indent: "" })});`;
}
