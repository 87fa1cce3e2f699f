import type { Variable } from "../ast.ts";
import { warn } from "../errors.ts";
import type { Parser } from "../parser.ts";
import type { SubFrame } from "../scope.ts";

/** A named sub is made once, so it cannot follow the variables of a sub around it. */
export function checkCapture(p: Parser, variable: Variable): void {
  if (p.scope.sub.depth < 2 || variable.kind === "our") return;
  const owner = p.scope.ownerOf(variable);
  if (!owner || owner.kind === "once") return;
  let captor: SubFrame | undefined;
  for (let sub = p.scope.sub; sub !== owner; sub = sub.outer!) {
    if (sub.kind === "named") captor = sub;
  }
  if (!captor || (owner.kind === "named" && variable.kind === "state")) return;
  if (captor.warnedOf.has(variable)) return;
  captor.warnedOf.add(variable);
  const noun = variable.sigil === "&" ? "Subroutine" : "Variable";
  const fault = owner.kind === "named" ? "will not stay shared" : "is not available";
  warn(p, "closure", `${noun} "${variable.sigil}${variable.name}" ${fault}`);
}
