// One thread that runs a CGI script, with a new runtime for each request.
import { dirname } from "node:path";
import { toBytes } from "../../runtime/host/node/builtins.ts";
import { Connection, environmentBytes } from "../interpreter/connection.ts";
import { InterpreterError } from "../interpreter/errors.ts";
import type { Script } from "../interpreter/protocol.ts";
import { streamsFrom } from "../interpreter/streams.ts";
import type { InterpreterOptions } from "../interpreter/types.ts";
import { findHeader, type Incoming, type Outgoing } from "./exchange.ts";
import type { Server } from "./pool.ts";
import { Reply } from "./reply.ts";
import { pathsOf, variablesOf } from "./variables.ts";

const LONGEST_HEAD = 1 << 16;

/** What a script prints: headers, an empty line, and the body. */
class ScriptOutput {
  /** Perl sees only that a write has failed. */
  failure: unknown;
  private head: string | undefined = "";

  constructor(private readonly reply: Reply) {}

  write(bytes: string): Promise<void> | void {
    if (this.failure !== undefined) throw this.failure;
    if (this.head === undefined) return this.reply.write(bytes);
    const text = (this.head += bytes);
    const gap = /(?:^|\r?\n)\r?\n/.exec(text);
    try {
      if (gap === null && text.length > LONGEST_HEAD)
        throw new Error("The script's headers do not end");
      if (gap === null) return;
      this.start(text.slice(0, gap.index));
    } catch (error) {
      throw (this.failure = error);
    }
    this.head = undefined;
    return this.reply.write(text.slice(gap.index + gap[0].length));
  }

  end(status: number): void {
    if (this.failure !== undefined) throw this.failure;
    if (this.head !== undefined)
      throw new Error(`The script ended, with status ${status}, before its headers did`);
    if (status !== 0) throw new Error(`The script ended with status ${status}, after its headers`);
    this.reply.end();
  }

  private start(head: string): void {
    const lines = head.replace(/^HTTP\/\S+ /, "Status: ").split(/\r?\n(?![ \t])/);
    const headers = lines.flatMap((line) => {
      const [, name, value] = /^([^\s:]+):[ \t]*([^]*)$/.exec(line) ?? [];
      if (name === undefined)
        throw new Error(`The script printed a bad header: ${line.slice(0, 80)}`);
      return [name, value.replace(/\r?\n[ \t]+/g, " ")];
    });
    const at = findHeader(headers, "status");
    const implied = findHeader(headers, "location") < 0 ? "200" : "302";
    this.reply.start(at < 0 ? implied : headers.splice(at, 2)[1].split(" ")[0], headers);
  }
}

function environmentFor(
  request: Incoming,
  script: Script,
  base: [string, string][],
): [string, string][] {
  const [scriptName, path] = pathsOf(request);
  const variables = new Map<string, string>()
    .set("SCRIPT_NAME", scriptName)
    .set("PATH_INFO", path)
    .set("GATEWAY_INTERFACE", "CGI/1.1")
    .set("SERVER_SOFTWARE", "pl2js")
    .set("SCRIPT_FILENAME", toBytes(script.path));
  const others = variablesOf(request);
  for (let at = 0; at < others.length; at += 2) variables.set(others[at], others[at + 1]);
  if (request.scheme === "https") variables.set("HTTPS", "on");
  return [...base, ...variables];
}

export async function startCgi(script: Script, options: InterpreterOptions): Promise<Server> {
  const others = streamsFrom(undefined, undefined, options.stderr);
  const base = environmentBytes(options.env ?? process.env);
  let input: Uint8Array | null = null;
  let output: ScriptOutput | undefined;
  const connection: Connection = Connection.open(options, {
    supplies: [true, true, others.supplies[2]],
    read(): Uint8Array | null {
      const bytes = input;
      input = null;
      return bytes;
    },
    write(descriptor, bytes): Promise<void> | void {
      if (descriptor !== 1) return others.write(descriptor, bytes);
      const written = output!.write(bytes);
      connection.extendDeadline();
      return written;
    },
  });
  await connection.service("prepare", script.path);

  /** `exec` and `POSIX::_exit` end the thread, but the request has been served all the same. */
  function statusAfter(error: unknown): number {
    if (error instanceof InterpreterError && error.code === "exit") return error.status!;
    throw error;
  }

  async function serve(request: Incoming, response: Outgoing): Promise<void> {
    const current = (output = new ScriptOutput(new Reply(response)));
    input = request.body;
    const environment = environmentFor(request, script, base);
    const status = connection.service("run", script, [], environment, dirname(script.path));
    current.end((await status.catch(statusAfter)) as number);
  }

  return {
    connection,
    capacity: 1,
    serve: ([job]) => serve(job.request, job.response).then(job.resolve, job.reject),
  };
}
