import { builtin } from "../../../runtime/host/node/builtins.ts";
import { restartWithDeepStack } from "../../../runtime/host/node/launch.ts";
import { FOR_LOOPS, tuneEngine, withoutTuning } from "../../../runtime/host/node/tuning.ts";
import type { Loader } from "../../launcher/loader.ts";
import { surveyProgram } from "../../launcher/thread.ts";

export function main(args: string[], loader: Loader): number {
  const { needsDeepStack, hasLoops } = surveyProgram(args, loader);
  if (needsDeepStack && restartWithDeepStack(`${loader.root}/bin/pl2js.js`)) return 0;
  loader.prefersLeanCache = !needsDeepStack;
  if (!needsDeepStack && hasLoops) tuneEngine(builtin("v8"), FOR_LOOPS);
  loader.aroundCaching = withoutTuning;
  return loader.load<typeof import("../../launcher/run.ts")>("src/launcher/run").runPerl(loader);
}
