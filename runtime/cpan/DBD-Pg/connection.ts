// A database handle.
import {
  decodeUtf8,
  encodeUtf8,
  fail,
  integer,
  type PerlHash,
  str,
  Text,
  truthy,
  type Value,
  warn,
  warnText,
} from "../../core/index.ts";
import { octetsOf } from "../../native/octets.ts";
import type { Connection, Login, RowCount, Statement } from "../DBI/driver-types.ts";
import { replaceError } from "../DBI/errors.ts";
import { FLAG, type Handle } from "../DBI/handle.ts";
import { internalBytes } from "../DBI/neat.ts";
import { DEFAULT_PORT, logIn } from "./login.ts";
import { formatReport, VERBOSITY } from "./reports.ts";
import { Result, type Session, STATUS } from "./session.ts";
import { ConnectError, settingsFor } from "./settings.ts";
import { PgStatement } from "./statement.ts";
import { quoteBytes } from "./types.ts";

/** The bits of `pg_async`. */
export const ASYNC = { ASYNC: 1, OLDQUERY_CANCEL: 2, OLDQUERY_WAIT: 4 };

const SUCCESS = "00000";
const CONNECTION_BAD = 1;

/** The version of libpq whose behaviour this has. */
const LIBRARY_VERSION = 150000;

const CONSTANT_ATTRIBUTES: Record<string, number> = {
  pg_INV_READ: 0x40000,
  pg_INV_WRITE: 0x20000,
  pg_protocol: 3,
  pg_lib_version: LIBRARY_VERSION,
  pg_default_port: DEFAULT_PORT,
};

const SETTING_ATTRIBUTES: Record<string, string> = {
  pg_db: "dbname",
  pg_user: "user",
  pg_pass: "password",
  pg_host: "host",
  pg_port: "port",
  pg_options: "options",
};

/** Undefined if the command's tag has no count. */
export function countOf({ status, rows, tag }: Result): RowCount {
  if (status === STATUS.rows) return rows.length;
  const count = /^(?:INSERT \d+|UPDATE|DELETE|MERGE|SELECT|MOVE) (\d+)/.exec(tag)?.[1];
  return count === undefined ? undefined : Number(count);
}

export class PgConnection implements Connection {
  /** The attributes that are plain numbers. A statement starts with a copy. */
  readonly options: Record<string, number> = {
    pg_bool_tf: 0,
    pg_expand_array: 1,
    pg_prepare_now: 0,
    pg_server_prepare: 1,
    pg_switch_prepared: 2,
    pg_placeholder_escaped: 1,
    pg_placeholder_nocolons: 0,
    pg_placeholder_dollaronly: 0,
    pg_errorlevel: VERBOSITY.usual,
    pg_enable_utf8: -1,
  };
  isOpen = true;
  sqlState = "25P01";
  lastResult = new Result();
  /** The start of a COPY that is under way. */
  copy: Result | undefined;
  /** 1 while an asynchronous query runs, and -1 once it is cancelled. */
  asyncStatus = 0;
  asyncStatement: PgStatement | undefined;
  /** The statement of the last `do` that had parameters, for ShowErrorStatement. */
  lastDone: PgStatement | undefined;
  private isReadOnly = false;
  /** Whether strings are characters, in UTF-8 on the wire. */
  private usesCharacters = false;

  constructor(
    public handle: Handle,
    readonly session: Session,
  ) {}

  detectEncoding(): void {
    const { pg_enable_utf8: wanted } = this.options;
    this.usesCharacters =
      wanted < 0 ? this.session.facts.settings.client_encoding === "UTF8" : wanted > 0;
  }

  readonly encode = (value: Value): string =>
    this.usesCharacters ? encodeUtf8(str(value)) : octetsOf(value);

  readonly decode = (bytes: string): Value => {
    const chars = this.usesCharacters ? decodeUtf8(bytes) : undefined;
    return chars === undefined ? bytes : new Text(chars);
  };

  get commitsEach(): boolean {
    return this.handle.has(FLAG.AutoCommit);
  }

