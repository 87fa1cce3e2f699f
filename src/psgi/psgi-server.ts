// One interpreter with a PSGI application in it. perl/PL2JS/PSGI.pm is the other half.
import { dirname } from "node:path";
import { Connection } from "../interpreter/connection.ts";
import { packageRoot } from "../interpreter/options.ts";
import type { Script } from "../interpreter/protocol.ts";
import { streamsFrom } from "../interpreter/streams.ts";
import type { AsyncPerlPackage, AsyncPerlSub } from "../interpreter/types.ts";
import { ADAPTER } from "./adapter.ts";
import type { HandlerOptions } from "./handler.ts";
import type { Server } from "./pool.ts";
import { Reply } from "./reply.ts";
import { variablesOf } from "./variables.ts";

const LOAD_TIMEOUT = 120_000;

/** A string would reach Perl as characters. */
function asBytes(text: string): string | Uint8Array {
  return /[^\0-\x7f]/.test(text) ? Buffer.from(text, "latin1") : text;
}

export async function startPsgi(script: Script, options: HandlerOptions): Promise<Server> {
  const streams = streamsFrom(undefined, options.stdout, options.stderr);
  // Loading may take far longer than a request should.
  const connection = Connection.open(
    { ...options, timeout: options.loadTimeout ?? LOAD_TIMEOUT },
    streams,
    dirname(script.path),
  );
  let reply: Reply | undefined;

  function send(part: string, first: string, ...rest: string[]): Promise<void> | void {
    if (reply === undefined) throw new Error("The request has ended");
    connection.extendDeadline();
    if (part === "write") return reply.write(first);
    if (part === "start") reply.start(first, rest);
    else if (part === "whole") reply.whole(first, rest[0], rest.slice(1));
    else reply.end();
  }

  async function load(): Promise<AsyncPerlSub> {
    const loaded = script.isLoadable
      ? connection.service("loadPerl", script.path)
      : connection.service("use", `${packageRoot()}/${ADAPTER}`);
    const adapter = (await loaded) as AsyncPerlPackage;
    return script.isLoadable
      ? adapter.load_bundled(send)
      : adapter.load(Buffer.from(script.path), send);
  }

  connection.leaves.add(send);
  const { list: handle } = await load().catch((error) => {
    void connection.close();
    throw error;
  });
  connection.timeout = options.timeout;
  return {
    connection,
    async serve(request, response): Promise<void> {
      const current = (reply = new Reply(response));
      const args = [
        request.body.length === 0 ? "" : request.body,
        "psgi.url_scheme",
        request.scheme,
      ];
      for (const [name, value] of variablesOf(request)) args.push(name, asBytes(value));
      try {
        const [status, body, ...headers] = await handle(...args);
        if (status !== undefined) current.whole(status, body, headers);
      } finally {
        reply = undefined;
      }
    },
  };
}
