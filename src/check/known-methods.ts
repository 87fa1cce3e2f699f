// Well-known methods that exist to fork. They get there through so many
// conditions and computed names that reading their code cannot tell.
import { whySystemCannotFork } from "../../runtime/program/can-fork.ts";
import { cannotFork } from "../link/failures.ts";
import type { Cause } from "./causes.ts";

const FORKING: Record<string, RegExp> = { "Parallel::ForkManager": /^start(?:_child)?$/ };

/** `classes` are the object's own, and those that it inherits from. */
export function causeOfMethod(classes: readonly string[], method: string): Cause | undefined {
  const reason = classes.some((name) => FORKING[name]?.test?.(method)) && whySystemCannotFork();
  return reason ? cannotFork(`${classes[0]}->${method}`, reason) : undefined;
}
