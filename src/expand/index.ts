// The last pass over code that is run at once, and that nobody reads. It trades size for speed, by doing
// in place what would be calls of the runtime. The tree that it is given stays as it is.
import type * as J from "estree";
import type { Script } from "../emit/script.ts";
import * as b from "../lower/builders.ts";
import type { Lowered } from "../lower/index.ts";
import { Expander } from "./expander.ts";
import { statements } from "./statements.ts";

function declaresRegion(statement: J.Statement): boolean {
  if (statement.type !== "VariableDeclaration") return false;
  return b.methodCalledOn(statement.declarations[0].init ?? b.undef(), "unit") === "region";
}

export function expand(lowered: Lowered): Script {
  const ex = new Expander(lowered);
  const body = ex.inFunction(false, () => statements(ex, lowered.body.body.body));
  body.splice(body.findLastIndex(declaresRegion) + 1, 0, ...ex.constants);
  return { body: { ...lowered.body, body: b.block(body) }, imports: ex.imports };
}
