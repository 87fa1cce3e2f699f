// What a new child must put right in Node, which believes that it is still the parent.
import type { MessagePort } from "node:worker_threads";
import { builtin, fs, toBytes } from "../node/builtins.ts";
import { ANSWER, ANSWERED, mainThread, type Request } from "../node/main-thread.ts";
import type { Status } from "../types.ts";
import { exitWhenHeapIsFull } from "./engine.ts";
import { checked, cString, libc } from "./library.ts";
import { receiveThreadSignals, setSignalAction } from "./signals.ts";
import { exitProcess } from "./threads.ts";

function serve([action, argument]: Request): Status {
  switch (action) {
    case "chdir":
      return checked(libc.chdir(cString(toBytes(argument))));
    case "title":
      return libc.uv_set_process_title(cString(toBytes(argument)));
    case "umask":
      return libc.umask(argument);
    case "euid":
    case "egid":
      return checked(libc[`set${action}`](argument));
    default:
      // The process is about to die of this signal, even if it is a thread.
      receiveThreadSignals(undefined);
      setSignalAction(argument, "default");
      return 0;
  }
}

/** Answers at once what a program on the deep-stack thread would ask of the main thread. */
export function standInForMainThread(): void {
  const { link } = mainThread;
  if (link === undefined) return;
  const postMessage = (request: Request): void => {
    link.shared[ANSWER] = serve(request);
    link.shared[ANSWERED] = 1;
  };
  link.port = { postMessage } as MessagePort;
}

/** V8's generator would give the same numbers as in the parent, and so the same seeds and file names. */
function reseed(): void {
  const seed = Buffer.alloc(8);
  const source = fs().openSync("/dev/urandom", "r");
  fs().readSync(source, seed);
  fs().closeSync(source);
  let state = seed.readBigUInt64LE();
  Math.random = (): number => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return Number(state >> 11n) / 2 ** 53;
  };
}

let hasExits = false;

/** Node's ways to end would wait for the threads that are gone, and use the parent's event queues. */
function replaceExits(): void {
  hasExits = true;
  process.exit = (status): never => exitProcess(Number(status ?? 0));
  // This comes when the program has returned, and before the event loop turns.
  process.nextTick(() => queueMicrotask(() => process.exit(process.exitCode)));
  process.prependListener("uncaughtException", (error) => {
    fs().writeSync(2, `${builtin<typeof import("node:util")>("util").inspect(error)}\n`);
    process.exit(1);
  });
  exitWhenHeapIsFull();
}

export function becomeChild(): void {
  Object.defineProperty(process, "pid", { value: libc.getpid() });
  reseed();
  if (!hasExits) replaceExits();
}
