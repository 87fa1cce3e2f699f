// Whether the running program can fork. The answer loads nothing, since `%Config` gives it to many.
import { INSIDE_APPLICATION } from "../host/fork-types.ts";
import * as host from "../host/index.ts";
import { KOFFI } from "../host/koffi.ts";
import { hasLibrary, MissingLibrary } from "../host/libraries.ts";
import { FORK_MODULE, forkHook, NOT_CARRIED } from "../io/fork.ts";
import { runsWholeProgram } from "./main.ts";
import { availableNatives } from "./registry.ts";

/** Why no Perl program could fork in this process. */
export function whySystemCannotFork(): string | undefined {
  const obstacle = host.forkObstacle();
  if (obstacle !== undefined || hasLibrary(KOFFI)) return obstacle;
  return `it needs ${new MissingLibrary(KOFFI).message}`;
}

/** While a program is being built, this is about the time when it will run. */
export function whyCannotFork(): string | undefined {
  if (!runsWholeProgram() && !forkHook.isBuilding) return INSIDE_APPLICATION;
  if (!availableNatives().includes(FORK_MODULE)) return host.forkObstacle() ?? NOT_CARRIED;
  return whySystemCannotFork();
}