  refuse(message: string, handle: Handle = this.handle, status: number = STATUS.error): undefined {
    replaceError(handle, status, this.decode(message.replace(/\n$/, "")), this.sqlState);
    return undefined;
  }

  /** Prints the notices that came with a result, and records its error. Undefined if it is one. */
  accept(result: Result, handle: Handle = this.handle): Result | undefined {
    const { session, options } = this;
    this.lastResult = result;
    this.sqlState = result.report.C ?? SUCCESS;
    this.copy =
      result.status === STATUS.copyIn || result.status === STATUS.copyOut ? result : undefined;
    const message = formatReport(result.report, options.pg_errorlevel, session.sql);
    for (const notice of session.notices.splice(0))
      if (this.handle.has(FLAG.Warn) && this.handle.has(FLAG.PrintWarn))
        warn([formatReport(notice, options.pg_errorlevel)]);
    const isFailure = result.status === STATUS.error || result.status === STATUS.empty;
    return isFailure ? this.refuse(message, handle, result.status) : result;
  }

  run(sql: string, handle: Handle = this.handle): Result | undefined {
    return this.accept(this.session.run(sql), handle);
  }

  get state(): Value {
    return this.sqlState !== SUCCESS && this.sqlState;
  }

  begin(handle: Handle = this.handle): boolean {
    if (this.session.isBusy) this.session.abandon();
    if (this.session.transaction !== "I") return true;
    return this.run(this.isReadOnly ? "begin read only" : "begin", handle) !== undefined;
  }

  /** Deals with an asynchronous query that is still running, as the new one's `pg_async` says. */
  settleOldQuery(flags: number, handle: Handle): boolean {
    const { session } = this;
    if (this.asyncStatus === 0) return true;
    if (flags & ASYNC.OLDQUERY_CANCEL) {
      const cancels = !session.poll() && session.cancel();
      session.abandon();
      if (cancels && session.transaction !== "I") session.run("rollback");
    } else if (!(flags & ASYNC.OLDQUERY_WAIT) && this.asyncStatus > 0) {
      return this.refuse("Cannot execute until previous async query has finished", handle) ?? false;
    }
    this.asyncStatus = 0;
    if (this.asyncStatement !== undefined) this.asyncStatement.options.pg_async_status = 0;
    return !session.isBusy || this.accept(session.abandon(), handle) !== undefined;
  }

  /** Sends a query, in a transaction unless AutoCommit is on, and waits unless `flags` say not to. */
  perform(send: () => void, flags: number, statement?: PgStatement): RowCount {
    const handle = statement?.handle ?? this.handle;
    if (!this.settleOldQuery(flags, handle) || !(this.commitsEach || this.begin(handle)))
      return undefined;
    send();
    if (!(flags & ASYNC.ASYNC)) return this.collect(handle, statement);
    this.session.flush();
    this.asyncStatus = 1;
    this.asyncStatement = statement;
    if (statement !== undefined) statement.options.pg_async_status = 1;
    return 0;
  }

  collect(handle: Handle, statement: PgStatement | undefined): RowCount {
    const result = this.accept(this.session.result(), handle);
    if (result === undefined) return undefined;
    statement?.receive(result);
    // The SQL itself has ended what `begin_work` started.
    if (this.session.transaction === "I" && this.copy === undefined) this.endWork();
    return this.copy === undefined ? (countOf(result) ?? 0) : -1;
  }

  /** `do`, for SQL with no parameters. */
  execute(sql: string, flags: number): RowCount {
    if (!this.isOpen) return this.refuse("Database handle has been disconnected");
    if (this.copy?.status === STATUS.copyIn)
      fail("Must call pg_putcopyend before issuing more commands");
    if (this.copy) fail("Must call pg_getcopydata until no more rows before issuing more commands");
    return this.perform(() => this.session.send(sql), flags);
  }

  prepare(handle: Handle, sql: Value, attributes: PerlHash | undefined): Statement {
    return new PgStatement(this, handle, this.encode(sql), attributes);
  }

