// One request and its response, whichever server they belong to.

export interface Incoming {
  method: string;
  /** The path and the query, as the client wrote them. Like the headers, it has a byte to a character. */
  target: string;
  /** The start of the path, at which the application is mounted. */
  mount: string;
  protocol: string;
  scheme: string;
  /** Names and values, in turn. */
  headers: readonly string[];
  server: [name: string, port: number];
  client: [address: string, port: number];
  body: Uint8Array;
}

/** A response. Headers are names and values in turn, and strings have a byte to a character. */
export interface Outgoing {
  /** Whether `start` or `whole` has been called. */
  readonly hasStarted: boolean;
  /** Whether the client has left. */
  readonly isGone: boolean;
  whole(status: number, headers: string[], body: string): void;
  start(status: number, headers: string[]): void;
  /** Gives a promise if the client has yet to take what it has been sent. Throws once it has left. */
  write(bytes: string): Promise<void> | void;
  end(): void;
  /** Breaks off a response that has not ended, so that the client does not take it for complete. */
  abort(error: unknown): void;
}

/** A request that is refused before Perl sees it. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function tooLarge(limit: number): Refusal {
  return new Refusal(413, `The request's body is larger than ${limit} bytes`);
}

export function clientHasLeft(): Error {
  return new Error("The client has closed the connection");
}

export function hasBody(status: number): boolean {
  return status >= 200 && status !== 204 && status !== 205 && status !== 304;
}

/** The index of a header's name, which is given in lower case; -1 if it is absent. */
export function findHeader(headers: readonly string[], name: string): number {
  for (let at = 0; at < headers.length; at += 2)
    if (headers[at].length === name.length && headers[at].toLowerCase() === name) return at;
  return -1;
}
