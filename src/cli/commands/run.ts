import { builtin } from "../../../runtime/host/node/builtins.ts";
import { keepDebuggerShut } from "../../../runtime/host/node/default-signals.ts";
import { joinMainThread, startDeepThread } from "../../../runtime/host/node/launch.ts";
import { tuneEngine, withoutTuning } from "../../../runtime/host/node/tuning.ts";
import type { Loader } from "../../launcher/loader.ts";
import { type Survey, surveyProgram } from "../../launcher/survey.ts";
import { chosenHeapLimit } from "../../../runtime/host/node/heap.ts";

function run(loader: Loader, { workload, text }: Survey): number {
  if (workload !== undefined) tuneEngine(builtin("v8"), workload);
  loader.aroundCaching = withoutTuning;
  const { runPerl } = loader.load<typeof import("../../launcher/run.ts")>("src/launcher/run");
  const status = runPerl(loader, text);
  loader.saveLeanCache();
  return status;
}

export function main(args: string[], loader: Loader): number {
  // Only a small program is run, or looked into, on the main thread.
  loader.prefersLeanCache = true;
  keepDebuggerShut();
  const survey = surveyProgram(args, loader);
  const needsThread = survey.needsThread || chosenHeapLimit() !== undefined;
  if (needsThread && startDeepThread(`${loader.root}/bin/thread.js`, survey)) return 0;
  return run(loader, survey);
}

export function continueOnThread(loader: Loader): number {
  return run(loader, joinMainThread() as Survey);
}