  private endWork(): void {
    if (!this.handle.has(FLAG.BegunWork)) return;
    this.handle.set(FLAG.AutoCommit, true);
    this.handle.set(FLAG.BegunWork, false);
  }

  private endTransaction(command: string): boolean {
    const { session } = this;
    if (!this.isOpen || this.commitsEach) return false;
    if (session.transaction === "I" && !session.isBusy) return true;
    if (this.run(command) === undefined) return false;
    this.endWork();
    return true;
  }

  commit(): boolean {
    return this.endTransaction("commit");
  }

  rollback(): boolean {
    return !this.session.wire.isInherited && this.endTransaction("rollback");
  }

  /** Rolls back first, so that its locks are gone when this returns. */
  disconnect(): void {
    if (this.session.wire.isUsable && !this.session.isBusy) this.rollback();
    this.isOpen = false;
    this.session.close();
  }

  store(key: string, value: Value): boolean {
    const isOn = truthy(value);
    if (key === "ReadOnly") {
      if (this.commitsEach) warnText("Setting ReadOnly in AutoCommit mode has no effect");
      this.isReadOnly = isOn;
    } else if (key === "AutoCommit") {
      if (isOn) this.commit();
      this.handle.set(FLAG.AutoCommit, isOn);
    } else if (key === "pg_errorlevel") {
      this.options[key] = Object.values(VERBOSITY).includes(integer(value))
        ? integer(value)
        : VERBOSITY.usual;
    } else if (key === "pg_enable_utf8") {
      this.options[key] = integer(value);
      if (Math.abs(integer(value)) <= 1) this.detectEncoding();
      else warnText("The pg_enable_utf8 setting can only be set to 0, 1, or -1");
    } else if (Object.hasOwn(this.options, key)) {
      this.options[key] = key === "pg_switch_prepared" ? integer(value) : Number(isOn);
    } else {
      return false;
    }
    return true;
  }

  attribute(key: string): Value | null {
    const { facts, settings } = this.session;
    for (const table of [this.options, CONSTANT_ATTRIBUTES])
      if (Object.hasOwn(table, key)) return table[key];
    if (Object.hasOwn(SETTING_ATTRIBUTES, key)) return settings[SETTING_ATTRIBUTES[key]] ?? "";
    switch (key) {
      case "pg_pid":
        return facts.processId;
      case "pg_socket":
        return refuseSocket();
      case "pg_utf8_flag":
        return Number(this.usesCharacters);
      case "pg_async_status":
        return this.asyncStatus;
      case "pg_standard_conforming_strings":
        return facts.settings.standard_conforming_strings;
      case "pg_server_version": {
        const [major, minor = 0, patch = 0] = /^[\d.]+/
          .exec(facts.settings.server_version)![0]
          .split(".")
          .map(Number);
        return major * 10000 + (major < 10 ? minor * 100 + patch : minor);
      }
      case "ParamValues":
        return this.lastDone?.attribute(key);
    }
    return null;
  }
}

export function refuseSocket(): never {
  return fail(
    "The socket of a DBD::Pg connection is not available in pl2js: call pg_notifies or pg_ready in a loop",
  );
}

export function connect(
  handle: Handle,
  { database, user, password }: Login,
): Connection | undefined {
  try {
    const settings = settingsFor(
      internalBytes(database),
      internalBytes(user),
      internalBytes(password),
    );
    const session = logIn(settings);
    // The library always asks for UTF-8, where libpq takes the database's own encoding.
    const encoding = settings.client_encoding ?? session.facts.settings.server_encoding ?? "UTF8";
    const result =
      encoding === "UTF8"
        ? undefined
        : session.run(`SET client_encoding = ${quoteBytes(encoding, undefined)}`);
    if (result?.status === STATUS.error) {
      session.close();
      throw new ConnectError(formatReport(result.report, VERBOSITY.terse).trimEnd());
    }
    const connection = new PgConnection(handle, session);
    connection.detectEncoding();
    return connection;
  } catch (error) {
    if (!(error instanceof ConnectError)) throw error;
    replaceError(handle, CONNECTION_BAD, error.message, "08006");
    return undefined;
  }
}
