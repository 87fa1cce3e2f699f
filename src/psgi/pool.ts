// Interpreters that take one request each at a time. One that ends is replaced.
import type { Connection } from "../interpreter/connection.ts";
import { type Incoming, type Outgoing, Refusal } from "./exchange.ts";

/** An interpreter that has loaded the application. */
export interface Server {
  readonly connection: Connection;
  serve(request: Incoming, response: Outgoing): Promise<void>;
}

interface Job {
  request: Incoming;
  response: Outgoing;
  resolve(): void;
  reject(error: unknown): void;
}

export class Pool {
  private readonly servers = new Set<Server>();
  private readonly idle: Server[] = [];
  private readonly starting = new Set<Promise<void>>();
  private readonly queue: Job[] = [];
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
      const server = this.idle.pop();
      if (server === undefined) this.replenish();
      else this.employ(server);
    });
  }

  /** Lets the requests that have come be served first. */
  async close(): Promise<void> {
    this.isClosed = true;
    while (this.starting.size > 0 || this.idle.length < this.servers.size)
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
        this.employ(server);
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
      });
  }

  private employ(server: Server): void {
    if (server.connection.ending !== undefined) return;
    let job = this.queue.shift();
    for (; job?.response.isGone; job = this.queue.shift()) job.reject(new Refusal(499, ""));
    if (job === undefined) {
      this.idle.push(server);
      return this.noteChange();
    }
    const { request, response, resolve, reject } = job;
    server.serve(request, response).then(
      () => (this.employ(server), resolve()),
      (error) => (this.employ(server), reject(error)),
    );
  }
}
