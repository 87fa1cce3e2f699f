// Well-known methods that exist to fork or to open a socket. They get there through so many
// conditions and computed names that reading their code cannot tell.
import { whySystemCannotFork } from "../../runtime/program/can-fork.ts";
import { cannotFork, noSockets } from "../link/failures.ts";
import type { Cause } from "./causes.ts";

const REQUESTS = /^(?:get|head|put|post|patch|delete|post_form|mirror|request)$/;
const CONNECTING: Record<string, RegExp> = {
  "HTTP::Tiny": REQUESTS,
  "LWP::UserAgent": REQUESTS,
  "IO::Socket": /^new$/,
};
const FORKING: Record<string, RegExp> = { "Parallel::ForkManager": /^start(?:_child)?$/ };

/** `classes` are the object's own, and those that it inherits from. */
export function causeOfMethod(
  classes: readonly string[],
  method: string,
  lacksSockets: boolean,
): Cause | undefined {
  if (lacksSockets && classes.some((name) => CONNECTING[name]?.test?.(method)))
    return noSockets(`${classes[0]}->${method}`);
  const reason = classes.some((name) => FORKING[name]?.test?.(method)) && whySystemCannotFork();
  return reason ? cannotFork(`${classes[0]}->${method}`, reason) : undefined;
}
