// Requests and responses of `node:http`, and so of Express.
import type { IncomingMessage, ServerResponse } from "node:http";
import type { TLSSocket } from "node:tls";
import {
  clientHasLeft,
  findHeader,
  hasBody,
  type Incoming,
  type Outgoing,
  Refusal,
  tooLarge,
} from "./exchange.ts";

/** With what Express, and platforms that imitate it, add. */
export type NodeRequest = IncomingMessage & {
  baseUrl?: string;
  originalUrl?: string;
  protocol?: string;
  ip?: string;
  body?: unknown;
  rawBody?: unknown;
};

const EMPTY = /* @__PURE__ */ new Uint8Array();

export function readBody(request: NodeRequest, limit: number): Uint8Array | Promise<Uint8Array> {
  const { "content-length": length = "0", "transfer-encoding": coding } = request.headers;
  if (Number(length) > limit) throw tooLarge(limit);
  if (length === "0" && coding === undefined && request.httpVersionMajor < 2) return EMPTY;
  if (request.readableEnded) {
    const kept = [request.rawBody, request.body].find((each) => ArrayBuffer.isView(each));
    if (kept === undefined)
      throw new Error("Middleware has read the request's body: mount Perl before any body parser");
    if (kept.byteLength > limit) throw tooLarge(limit);
    return kept as Uint8Array;
  }
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on("data", (chunk: Buffer) => {
      if ((size += chunk.length) <= limit) return void chunks.push(chunk);
      chunks.length = 0;
      reject(tooLarge(limit));
    });
    request.on("end", () => resolve(Buffer.concat(chunks)));
    request.on("error", () => reject(new Refusal(400, "The request's body is incomplete")));
  });
}

export function incomingFrom(request: NodeRequest, body: Uint8Array): Incoming {
  const socket = request.socket as Partial<TLSSocket>;
  return {
    method: request.method!,
    target: request.originalUrl ?? request.url!,
    mount: request.baseUrl ?? "",
    protocol: `HTTP/${request.httpVersion}`,
    scheme: request.protocol ?? (socket.encrypted ? "https" : "http"),
    headers: request.rawHeaders,
    server: [socket.localAddress ?? "localhost", socket.localPort ?? 0],
    client: [request.ip ?? socket.remoteAddress ?? "", socket.remotePort ?? 0],
    body,
  };
}

export class NodeResponse implements Outgoing {
  constructor(private readonly response: ServerResponse) {}

  get hasStarted(): boolean {
    return this.response.headersSent;
  }

  get isGone(): boolean {
    return this.response.destroyed;
  }

  whole(status: number, headers: string[], body: string): void {
    const isHead = this.response.req?.method === "HEAD" && body === "";
    if (hasBody(status) && !isHead && findHeader(headers, "content-length") < 0)
      headers.push("Content-Length", String(body.length));
    this.writeHead(status, headers);
    this.response.end(body, "latin1");
  }

  start(status: number, headers: string[]): void {
    this.writeHead(status, headers);
    // Unlike `flushHeaders`, this keeps the bytes of the headers as they are.
    this.response.write("", "latin1");
  }

  write(bytes: string): Promise<void> | void {
    const { response } = this;
    if (this.isGone) throw clientHasLeft();
    if (response.write(bytes, "latin1")) return;
    return new Promise((resolve) => {
      const resume = (): void => {
        response.off("drain", resume).off("close", resume);
        resolve();
      };
      response.on("drain", resume).on("close", resume);
    });
  }

  end(): void {
    this.response.end();
  }

  abort(): void {
    if (!this.response.writableEnded) this.response.destroy();
  }

  private writeHead(status: number, headers: string[]): void {
    const { response } = this;
    // A head that was refused has left its reason phrase behind.
    response.statusMessage = "";
    if (response.getHeaderNames().length === 0) return void response.writeHead(status, headers);
    // Once middleware has set a header, Node would keep only the last of ours that share a name.
    const replaced = headers.filter((name, at) => at % 2 === 0 && !/^set-cookie$/i.test(name));
    for (const name of replaced) response.removeHeader(name);
    for (let at = 0; at < headers.length; at += 2)
      response.appendHeader(headers[at], headers[at + 1]);
    response.writeHead(status);
  }
}
