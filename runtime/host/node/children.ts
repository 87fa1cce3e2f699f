// Child processes, and the system calls that Node lacks but a standard utility can make for us.
import type { SpawnOptions } from "node:child_process";
import type { Worker } from "node:worker_threads";
import { EAGAIN, ECHILD, ENOENT, ENOSYS, errorNumbers } from "../errno.ts";
import type { Command, Finished, Status } from "../types.ts";
import {
  attempt,
  builtin,
  emulated,
  fromBytes,
  fs,
  isWindows,
  nativePath,
  statusOf,
  toBytes,
} from "./builtins.ts";
import { sharedIntegers, startHelperThread } from "./helper-thread.ts";
import { windowsLaunch } from "./windows-commands.ts";

type ChildProcesses = typeof import("node:child_process");
type OperatingSystem = typeof import("node:os");

function isUtf8(bytes: string): boolean {
  return toBytes(fromBytes(bytes)) === bytes;
}

/** A word for the shell, in ASCII alone. */
function quoted(bytes: string): string {
  const octal = (run: string): string =>
    run.replace(/[^]/g, (byte) => `\\${byte.charCodeAt(0).toString(8)}`);
  return `'${bytes.replaceAll("'", "'\\''").replace(/[\x80-\xff]+/g, (run) => `'"$(printf '${octal(run)}')"'`)}'`;
}

function canRun({ program, environment }: Command): boolean {
  const directories = (environment.get("PATH") ?? "/bin:/usr/bin").split(":");
  const paths = program.includes("/")
    ? [program]
    : directories.map((each) => `${each || "."}/${program}`);
  return paths.some(
    (path) => attempt(() => fs().accessSync(nativePath(path), fs().constants.X_OK)) === undefined,
  );
}

/** Node can pass on only UTF-8, and resets every signal. So a shell spells out other bytes, and ignores signals. */
function passable(command: Command): Command {
  const settings = [...command.environment].filter(
    ([name, value]) => !isUtf8(value) && /^\w+$/.test(name),
  );
  const words = [command.program, ...command.argv.slice(1)];
  const directory = emulated.directory ?? "";
  const { signals } = builtin<OperatingSystem>("os").constants;
  const ignored =
    command.ignoredSignals?.flatMap((name) => signals[`SIG${name}` as NodeJS.Signals] ?? []) ?? [];
  const isPlain = settings.length + ignored.length === 0 && [...words, directory].every(isUtf8);
  // The shell would turn the failure to start a program into a status.
  if (isPlain || !canRun(command)) return command;
  const script = [
    ...(ignored.length === 0 ? [] : [`trap '' ${ignored.join(" ")}`]),
    ...(directory === "" ? [] : [`cd ${quoted(directory)}`]),
    ...settings.map(([name, value]) => `export ${name}=${quoted(value)}`),
    `exec ${words.map(quoted).join(" ")}`,
  ];
  return { ...command, program: "/bin/sh", argv: ["sh", "-c", script.join(" && ")] };
}

interface Launch {
  program: string;
  args: string[];
  options: SpawnOptions & { stdio: (number | "ignore" | "pipe")[] };
}

function unixLaunch(given: Command): Pick<Launch, "program"> & { argv: string[] } {
  const { program, argv } = passable(given);
  return { program: fromBytes(program), argv: argv.map(fromBytes) };
}

function launchOf(command: Command): Launch | Status {
  if (command.program === "") return -ENOENT;
  const launch = isWindows ? windowsLaunch(command) : unixLaunch(command);
  if (typeof launch === "number") return launch;
  const { directory } = emulated;
  const options = {
    argv0: launch.argv[0],
    cwd: directory && isUtf8(directory) ? fromBytes(directory) : undefined,
    env: Object.fromEntries([...command.environment].map((pair) => pair.map(fromBytes))),
    stdio: command.files.map((file) => file?.share?.() ?? ("ignore" as const)),
    windowsVerbatimArguments: true,
  };
  return { program: launch.program, args: launch.argv.slice(1), options };
}

export function runCommand(command: Command, capture: boolean): Finished | Status {
  const launch = launchOf(command);
  if (typeof launch === "number") return launch;
  const options = { ...launch.options, maxBuffer: Infinity };
  if (capture) options.stdio[1] = "pipe";
  const { spawnSync } = builtin<ChildProcesses>("child_process");
  const result = attempt(() => spawnSync(launch.program, launch.args, options));
  if (typeof result === "number") return result;
  if (result.error !== undefined) return statusOf(result.error);
  const { signal, status, stdout } = result;
  return {
    status:
      signal === null ? status! << 8 : builtin<OperatingSystem>("os").constants.signals[signal],
    output: capture ? stdout.toString("latin1") : "",
  };
}

/**
 * Only an event loop can learn that a child has ended, and ours does not turn while Perl code runs.
 * A thread with a loop of its own starts the children and reports through shared memory.
 *
 * Node reports a child that a real-time signal killed as a success, and never tells of a core dump. Linux
 * shows the true status until the child is reaped, so there the thread holds its loop still and watches.
 */
