// MySQL's protocol once logged in: the part of its client library that DBD::mysql uses. All strings are of bytes.
import { fromBigInt, type Numeric } from "../../core/index.ts";
import { readWholeFile } from "../../os/read-file.ts";
import { ConnectionLost, type Wire } from "../DBI/network/wire.ts";
import type { Facts } from "./client.ts";

export class ServerError extends Error {
  constructor(
    readonly number: number,
    message: string,
    readonly state: string = "HY000",
  ) {
    super(message);
  }
}

export interface Column {
  table: string;
  name: string;
  characterSet: number;
  length: number;
  type: number;
  flags: number;
  decimals: number;
}

export class Result {
  /** Undefined for a statement that selects nothing. */
  columns: Column[] | undefined = undefined;
  /** As they came, for `fieldsOf`. */
  rows: string[] = [];
  changes = 0;
  insertId: Numeric = 0;
  warnings = 0;
  info = "";
}

export type Outcome = Result | ServerError;

export const SERVER_GONE = 2006;
export const SERVER_LOST = 2013;

const COMMAND = { quit: "\x01", query: "\x03", statistics: "\x09", ping: "\x0e" };
const MARK = { ok: "\0", null: "\xfb", file: "\xfb", end: "\xfe", error: "\xff" };
const STATUS = { hasMoreResults: 0x8, noBackslashEscapes: 0x200 };
/** A packet of this length is continued in the next. */
const LONGEST_PACKET = 0xffffff;
const FILE_PIECE = 0x10000;
/** A column's description ends with this many bytes of numbers. */
const COLUMN_NUMBERS = 12;

const ESCAPES: Record<string, string> = { "\0": "0", "\n": "n", "\r": "r", "\x1a": "Z" };

class Reader {
  constructor(
    private readonly bytes: string,
    private at: number = 0,
  ) {}

  get isAtEnd(): boolean {
    return this.at >= this.bytes.length;
  }

  integer(size: number): number {
    let number = 0;
    for (let index = size - 1; index >= 0; index--)
      number = number * 256 + this.bytes.charCodeAt(this.at + index);
    this.at += size;
    return number;
  }

  /** An integer whose first byte says how long it is. */
  count(): Numeric {
    const first = this.integer(1);
    if (first < 0xfb) return first;
    if (first < 0xfe) return this.integer(first - 0xfa);
    return fromBigInt(BigInt(this.integer(4)) + (BigInt(this.integer(4)) << 32n));
  }

  string(): string | undefined {
    if (this.bytes[this.at] === MARK.null) return void this.at++;
    const length = Number(this.count());
    return this.bytes.slice(this.at, (this.at += length));
  }
}

export function fieldsOf(row: string): (string | undefined)[] {
  const fields = [];
  for (const reader = new Reader(row); !reader.isAtEnd;) fields.push(reader.string());
  return fields;
}

/** MariaDB may put more between the names and the numbers. */
function columnOf(packet: string): Column {
  const names = new Reader(packet);
  const [, , table, , name] = Array.from({ length: 5 }, () => names.string()!);
  const numbers = new Reader(packet, packet.length - COLUMN_NUMBERS);
  const [characterSet, length, type, flags, decimals] = [2, 4, 1, 2, 1].map((size) =>
    numbers.integer(size),
  );
  return { table, name, characterSet, length, type, flags, decimals };
}

