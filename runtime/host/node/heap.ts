// How full V8's heap is.
import { builtin } from "./builtins.ts";

type V8 = typeof import("node:v8");

/** The young generation counts towards the limit, but cannot hold what survives. */
const YOUNG_GENERATION = 48 << 20;
/** V8 also gives up when collecting a nearly full heap frees little. */
const USABLE_SHARE = 0.9;

let statistics: V8["getHeapStatistics"] | undefined;

export function heapInUse(): number {
  return (statistics ??= builtin<V8>("v8").getHeapStatistics)().used_heap_size;
}

function collectGarbage(): void {
  const v8 = builtin<V8>("v8");
  if (globalThis.gc !== undefined) return void globalThis.gc();
  v8.setFlagsFromString("--expose-gc");
  const collect = builtin<typeof import("node:vm")>("vm").runInNewContext("gc") as () => void;
  v8.setFlagsFromString("--no-expose-gc");
  collect();
}

export function hasRoomFor(bytes: number): boolean {
  const needed = heapInUse() + bytes;
  const limit = (statistics!().heap_size_limit - YOUNG_GENERATION) * USABLE_SHARE;
  if (needed <= limit) return true;
  collectGarbage();
  return heapInUse() + bytes <= limit;
}

/** Only a worker thread can be stopped cleanly at the limit, which one that was lowered will soon meet. */
export function hasChosenHeapLimit(): boolean {
  return /--max[-_](?:old[-_]space|heap)[-_]size/.test(
    `${process.execArgv.join(" ")} ${process.env.NODE_OPTIONS}`,
  );
}
