import { SCALAR, type Slot, type Value } from "../core/index.ts";
import { sprintf } from "../ops/index.ts";
import { callTied, findIo, reportUnusable } from "./handle.ts";
import { finishOutput, outputGlob, writeValue } from "./print.ts";

/** The first of the values is the format. */
export function printf(handle: Value, values: readonly Slot[]): Value {
  const glob = outputGlob(handle);
  const io = findIo(glob);
  if (io?.tiedTo !== undefined) return callTied(io, "PRINTF", values, SCALAR);
  if (io === undefined || !io.canWrite) return reportUnusable(glob, "printf");
  const stream = io.stream!;
  writeValue(stream, sprintf(values, "printf"), "printf");
  return finishOutput(io, stream);
}
