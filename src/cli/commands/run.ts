import { restartWithDeepStack } from "../../../runtime/host/node/launch.ts";
import { withoutTuning } from "../../../runtime/host/node/tuning.ts";
import type { Loader } from "../../launcher/loader.ts";
import { needsDeepStack } from "../../launcher/thread.ts";

export function main(args: string[], loader: Loader): number {
  if (!needsDeepStack(args, loader)) loader.prefersLeanCache = true;
  else if (restartWithDeepStack(`${loader.root}/bin/pl2js.js`)) return 0;
  loader.aroundCaching = withoutTuning;
  return loader.load<typeof import("../../launcher/run.ts")>("src/launcher/run").runPerl(loader);
}
