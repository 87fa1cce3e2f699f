import * as host from "../../host/index.ts";
import type { HostFile } from "../../host/types.ts";
import { childEnvironment } from "../../os/environment.ts";
import { unsupported } from "../../os/unsupported.ts";

/** Runs a standard utility, for a system call that Node lacks. Gives its output unless it fails. */
export function runUtility(argv: readonly string[], input?: HostFile): string | undefined {
  const finished = host.runCommand(
    { program: argv[0], argv, environment: childEnvironment(), files: [input] },
    true,
  );
  if (typeof finished === "number")
    return unsupported(`This call, on a system without ${argv[0]},`);
  return finished.status === 0 ? finished.output : undefined;
}
