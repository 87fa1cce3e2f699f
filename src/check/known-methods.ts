// Well-known methods that exist to fork. They get there through so many
// conditions and computed names that reading their code cannot tell.
import { isUnsupported } from "../operations/builtins.ts";
import { unsupportedBuiltin } from "../link/failures.ts";
import type { Cause } from "./causes.ts";

const NEEDS: Record<string, { methods: RegExp; builtin: string }> = {
  "Parallel::ForkManager": { methods: /^start(?:_child)?$/, builtin: "fork" },
};

/** `classes` are the object's own, and those that it inherits from. */
export function causeOfMethod(classes: readonly string[], method: string): Cause | undefined {
  const need = classes.map((name) => NEEDS[name]).find((each) => each?.methods?.test(method));
  if (need === undefined || !isUnsupported(need.builtin)) return undefined;
  const message = `${classes[0]}->${method} needs ${need.builtin}, which pl2js does not support`;
  return { ...unsupportedBuiltin(need.builtin), message };
}
