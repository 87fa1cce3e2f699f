import type { Status } from "../types.ts";
import { attempt, fs, perform, readProcessFile, sleep } from "./builtins.ts";
import { askMainThread, mainThread, takeForwardedSignals } from "./main-thread.ts";

function ignore(): void {}

export function sendSignal(pid: number, name: string | 0): Status {
  return perform(() => process.kill(pid, name === 0 ? 0 : `SIG${name}`));
}

export function dieOfSignal(name: string): void {
  // Node ignores SIGPIPE and uses SIGUSR1. Removing a last listener restores the default action.
  if (askMainThread("reset", name) === undefined)
    perform(() => process.on(`SIG${name}`, ignore).off(`SIG${name}`, ignore));
  sendSignal(process.pid, name);
  sleep(100);
}

let signalPipe: number | null | undefined;

/**
 * Node queues signals in a pipe for its event loop, which never turns while Perl code runs. Of the
 * non-blocking pipes whose two ends we hold, it is the one in which a signal to ourselves shows up.
 */
function findSignalPipe(): number | null {
  const names = attempt(() => fs().readdirSync("/proc/self/fd"));
  if (typeof names === "number") return null;
  const targets = names.map((name) => attempt(() => fs().readlinkSync(`/proc/self/fd/${name}`)));
  const candidates = names.filter((name, index) => {
    const target = targets[index];
    if (Number(name) <= 2 || typeof target !== "string" || !target.startsWith("pipe:"))
      return false;
    const isLoop = targets.indexOf(target) !== targets.lastIndexOf(target);
    return isLoop && /flags:\s*02004000\n/.test(readProcessFile(`fdinfo/${name}`) ?? "");
  });
  process.on("SIGURG", ignore);
  sendSignal(process.pid, "URG");
  let found: string | undefined;
  for (let tries = 0; tries < 20 && found === undefined; tries++) {
    if (tries > 0) sleep(1);
    found = candidates.find((name) => drain(Number(name)).length > 0);
  }
  process.off("SIGURG", ignore);
  return found === undefined ? null : Number(found);
}

/** Each message is a pointer, then the signal's number. */
function drain(descriptor: number): number[] {
  const pointerSize = process.arch.includes("64") ? 8 : 4;
  const buffer = Buffer.alloc(64 * pointerSize);
  const length = attempt(() => fs().readSync(descriptor, buffer));
  const numbers: number[] = [];
  for (let at = pointerSize; at < length; at += 2 * pointerSize)
    numbers.push(buffer.readInt32LE(at));
  return numbers;
}

/** Gives whether `takeSignals` will report the signal. One that it cannot report is left alone. */
export function catchSignal(name: string, caught: boolean): boolean {
  const answer = askMainThread(caught ? "catch" : "uncatch", name);
  if (answer !== undefined) return caught && answer === 0;
  process.off(`SIG${name}`, ignore);
  if (!caught) return false;
  if (signalPipe === undefined) signalPipe = findSignalPipe();
  return signalPipe !== null && perform(() => process.on(`SIG${name}`, ignore)) === 0;
}

export function takeSignals(): number[] {
  if (mainThread.link !== undefined) return takeForwardedSignals(mainThread.link.shared);
  return typeof signalPipe === "number" ? drain(signalPipe) : [];
}
