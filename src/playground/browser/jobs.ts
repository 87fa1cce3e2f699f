// Gives each job a worker of its own: that is a fresh interpreter, and ending it stops any loop.
import type { Job, Report } from "../protocol.ts";

const NO_WORKER =
  "The interpreter could not run. These files must come from a web server, not straight from a disk.\n";

/** Started ahead of its job, so that it has loaded by then. */
let spare: Worker | undefined;

function newWorker(): Worker {
  const worker = new Worker("worker.js");
  worker.addEventListener("error", () => worker === spare && (spare = undefined));
  return worker;
}

/** Gives a function that stops the job, after which nothing more is heard of it. */
export function startJob(job: Job, listener: (report: Report) => void): () => void {
  let worker: Worker | undefined;
  let isOver = false;
  const stop = (): void => {
    isOver = true;
    worker?.terminate();
  };
  const hear = (report: Report): void => {
    if (isOver) return;
    if (report.kind === "ended") stop();
    listener(report);
  };
  const fail = (text: string): void => {
    hear({ kind: "output", stream: "stderr", text });
    hear({ kind: "ended", status: 255 });
  };
  try {
    worker = spare ?? newWorker();
    spare = newWorker();
    worker.addEventListener("message", ({ data }) => hear(data));
    worker.addEventListener("error", ({ message }) => fail(message ? `${message}\n` : NO_WORKER));
    worker.postMessage(job);
  } catch {
    queueMicrotask(() => fail(NO_WORKER));
  }
  return stop;
}
