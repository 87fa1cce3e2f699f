// PostgreSQL's protocol once logged in: the part of libpq that DBD::Pg uses. All strings are of bytes.
import { ConnectionLost, type Wire } from "../DBI/network/wire.ts";
import type { Facts } from "./client.ts";
import type { Settings } from "./settings.ts";

/** libpq's numbers, which become `$h->err`. */
export const STATUS = { empty: 0, done: 1, rows: 2, copyOut: 3, copyIn: 4, warning: 6, error: 7 };

/** An error or a notice, by the letters of its fields: `M` is the message, `C` the SQLSTATE. */
export type Report = Record<string, string | undefined>;

export interface Column {
  name: string;
  table: number;
  place: number;
  type: number;
  size: number;
  modifier: number;
}

export class Result {
  status = STATUS.empty;
  columns: Column[] = [];
  /** As they came, for `fieldsOf`. */
  rows: string[] = [];
  /** Such as `INSERT 0 1`. */
  tag = "";
  report: Report = {};
  isBinaryCopy = false;
}

export interface Parameter {
  /** 0 leaves it to the server. */
  type: number;
  bytes: string | undefined;
  isBinary: boolean;
}

const LOST =
  "server closed the connection unexpectedly\n\tThis probably means the server terminated abnormally\n\tbefore or while processing the request.";

/** How much COPY data is gathered before it is sent. */
const COPY_BATCH = 1 << 16;

const int16 = (number: number): string => String.fromCharCode((number >> 8) & 0xff, number & 0xff);
const int32 = (number: number): string => int16(number >> 16) + int16(number);
const listOf = (items: string[]): string => int16(items.length) + items.join("");

/** Text ends at its first NUL, as it does in C. */
const terminated = (text: string): string => `${text.split("\0", 1)[0]}\0`;

function message(type: string, ...parts: string[]): string {
  const body = parts.join("");
  return type + int32(body.length + 4) + body;
}

function int16At(bytes: string, at: number): number {
  return ((bytes.charCodeAt(at) << 24) >> 16) | bytes.charCodeAt(at + 1);
}

function int32At(bytes: string, at: number): number {
  return (int16At(bytes, at) << 16) | (int16At(bytes, at + 2) & 0xffff);
}

export function fieldsOf(row: string): (string | undefined)[] {
  const fields: (string | undefined)[] = [];
  for (let at = 2; at < row.length;) {
    const length = int32At(row, at);
    at += 4;
    fields.push(length < 0 ? undefined : row.slice(at, (at += length)));
  }
  return fields;
}

function columnsOf(body: string): Column[] {
  return [...body.slice(2).matchAll(/([^\0]*)\0(.{18})/gs)].map(([, name, rest]) => ({
    name,
    table: int32At(rest, 0) >>> 0,
    place: int16At(rest, 4),
    type: int32At(rest, 6) >>> 0,
    size: int16At(rest, 10),
    modifier: int32At(rest, 12),
  }));
}

function reportOf(body: string): Report {
  return Object.fromEntries(body.split("\0").map((field) => [field[0], field.slice(1)]));
}

export class Session {
  /** `I` outside a transaction, `T` in one, `E` in one that has failed. */
  transaction = "I";
  /** The last query, in which an error may have a position. */
  sql = "";
  readonly notifications: [channel: string, processId: number, payload: string][] = [];
  /** The caller reports these once the reply is complete, since that may run Perl code. */
  readonly notices: Report[] = [];
  /** What the reply has said so far. Undefined once the server is ready for another query. */
  private reply: Result | undefined;
  private hasFinishedResult = false;
  private isExtended = false;
  /** Why the server is about to close the connection. */
  private lastWords: Report | undefined;

  constructor(
    readonly wire: Wire,
    readonly facts: Facts,
    readonly settings: Settings,
    readonly cancel: () => boolean,
  ) {}

  get isBusy(): boolean {
    return this.reply !== undefined;
  }

  private begin(sql: string, isExtended: boolean, messages: string): void {
    // A signal handler has died while the last query ran.
    if (this.isBusy) this.abandon();
    this.sql = sql;
    this.isExtended = isExtended;
    this.reply = new Result();
    this.hasFinishedResult = false;
    this.wire.write(messages);
  }

  /** Reads a reply to its end, whatever it is. */
  abandon(): Result {
    for (;;) {
      const result = this.result();
      if (!this.isBusy) return result;
      if (result.status === STATUS.copyIn) return this.endCopy("COPY terminated by new PQexec");
      while (this.copyLine() !== undefined);
    }
  }

  /** Any number of statements, with no parameters. */
  send(sql: string): void {
    this.begin(sql, false, message("Q", terminated(sql)));
  }

  sendPrepare(name: string, sql: string, types: number[]): void {
    const parse = message("P", terminated(name), terminated(sql), listOf(types.map(int32)));
    this.begin(sql, true, parse + message("S"));
  }

  /** With a `name`, runs the statement that was prepared under it. */
  sendWithParameters(sql: string, parameters: Parameter[], name: string = ""): void {
    const values = parameters.map(({ bytes, isBinary }) => {
      const sent = isBinary ? bytes : bytes?.split("\0", 1)[0];
      return sent === undefined ? int32(-1) : int32(sent.length) + sent;
    });
    const formats = parameters.map(({ isBinary }) => int16(Number(isBinary)));
    const types = parameters.map(({ type }) => int32(type));
    const messages = [
      name === "" ? message("P", "\0", terminated(sql), listOf(types)) : "",
      message("B", "\0", terminated(name), listOf(formats), listOf(values), listOf([])),
      message("D", "P\0"),
      message("E", "\0", int32(0)),
      message("S"),
    ];
    this.begin(sql, true, messages.join(""));
  }

