import { type Returned, type SubBody, type Value, type Want } from "../../core/index.ts";
import { withUsage } from "../../builtins/usage.ts";

export type PosixFunction = (values: Value[], want: Want) => Returned;

/** Functions by their signatures as perl's usage message shows them: "strtol(str, base = 0)". */
export type PosixFunctions = Record<string, PosixFunction>;

/** Gives each function its name and a check of the number of its arguments. */
export function bySignature(functions: PosixFunctions): Record<string, SubBody> {
  const subs: Record<string, SubBody> = {};
  for (const [signature, body] of Object.entries(functions)) {
    const [name, list] = signature.split(/[()]/);
    subs[name] = withUsage(list, (args, want) => body(args.values(), want));
  }
  return subs;
}