function errorOf(packet: string): ServerError {
  const [, state, message] = /^(?:#(.{5}))?(.*)/s.exec(packet.slice(3))!;
  return new ServerError(new Reader(packet, 1).integer(2), message, state);
}

export class Session {
  private status = 0;
  private sequence = 0;
  /** Set from a command until its reply has been read, which a signal handler that dies may prevent. */
  private isBusy = false;

  constructor(
    readonly wire: Wire,
    readonly facts: Facts,
    readonly description: string,
    private readonly sendsFiles: boolean,
  ) {}

  escape(bytes: string): string {
    if (this.status & STATUS.noBackslashEscapes) return bytes.replaceAll("'", "''");
    return bytes.replace(/[\0\n\r\x1a\\'"]/g, (byte) => `\\${ESCAPES[byte] ?? byte}`);
  }

  private write(payload: string): void {
    for (let at = 0; at <= payload.length; at += LONGEST_PACKET) {
      const part = payload.slice(at, at + LONGEST_PACKET);
      const header = [part.length, part.length >> 8, part.length >> 16, this.sequence++];
      this.wire.write(String.fromCharCode(...header.map((byte) => byte & 0xff)) + part);
    }
  }

  /** Throws the server's error, if that is what comes. */
  private read(): string {
    let payload = "";
    for (let length = LONGEST_PACKET; length === LONGEST_PACKET;) {
      const header = new Reader(this.wire.peek(4));
      length = header.integer(3);
      this.sequence = header.integer(1) + 1;
      payload += this.wire.take(length + 4).slice(4);
    }
    if (payload[0] === MARK.error) throw errorOf(payload);
    return payload;
  }

  /** The packets up to the next end mark. */
  private readList(result: Result): string[] {
    const packets: string[] = [];
    let packet = this.read();
    for (; packet[0] !== MARK.end || packet.length >= 9; packet = this.read()) packets.push(packet);
    const reader = new Reader(packet, 1);
    result.warnings = reader.integer(2);
    this.status = reader.integer(2);
    return packets;
  }

  /** For LOAD DATA LOCAL. The server names the file, so it gets one only if the program has allowed that. */
  private sendFile(path: string): Result {
    const contents = this.sendsFiles ? readWholeFile(path) : undefined;
    for (let at = 0; at < (contents?.length ?? 0); at += FILE_PIECE)
      this.write(contents!.slice(at, at + FILE_PIECE));
    this.write("");
    const result = this.readResult();
    if (contents === undefined) throw new ServerError(2, `File '${path}' not found (Errcode: 2)`);
    return result;
  }

  private readResult(): Result {
    const packet = this.read();
    if (packet[0] === MARK.file) return this.sendFile(packet.slice(1));
    const result = new Result();
    if (packet[0] !== MARK.ok) {
      result.columns = this.readList(result).map(columnOf);
      result.rows = this.readList(result);
      result.changes = result.rows.length;
      return result;
    }
    const reader = new Reader(packet, 1);
    result.changes = Number(reader.count());
    result.insertId = reader.count();
    this.status = reader.integer(2);
    result.warnings = reader.integer(2);
    if (!reader.isAtEnd) result.info = reader.string() ?? "";
    return result;
  }

  /** A command's results, of which only the last can be an error. */
  private command(payload: string, readOne: () => Result = () => this.readResult()): Outcome[] {
    const outcomes: Outcome[] = [];
    // The rest of an interrupted reply cannot be told from the next.
    if (this.isBusy) this.wire.close("");
    const wasOpen = this.wire.isUsable;
    this.sequence = 0;
    this.isBusy = true;
    this.write(payload);
    try {
      do outcomes.push(readOne());
      while (this.status & STATUS.hasMoreResults);
    } catch (error) {
      if (error instanceof ServerError) outcomes.push(error);
      else if (!(error instanceof ConnectionLost)) throw error;
      else if (wasOpen)
        outcomes.push(new ServerError(SERVER_LOST, "Lost connection to server during query"));
      else outcomes.push(new ServerError(SERVER_GONE, "Server has gone away"));
    }
    this.status &= ~STATUS.hasMoreResults;
    this.isBusy = false;
    return outcomes;
  }

  query(sql: string): Outcome[] {
    return this.command(COMMAND.query + sql);
  }

  ping(): Outcome[] {
    return this.command(COMMAND.ping);
  }

  statistics(): string | undefined {
    const [outcome] = this.command(COMMAND.statistics, () =>
      Object.assign(new Result(), { info: this.read() }),
    );
    return outcome instanceof Result ? outcome.info : undefined;
  }

  close(): void {
    this.wire.close(`\x01\0\0\0${COMMAND.quit}`);
  }
}
