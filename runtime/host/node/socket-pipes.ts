// Pipes that need no utility: a pair of local sockets, or on Windows two connections to a named pipe.
import type { Worker } from "node:worker_threads";
import { EMFILE } from "../errno.ts";
import {
  type FileStatus,
  type HostFile,
  O_RDONLY,
  O_WRONLY,
  S_IFIFO,
  type Status,
} from "../types.ts";
import { attempt, builtin, fs, isWindows } from "./builtins.ts";
import { NodeFile } from "./file.ts";
import { sharedIntegers, startHelperThread } from "./helper-thread.ts";
import { ENDED, type PipeRequest, RELAYED } from "./pipe-requests.ts";
import script from "./pipe-thread.ts?script";

const TIME_LIMIT = 60_000;

/** The first of the answers says whether the rest have come. */
let thread: { worker: Worker; answers: Int32Array } | undefined;

/** The first number is negative for a failure. */
function answerTo(prompt: (worker: Worker) => void): number[] {
  if (thread === undefined) {
    const answers = sharedIntegers(3);
    thread = { worker: startHelperThread(script, answers), answers };
  }
  const { worker, answers } = thread;
  Atomics.store(answers, 0, 0);
  prompt(worker);
  return Atomics.wait(answers, 0, 0, TIME_LIMIT) === "timed-out" ? [-1] : [...answers.slice(1)];
}

function ask(...request: PipeRequest): number[] {
  return answerTo((worker) => worker.postMessage(request));
}

class PipeEnd extends NodeFile {
  override stat(): FileStatus {
    const identity = { dev: 0, ino: this.descriptor, nlink: 1, uid: 0, gid: 0, rdev: 0 };
    const times = { atimeMs: 0, mtimeMs: 0, ctimeMs: 0 };
    return { ...identity, ...times, mode: S_IFIFO | 0o600, size: 0, blksize: 4096, blocks: 0 };
  }
}

/** Its descriptor belongs to the thread's socket. */
class SocketEnd extends PipeEnd {
  protected override blocking = {
    setBlocking: (blocks: boolean): void => void ask("block", this.descriptor, blocks),
  };

  override writeWithoutWaiting(bytes: string): Status {
    this.blocking.setBlocking(false);
    const count = attempt(() => fs().writeSync(this.descriptor, bytes, null, "latin1"));
    this.blocking.setBlocking(true);
    return count;
  }

  override close(): Status {
    ask("close", this.descriptor);
    return 0;
  }
}

/** Windows cannot be asked whether a read would wait, but the thread knows what it has sent. */
class RelayReader extends PipeEnd {
  readonly progress = sharedIntegers(2);
  private taken = 0;

  override read(length: number): string | Status {
    const bytes = super.read(length);
    if (typeof bytes === "string") this.taken = (this.taken + bytes.length) | 0;
    return bytes;
  }

  override isReadable(): boolean {
    const { progress } = this;
    return Atomics.load(progress, ENDED) !== 0 || Atomics.load(progress, RELAYED) !== this.taken;
  }
}

/** Only the client's end of a named pipe has a descriptor, so both ends are clients of the thread. */
function relayedPipe(name: string, token: string): [HostFile, HostFile] | Status {
  const address = `\\\\.\\pipe\\${name}`;
  const reader = new RelayReader(-1, O_RDONLY, false);
  const writer = new PipeEnd(-1, O_WRONLY, false);
  if (ask("relay", address, token, reader.progress)[0] < 0) return -EMFILE;
  const connect = (end: PipeEnd, role: string): void => {
    end.descriptor = fs().openSync(address, "r+");
    fs().writeSync(end.descriptor, token + role);
  };
  const [status] = answerTo(() => {
    connect(reader, "r");
    connect(writer, "w");
  });
  return status < 0 ? -EMFILE : [reader, writer];
}

function randomWord(): string {
  return builtin<typeof import("node:crypto")>("crypto").randomBytes(12).toString("hex");
}

export function makeSocketPipe(): [HostFile, HostFile] | Status {
  const [name, token] = [`pl2js-${randomWord()}`, randomWord()];
  if (isWindows) return relayedPipe(name, token);
  // Linux has names that are in no folder. Elsewhere TMPDIR may be too long for an address.
  const folder = process.platform === "linux" ? "\0" : "/tmp/";
  const [reader, writer] = ask("pair", folder + name, token);
  if (reader < 0) return -EMFILE;
  return [new SocketEnd(reader, O_RDONLY, false), new SocketEnd(writer, O_WRONLY, false)];
}
