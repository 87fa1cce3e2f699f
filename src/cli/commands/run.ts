import { builtin } from "../../../runtime/host/node/builtins.ts";
import { restartWithDeepStack } from "../../../runtime/host/node/launch.ts";
import {
  FOR_CALLS,
  FOR_LOOPS,
  FOR_MUCH_CODE,
  tuneEngine,
  withoutTuning,
} from "../../../runtime/host/node/tuning.ts";
import type { Loader } from "../../launcher/loader.ts";
import { surveyProgram } from "../../launcher/thread.ts";

export function main(args: string[], loader: Loader): number {
  const { needsDeepStack, hasLoops, hasMuchCode } = surveyProgram(args, loader);
  const tuning = hasMuchCode ? [...FOR_CALLS, ...FOR_MUCH_CODE] : FOR_CALLS;
  if (needsDeepStack && restartWithDeepStack(`${loader.root}/bin/pl2js.js`, tuning)) return 0;
  loader.prefersLeanCache = !needsDeepStack;
  if (!needsDeepStack && hasLoops) tuneEngine(builtin("v8"), [...FOR_CALLS, ...FOR_LOOPS]);
  loader.aroundCaching = withoutTuning;
  return loader.load<typeof import("../../launcher/run.ts")>("src/launcher/run").runPerl(loader);
}
