import { callMethodNamed, type Referent, SCALAR, type Value } from "../core/index.ts";
import { requireModule } from "../program/require.ts";

/** The body of a sub, from B::Deparse, whose methods a program may have replaced. */
export function deparse(code: Referent): Value {
  requireModule("B/Deparse.pm");
  const deparser = callMethodNamed("new", ["B::Deparse"], SCALAR);
  return callMethodNamed("coderef2text", [deparser, code], SCALAR);
}
