import {
  callCode,
  closure,
  fail,
  type PerlString,
  SCALAR,
  str,
  Text,
  type Value,
} from "../core/index.ts";
import { compilerHook } from "../core/compiler-hook.ts";

/** The value of some Perl source. `complaint` is for a built program that has no compiler. */
export function evaluateSource(source: PerlString, complaint: string): Value {
  const compiler = compilerHook.compiler ?? fail(complaint);
  const isText = source instanceof Text;
  const body = compiler.compile({ source: str(source), isText, file: "(eval)", kind: "eval" });
  return callCode(closure(body), [], SCALAR);
}
