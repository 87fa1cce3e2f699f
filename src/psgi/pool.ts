// Interpreters that serve one request each at a time. One that ends is replaced.
import { setImmediate } from "node:timers";
import type { Connection } from "../interpreter/connection.ts";
import { type Incoming, type Outgoing, Refusal } from "./exchange.ts";

export interface Job {
  request: Incoming;
  response: Outgoing;
  resolve(): void;
  reject(error: unknown): void;
}

/** An interpreter that has loaded the application. */
export interface Server {
  readonly connection: Connection;
  /** How many jobs it may be given at once. */
  readonly capacity: number;
  /** Settles each job, or else gives it back before the application has seen it. Never rejects. */
  serve(jobs: Job[], giveBack: (jobs: Job[]) => void): Promise<void>;
}

export class Pool {
  private readonly servers = new Set<Server>();
  private readonly idle: Server[] = [];
  private readonly starting = new Set<Promise<void>>();
  private readonly queue: Job[] = [];
  /** How many servers have jobs, counting those that have just ended. */
  private running = 0;
  private isDispatchDue = false;
  private isClosed = false;
  private onIdle: (() => void) | undefined;

  constructor(
    private readonly size: number,
    private readonly startServer: () => Promise<Server>,
    private readonly report: (error: unknown) => void,
  ) {}

  /** Starts all of the interpreters. The first goes alone, so that the rest find its work in the cache. */
  async start(): Promise<void> {
    await this.add();
    await Promise.all(Array.from({ length: this.size - 1 }, () => this.add()));
  }

  serve(request: Incoming, response: Outgoing): Promise<void> {
    if (this.isClosed) throw new Refusal(503, "The application has been closed");
    return new Promise((resolve, reject) => {
      this.queue.push({ request, response, resolve, reject });
      this.replenish();
      this.dispatchSoon();
    });
  }

  /** Lets the requests that have come be served first. */
  async close(): Promise<void> {
    this.isClosed = true;
    while (this.starting.size > 0 || this.running > 0 || this.queue.length > 0)
      await new Promise<void>((resolve) => {
        const earlier = this.onIdle;
        this.onIdle = () => (earlier?.(), resolve());
      });
    await Promise.all([...this.servers].map(({ connection }) => connection.close()));
  }

  private noteChange(): void {
    const { onIdle } = this;
    this.onIdle = undefined;
    onIdle?.();
  }

  private add(): Promise<void> {
    const finish = (): void => {
      this.starting.delete(started);
      this.noteChange();
    };
    const started: Promise<void> = this.startServer().then(
      (server) => {
        finish();
        this.servers.add(server);
        server.connection.onEnd = () => this.remove(server);
        this.rest(server);
      },
      (error) => {
        finish();
        throw error;
      },
    );
    this.starting.add(started);
    return started;
  }

  private remove(server: Server): void {
    this.servers.delete(server);
    if (this.idle.includes(server)) this.idle.splice(this.idle.indexOf(server), 1);
    if (!this.isClosed || this.queue.length > 0) this.replenish();
    this.noteChange();
  }

  /** An application that no longer loads is tried again only for a request, never in a loop. */
  private replenish(): void {
    while (this.servers.size + this.starting.size < this.size)
      this.add().catch((error) => {
        if (this.servers.size + this.starting.size > 0 || this.queue.length === 0)
          this.report(error);
        else for (const job of this.queue.splice(0)) job.reject(error);
        this.noteChange();
      });
  }

  private rest(server: Server): void {
    if (server.connection.ending === undefined) this.idle.push(server);
    this.dispatchSoon();
    this.noteChange();
  }

  /** Waits for the other requests of this turn of the event loop, which can then share a message. */
  private dispatchSoon(): void {
    if (this.isDispatchDue || this.queue.length === 0 || this.idle.length === 0) return;
    this.isDispatchDue = true;
    setImmediate(() => this.dispatch());
  }

  private dispatch(): void {
    this.isDispatchDue = false;
    while (this.queue.length > 0 && this.idle.length > 0) {
      const share = Math.ceil(this.queue.length / this.idle.length);
      const jobs = this.queue
        .splice(0, Math.min(share, this.idle.at(-1)!.capacity))
        .filter((job) => {
          if (job.response.isGone) job.reject(new Refusal(499, ""));
          return !job.response.isGone;
        });
      if (jobs.length > 0) void this.employ(this.idle.pop()!, jobs);
    }
    this.noteChange();
  }

  private async employ(server: Server, jobs: Job[]): Promise<void> {
    this.running++;
    await server.serve(jobs, (unseen) => {
      this.queue.unshift(...unseen);
      this.replenish();
      this.dispatchSoon();
    });
    this.running--;
    this.rest(server);
  }
}