  /** Of several statements, the last gives the result. */
  private current(): Result {
    if (this.hasFinishedResult) this.reply = new Result();
    this.hasFinishedResult = false;
    return this.reply!;
  }

  private finishResult(fields: Partial<Result>): void {
    Object.assign(this.current(), fields);
    this.hasFinishedResult = true;
  }

  /** Handles one message, and gives its type and body. */
  private step(): [type: string, body: string] {
    const whole = this.wire.take(int32At(this.wire.peek(5), 1) + 1);
    const [type, body] = [whole[0], whole.slice(5)];
    if (type === "N") this.notices.push(reportOf(body));
    else if (type === "S") this.facts.settings[body.split("\0")[0]] = body.split("\0")[1];
    else if (type === "A") {
      const [channel, payload] = body.slice(4).split("\0");
      this.notifications.push([channel, int32At(body, 0), payload]);
    } else if (type === "E" && /^(?:FATAL|PANIC)$/.test(reportOf(body).V!))
      this.lastWords = reportOf(body);
    else if (this.reply !== undefined) this.addToReply(type, body);
    return [type, body];
  }

  private addToReply(type: string, body: string): void {
    if (type === "D") this.reply!.rows.push(body);
    else if (type === "T")
      Object.assign(this.current(), { status: STATUS.rows, columns: columnsOf(body) });
    else if (type === "1") this.current().status = STATUS.done;
    else if (type === "I") this.finishResult({ status: STATUS.empty });
    else if (type === "E")
      this.finishResult({ status: STATUS.error, report: reportOf(body), rows: [] });
    else if (type === "Z") this.transaction = body;
    else if (type === "C") {
      const status = this.current().status === STATUS.rows ? STATUS.rows : STATUS.done;
      this.finishResult({ status, tag: body.slice(0, -1) });
    } else if (type === "G" || type === "H") {
      const status = type === "G" ? STATUS.copyIn : STATUS.copyOut;
      Object.assign(this.current(), { status, isBinaryCopy: body[0] !== "\0" });
    }
  }

  private lost(error: unknown, wasOpen: boolean): Result {
    if (!(error instanceof ConnectionLost)) throw error;
    const { lastWords } = this;
    this.reply = this.lastWords = undefined;
    const text = wasOpen ? LOST : "no connection to the server";
    const report = { C: "08000", ...lastWords, trailer: text };
    return Object.assign(new Result(), { status: STATUS.error, report });
  }

  /** Waits until the reply is complete, or a COPY has started. */
  result(): Result {
    const wasOpen = this.wire.isUsable;
    try {
      while (this.reply !== undefined) {
        const { reply } = this;
        if (reply.status === STATUS.copyIn || reply.status === STATUS.copyOut) return reply;
        if (this.step()[0] !== "Z") continue;
        this.reply = undefined;
        return reply;
      }
      return new Result();
    } catch (error) {
      return this.lost(error, wasOpen);
    }
  }

  run(sql: string): Result {
    this.send(sql);
    return this.result();
  }

  /** The type of the next message, if all of it has arrived. */
  private nextType(): string | undefined {
    const { wire } = this;
    const header = wire.available >= 5 ? wire.peek(5) : undefined;
    return header && wire.available > int32At(header, 1) ? header[0] : undefined;
  }

  /** Handles what has arrived. Gives whether `result` or `copyLine` would return at once. */
  poll(): boolean {
    try {
      this.wire.poll();
    } catch (error) {
      if (error instanceof ConnectionLost) return true;
      throw error;
    }
    for (let type; (type = this.nextType()) !== undefined; this.step())
      if (this.isBusy && "ZGHdc".includes(type)) return true;
    return !this.isBusy;
  }

  /** The next row of a COPY TO. After the last, `result` says how it ended. */
  copyLine(): string | undefined {
    try {
      while (this.reply?.status === STATUS.copyOut) {
        const [type, body] = this.step();
        if (type === "d") return body;
      }
    } catch (error) {
      if (!(error instanceof ConnectionLost)) throw error;
      this.reply!.status = STATUS.error;
    }
    return undefined;
  }

  /** A lost connection shows at the end of the COPY. */
  copyData(bytes: string): void {
    this.wire.write(message("d", bytes));
    if (this.wire.unsent > COPY_BATCH) this.flush();
  }

  flush(): void {
    try {
      this.wire.flush();
    } catch (error) {
      if (!(error instanceof ConnectionLost)) throw error;
    }
  }

  /** With a reason, the COPY FROM fails. */
  endCopy(reason?: string): Result {
    this.wire.write(reason === undefined ? message("c") : message("f", terminated(reason)));
    // The server has ignored the first Sync, which came during the COPY.
    if (this.isExtended) this.wire.write(message("S"));
    if (this.reply?.status === STATUS.copyIn) this.reply.status = STATUS.done;
    return this.result();
  }

  close(): void {
    this.wire.close(message("X"));
  }
}
