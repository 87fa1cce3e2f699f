// `Request` and `Response`, for platforms that take a fetch handler.
import { clientHasLeft, hasBody, type Incoming, type Outgoing, tooLarge } from "./exchange.ts";

/** How many bytes may wait for the client before Perl has to. */
const BUFFERED = 1 << 16;

export async function incomingOf(request: Request, limit: number): Promise<Incoming> {
  if (Number(request.headers.get("content-length")) > limit) throw tooLarge(limit);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request.body ?? []) {
    if ((size += chunk.length) > limit) throw tooLarge(limit);
    chunks.push(chunk);
  }
  const { protocol, host, hostname, port, pathname, search } = new URL(request.url);
  const headers = [...request.headers].flat();
  return {
    method: request.method,
    target: pathname + search,
    mount: "",
    protocol: "HTTP/1.1",
    scheme: protocol.slice(0, -1),
    headers: request.headers.has("host") ? headers : [...headers, "host", host],
    server: [hostname, Number(port || (protocol === "https:" ? 443 : 80))],
    client: ["", 0],
    body: Buffer.concat(chunks),
  };
}

export class FetchResponse implements Outgoing {
  hasStarted = false;
  private isCancelled = false;
  private stream: ReadableStreamDefaultController<Uint8Array> | undefined;
  private resume: (() => void) | undefined;

  constructor(
    private readonly request: Request,
    private readonly respond: (response: Response) => void,
  ) {}

  get isGone(): boolean {
    return this.isCancelled || this.request.signal.aborted;
  }

  whole(status: number, headers: string[], body: string): void {
    this.send(status, headers, () => Buffer.from(body, "latin1"));
  }

  start(status: number, headers: string[]): void {
    const source = {
      start: (stream: ReadableStreamDefaultController) => void (this.stream = stream),
      pull: () => this.resume?.(),
      cancel: () => {
        this.isCancelled = true;
        this.stream = undefined;
        this.resume?.();
      },
    };
    const strategy = new ByteLengthQueuingStrategy({ highWaterMark: BUFFERED });
    this.send(status, headers, () => new ReadableStream(source, strategy));
  }

  write(bytes: string): Promise<void> | void {
    if (this.isGone) throw clientHasLeft();
    this.stream?.enqueue(Buffer.from(bytes, "latin1"));
    if (this.stream !== undefined && this.stream.desiredSize! <= 0)
      return new Promise((resolve) => (this.resume = resolve));
  }

  end(): void {
    this.stream?.close();
    this.stream = undefined;
  }

  abort(error: unknown): void {
    this.stream?.error(error);
    this.stream = undefined;
  }

  private send(status: number, list: string[], body: () => Uint8Array | ReadableStream): void {
    const headers = new Headers();
    for (let at = 0; at < list.length; at += 2) headers.append(list[at], list[at + 1]);
    const isEmpty = !hasBody(status) || this.request.method === "HEAD";
    this.respond(new Response(isEmpty ? null : body(), { status, headers }));
    this.hasStarted = true;
  }
}
