// A pool of interpreters as a handler for `node:http`, Express and fetch.
import type { IncomingMessage, ServerResponse } from "node:http";
import { availableParallelism } from "node:os";
import { PerlError } from "../../runtime/interop/perl-error.ts";
import { ASYNC_DISPOSE } from "../interpreter/dispose.ts";
import { InterpreterError } from "../interpreter/errors.ts";
import { checkNumber, checkOptions } from "../interpreter/options.ts";
import type { Script } from "../interpreter/protocol.ts";
import type { InterpreterOptions } from "../interpreter/types.ts";
import { type Outgoing, Refusal } from "./exchange.ts";
import { FetchResponse, incomingOf } from "./fetch-server.ts";
import { incomingFrom, NodeResponse, readBody } from "./node-server.ts";
import { Pool, type Server } from "./pool.ts";

export interface HandlerOptions extends Omit<InterpreterOptions, "stdin" | "signal"> {
  /** How many requests are served at once. By default, one for each processor, and at most four. */
  workers?: number;
  /** How many milliseconds a request may go without sending anything. By default, a minute. */
  timeout?: number;
  /** How many milliseconds a PSGI application may take to load. By default, two minutes. */
  loadTimeout?: number;
  /** The size in bytes above which a request gets 413. By default, 32 MB. */
  maxBodySize?: number;
  /** Hears why a request has failed. By default, that goes to standard error. */
  onError?(error: unknown): void;
}

export interface Handler extends AsyncDisposable {
  (request: IncomingMessage, response: ServerResponse): Promise<void>;
  fetch(request: Request): Promise<Response>;
  /** Serves the requests that have come, and then runs END blocks and ends the interpreters. */
  close(): Promise<void>;
}

export type Starter = (script: Script, options: HandlerOptions) => Promise<Server>;

const MOST_DEFAULT_WORKERS = 4;

function printError(error: unknown): void {
  const isOfPerl = error instanceof PerlError || error instanceof InterpreterError;
  console.error(isOfPerl ? error.message : `pl2js: ${(error as Error)?.message ?? error}`);
}

/** The interpreters start with `pool.start`, or else with the first request. */
export function newHandler(
  start: Starter,
  script: Script,
  options: HandlerOptions,
): { handler: Handler; pool: Pool } {
  const { timeout = 60_000, maxBodySize = 32 << 20, onError = printError } = options;
  const { workers = Math.min(availableParallelism(), MOST_DEFAULT_WORKERS) } = options;
  checkOptions(options);
  if (!Number.isInteger(workers) || workers < 1)
    throw new RangeError("workers must be a whole number, at least 1");
  if (options.loadTimeout !== undefined) checkNumber("loadTimeout", options.loadTimeout);
  if (maxBodySize !== 0) checkNumber("maxBodySize", maxBodySize);
  const pool = new Pool(workers, () => start(script, { ...options, timeout }), onError);

  /** The client is told nothing of the cause, which may hold secrets. */
  function fail(response: Outgoing, error: unknown): void {
    const isTimeout = error instanceof InterpreterError && error.code === "timeout";
    const failure = isTimeout ? [504, "Gateway Timeout"] : [500, "Internal Server Error"];
    const [status, text] = error instanceof Refusal ? [error.status, error.message] : failure;
    const isReported =
      !(error instanceof Refusal) && (!response.isGone || error instanceof InterpreterError);
    if (response.hasStarted) response.abort(error);
    else response.whole(status as number, ["Content-Type", "text/plain"], `${text}\n`);
    if (isReported) onError(error);
  }

  async function handler(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const outgoing = new NodeResponse(response);
    try {
      const body = readBody(request, maxBodySize);
      await pool.serve(
        incomingFrom(request, body instanceof Promise ? await body : body),
        outgoing,
      );
    } catch (error) {
      fail(outgoing, error);
    }
  }

  function fetch(request: Request): Promise<Response> {
    return new Promise((resolve) => {
      const outgoing = new FetchResponse(request, resolve);
      incomingOf(request, maxBodySize)
        .then((incoming) => pool.serve(incoming, outgoing))
        .catch((error) => fail(outgoing, error));
    });
  }

  const close = (): Promise<void> => pool.close();
  return {
    pool,
    handler: Object.assign(handler, { fetch, close, [ASYNC_DISPOSE]: close }) as Handler,
  };
}
