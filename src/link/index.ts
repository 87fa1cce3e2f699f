import { statSync } from "node:fs";
import type { Loader } from "../launcher/loader.ts";
import type { BuildRequest, Program } from "./program.ts";

/** Compiles an entry, and all that it may load, in an interpreter of their own. */
export function buildProgram(loader: Loader, request: BuildRequest): Program {
  if (request.source === undefined) {
    const status = statSync(request.file, { throwIfNoEntry: false });
    if (status === undefined) throw new Error(`${request.file}: no such file`);
    if (status.isDirectory()) throw new Error(`${request.file}: is a directory`);
  }
  const fresh = loader.fresh();
  return fresh.load<typeof import("./trace.ts")>("src/link/trace").traceProgram(fresh, request);
}
