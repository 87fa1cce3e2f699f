// How full V8's heap is.
import { builtin } from "./builtins.ts";

type V8 = typeof import("node:v8");

const MEGABYTE = 1 << 20;
/** The young generation counts towards the limit, but cannot hold what survives. */
const YOUNG_GENERATION = 48 * MEGABYTE;
/** From this share of the limit on, V8 gives up when collecting frees little. */
const USABLE_SHARE = 0.8;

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

function usableHeap(): number {
  return chosenHeapLimit() ?? (statistics!().heap_size_limit - YOUNG_GENERATION) * USABLE_SHARE;
}

export function hasRoomFor(bytes: number): boolean {
  if (heapInUse() + bytes <= usableHeap()) return true;
  collectGarbage();
  return heapInUse() + bytes <= usableHeap();
}

export function heapRoom(): number {
  // A chosen limit is watched by the main thread.
  if (chosenHeapLimit() !== undefined) return Infinity;
  const used = heapInUse();
  return usableHeap() - used;
}

let chosen: number | undefined;

/** The limit in bytes that Node was started with. A program that has one is likely to meet it. */
export function chosenHeapLimit(): number | undefined {
  if (chosen === undefined) {
    const flags = `${process.env.NODE_OPTIONS} ${process.execArgv.join(" ")}`;
    chosen = Number(/.*--max[-_]old[-_]space[-_]size[= ](\d+)/.exec(flags)?.[1] ?? 0) * MEGABYTE;
  }
  return chosen || undefined;
}

/** What a process holds beside its heap, garbage that is not yet collected included. */
const SLACK = 200 * MEGABYTE;
const MILLISECONDS_PER_LOOK = 20;

/**
 * Even on a worker thread V8 aborts if one allocation takes it far past its limit. So the threads that
 * start from now on get a limit that is out of reach, and this one watches the size of the process.
 */
export function guardChosenLimit(onExceeded: () => void): void {
  const limit = chosenHeapLimit();
  if (limit === undefined) return;
  const megabytes = limit / MEGABYTE;
  builtin<V8>("v8").setFlagsFromString(
    `--max-old-space-size=${megabytes * 4 + 4096} --initial-old-space-size=${Math.min(megabytes >> 1, 256)} --heap-growing-percent=50`,
  );
  const look = (): void => {
    if (process.memoryUsage.rss() > limit * 1.5 + SLACK) onExceeded();
  };
  setInterval(look, MILLISECONDS_PER_LOOK).unref();
}
