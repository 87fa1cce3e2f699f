import type { Loader } from "../../launcher/loader.ts";
import { movesToDeepStack } from "../../launcher/thread.ts";

export function main(args: string[], loader: Loader): number {
  if (movesToDeepStack(args, loader)) return 0;
  return loader.load<typeof import("../../launcher/run.ts")>("src/launcher/run").runPerl(loader);
}