const SUPERVISOR = `
  const { parentPort, workerData: { events, requests, errno } } = require("worker_threads");
  const { signals } = require("os").constants;
  const statuses = new Map();
  let served = 0;
  function hasEnded(pid) {
    try {
      const stat = require("fs").readFileSync("/proc/" + pid + "/stat", "latin1");
      const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
      const [state, threads, status] = [fields[0], fields[17], fields[49]];
      return state === "Z" && threads === "1" && statuses.set(pid, Number(status));
    } catch {
      return true;
    }
  }
  function watch() {
    for (let pause = 0.2; statuses.size > 0; pause = Math.min(pause * 1.1, 10)) {
      if ([...statuses.keys()].filter(hasEnded).length > 0) return;
      if (Atomics.wait(requests, 0, served, pause) !== "timed-out") return;
    }
  }
  parentPort.on("message", ({ program, args, options, report }) => {
    const tell = (slot, value) => {
      Atomics.store(report, slot, value);
      Atomics.add(events, 0, 1);
      Atomics.notify(events, 0);
    };
    const refuse = (error) => tell(0, -(errno[error.code] ?? errno.EINVAL));
    if (program === undefined) {
      tell(0, 1);
      Atomics.wait(report, 0, 1);
    }
    served++;
    setImmediate(watch);
    try {
      const child = require("child_process").spawn(program, args, options).on("error", refuse);
      child.on("exit", (code, signal) => {
        tell(1, statuses.get(child.pid) || (signal ? signals[signal] : (code & 255 || (code && 255)) << 8));
        statuses.delete(child.pid);
        setImmediate(watch);
      });
      if (!child.pid) return;
      statuses.set(child.pid, 0);
      tell(0, child.pid);
    } catch (error) {
      refuse(error);
    }
  });`;

const PID = 0;
const STATUS = 1;
const RUNNING = -1;
const START_TIMEOUT = 60_000;

interface Supervisor {
  worker: Worker;
  /** Counts of what it has reported, and of what it has been asked. */
  events: Int32Array;
  requests: Int32Array;
}

let supervisor: Supervisor | undefined;
const children = /* @__PURE__ */ new Map<number, Int32Array>();

function startSupervisor(): Supervisor {
  const counts = { events: sharedIntegers(1), requests: sharedIntegers(1) };
  const errno = Object.fromEntries(errorNumbers());
  return { worker: startHelperThread(SUPERVISOR, { ...counts, errno }), ...counts };
}

function waitUntil<T>(check: () => T | undefined, milliseconds: number): T | undefined {
  const { events } = supervisor!;
  const deadline = Date.now() + milliseconds;
  for (;;) {
    const seen = Atomics.load(events, 0);
    const result = check();
    if (result !== undefined || Date.now() >= deadline) return result;
    Atomics.wait(events, 0, seen, deadline - Date.now());
  }
}

/** Fails with `ENOSYS` where no thread may be started. */
export function startCommand(command: Command): Status {
  const launch = launchOf(command);
  if (typeof launch === "number") return launch;
  if (typeof attempt(() => (supervisor ??= startSupervisor())) === "number") return -ENOSYS;
  const report = sharedIntegers(2);
  report[STATUS] = RUNNING;
  const { worker, requests } = supervisor!;
  Atomics.add(requests, 0, 1);
  Atomics.notify(requests, 0);
  worker.postMessage({ ...launch, report });
  const pid = waitUntil(() => Atomics.load(report, PID) || undefined, START_TIMEOUT) ?? -EAGAIN;
  if (pid > 0) children.set(pid, report);
  return pid;
}

export function waitForChild(
  pid: number,
  milliseconds: number,
): [number, number] | Status | undefined {
  const candidates = [...children].filter(([child]) => pid <= 0 || child === pid);
  if (candidates.length === 0) return -ECHILD;
  const ended = waitUntil(
    () => candidates.find(([, report]) => Atomics.load(report, STATUS) !== RUNNING),
    milliseconds,
  );
  if (ended === undefined) return undefined;
  children.delete(ended[0]);
  return [ended[0], ended[1][STATUS]];
}

/** Stops the thread for good, so that another can reap the children. Gives each one's status, if it has ended. */
export function surrenderChildren(): Map<number, number | undefined> {
  if (supervisor !== undefined) {
    const report = sharedIntegers(1);
    Atomics.add(supervisor.requests, 0, 1);
    Atomics.notify(supervisor.requests, 0);
    supervisor.worker.postMessage({ report });
    waitUntil(() => Atomics.load(report, 0) || undefined, START_TIMEOUT);
  }
  const statusIn = (report: Int32Array): number | undefined =>
    report[STATUS] === RUNNING ? undefined : report[STATUS];
  return new Map(Array.from(children, ([pid, report]) => [pid, statusIn(report)]));
}
