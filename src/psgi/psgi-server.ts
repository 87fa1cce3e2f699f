// One interpreter with a PSGI application in it. perl/PL2JS/PSGI.pm is the other half.
import { dirname } from "node:path";
import { Batch, LARGEST_BATCH } from "../interpreter/batch.ts";
import { Connection } from "../interpreter/connection.ts";
import { packageRoot } from "../interpreter/options.ts";
import type { Script } from "../interpreter/protocol.ts";
import { streamsFrom } from "../interpreter/streams.ts";
import type { AsyncPerlPackage, AsyncPerlSub } from "../interpreter/types.ts";
import { ADAPTER } from "./adapter.ts";
import type { Incoming } from "./exchange.ts";
import type { HandlerOptions } from "./handler.ts";
import type { Job, Server } from "./pool.ts";
import { Reply } from "./reply.ts";
import { pathsOf, variablesOf } from "./variables.ts";

const LOAD_TIMEOUT = 120_000;
/** After this many milliseconds, the requests that wait behind a slow one go to other interpreters. */
const PATIENCE = 5;
/** A larger body is not copied to a thread that may give it back. */
const LARGEST_WAITING_BODY = 1 << 14;
const ARGUMENT_COUNT = 4;

/** A string would reach Perl as characters. */
function asBytes(text: string): string | Uint8Array {
  return /[^\0-\x7f]/.test(text) ? Buffer.from(text, "latin1") : text;
}

function argumentsFor(request: Incoming): (string | Uint8Array)[] {
  const [scriptName, path] = pathsOf(request);
  const variables = `${variablesOf(request).join("\0")}\0psgi.url_scheme\0${request.scheme}`;
  const body = request.body.length === 0 ? "" : request.body;
  return [body, asBytes(scriptName), asBytes(path), asBytes(variables)];
}

function headOf(text: string): [status: string, headers: string[]] {
  const fields = text.split("\0");
  return [fields.shift()!, fields];
}

function sendWhole(reply: Reply, text: string): void {
  const end = text.indexOf("\n");
  const [status, headers] = headOf(text.slice(0, end));
  reply.whole(status, text.slice(end + 1), headers);
}

/** `whole` is null if the response has been sent in parts. */
function finish(job: Job, whole: string | null): void {
  try {
    if (whole !== null) sendWhole(new Reply(job.response), whole);
    job.resolve();
  } catch (error) {
    job.reject(error);
  }
}

class PsgiServer implements Server {
  capacity = 1;
  private readonly batch = new Batch();
  /** The sub that serves a request, which lives only as long as this is kept. */
  private handle: AsyncPerlSub | undefined;
  private jobs: Job[] = [];
  private giveBack: (jobs: Job[]) => void = () => {};
  /** The one job that is left once the batch has been stopped, and its response. */
  private last: [Job, Reply] | undefined;

  constructor(readonly connection: Connection) {}

  async load(script: Script): Promise<void> {
    const { connection } = this;
    const send = (part: string, text: string): Promise<void> | void => this.send(part, text);
    connection.leaves.add(send);
    const loaded = script.isLoadable
      ? connection.service("loadPerl", script.path)
      : connection.service("use", `${packageRoot()}/${ADAPTER}`);
    const adapter = (await loaded) as AsyncPerlPackage;
    this.handle = await (script.isLoadable
      ? adapter.load_bundled(send)
      : adapter.load(Buffer.from(script.path), send));
    await connection.service("prepareBatches", this.handle!, this.batch.memory);
  }

  async serve(jobs: Job[], giveBack: (jobs: Job[]) => void): Promise<void> {
    const large = jobs.findIndex(
      (job, at) => at > 0 && job.request.body.length > LARGEST_WAITING_BODY,
    );
    if (large > 0) giveBack(jobs.splice(large));
    const args: unknown[] = [];
    for (const job of jobs) {
      try {
        args.push(...argumentsFor(job.request));
        this.jobs.push(job);
      } catch (error) {
        job.reject(error);
      }
    }
    if (this.jobs.length === 0) return;
    this.giveBack = giveBack;
    this.batch.begin();
    const timer = jobs.length > 1 ? setTimeout(() => this.stop(), PATIENCE) : undefined;
    try {
      const whole = await this.connection.service("callEach", ARGUMENT_COUNT, ...args);
      finish(this.stop()[0], whole as string | null);
    } catch (error) {
      this.stop()[0].reject(error);
    }
    clearTimeout(timer);
    this.jobs = [];
    this.last = undefined;
  }

  /** Answers the requests that Perl has served, and gives back those that it has not begun. */
  private stop(): [Job, Reply] {
    if (this.last !== undefined) return this.last;
    const results = this.batch.stop();
    const job = this.jobs[results.length];
    const unseen = this.jobs.slice(results.length + 1);
    results.forEach((whole, index) => finish(this.jobs[index], whole));
    if (unseen.length > 0) this.giveBack(unseen);
    this.capacity = Math.min(
      unseen.length > 0 ? results.length + 1 : this.capacity + 1,
      LARGEST_BATCH,
    );
    return (this.last = [job, new Reply(job.response)]);
  }

  private send(part: string, text: string): Promise<void> | void {
    if (this.jobs.length === 0) throw new Error("The request has ended");
    const [, reply] = this.stop();
    this.connection.extendDeadline();
    if (part === "write") return reply.write(text);
    if (part === "start") reply.start(...headOf(text));
    else if (part === "whole") sendWhole(reply, text);
    else reply.end();
  }
}

export async function startPsgi(script: Script, options: HandlerOptions): Promise<Server> {
  // Loading may take far longer than a request should.
  const connection = Connection.open(
    { ...options, timeout: options.loadTimeout ?? LOAD_TIMEOUT },
    streamsFrom(undefined, options.stdout, options.stderr),
    dirname(script.path),
  );
  const server = new PsgiServer(connection);
  await server.load(script).catch((error) => {
    void connection.close();
    throw error;
  });
  connection.timeout = options.timeout;
  return server;
}
