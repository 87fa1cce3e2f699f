// A database handle.
import {
  fail,
  integer,
  release,
  retain,
  type ScalarRef,
  str,
  truthy,
  type PerlHash,
  type Value,
  warnText,
} from "../../core/index.ts";
import type { Connection, Login, RowCount, Statement } from "../DBI/driver-types.ts";
import { setError } from "../DBI/errors.ts";
import { FLAG, type Handle } from "../DBI/handle.ts";
import { hasNumber, internalBytes } from "../DBI/neat.ts";
import { Registry, settled } from "./callbacks.ts";
import { CODE, CONFIG, OPEN, STRING_MODE } from "./constants.ts";
import { lockProblem } from "./engine/vfs.ts";
import { sqlite, stringAt, withResults, withStrings } from "./engine/wasm.ts";
import { watchCommits } from "./hooks.ts";
import { prepareStatement } from "./statement.ts";
import { encodeText, fromInt64 } from "./values.ts";

/** In milliseconds. */
const DEFAULT_TIMEOUT = 30000;

/** DBD::SQLite's code for its own errors. */
export const MISUSE = "-2";

const STARTS_TRANSACTION = /^(?:\s|--.*(?:\n|$))*(?:BEGIN|SAVEPOINT)/i;

export interface Callback {
  connection: SqliteConnection;
  /** A sub, or the name of a class. */
  target: Value;
  /** The string mode when it was made. */
  mode: number;
}

export const callbacks = new Registry<Callback>();

export function errorText(db: number): string {
  const { message } = lockProblem;
  lockProblem.message = undefined;
  return message ?? stringAt(sqlite.errmsg(db))!;
}

/** Gives the result code, and the setting as it then is. */
export function configure(db: number, option: number, value: number): number[] {
  return withResults(1, (result) => sqlite._wasm_db_config_ip(db, option, value, result));
}

/** Undefined if it fails, and the error is then on `handle`. */
export function openDatabase(
  handle: Handle,
  path: Value,
  flags: number = 0,
  isExtended?: boolean,
): number | undefined {
  const [code, db] = withStrings([internalBytes(path)], (name) =>
    withResults(1, (result) =>
      sqlite.open_v2(name, result, flags || OPEN.READWRITE | OPEN.CREATE, 0),
    ),
  );
  if (code === CODE.OK) return db;
  setError(handle, String(isExtended ? sqlite.extended_errcode(db) : code), errorText(db));
  sqlite.close_v2(db);
  return undefined;
}

function stringModeOf(value: Value): number {
  const text = str(value ?? 0);
  if (!/^\d+$/.test(text) || Number(text) > STRING_MODE.UNICODE_STRICT)
    fail(`Invalid value (${text}) given for sqlite_string_mode`);
  return Number(text);
}

export class SqliteConnection implements Connection {
  mode = STRING_MODE.PV;
  timeout = DEFAULT_TIMEOUT;
  /** The attributes that are on or off, without their `sqlite_`. */
  readonly options: Record<string, boolean> = {
    allow_multiple_statements: false,
    use_immediate_transaction: true,
    see_if_its_a_number: false,
    extended_result_codes: false,
    prefer_numeric_type: false,
  };
  readonly statements = new Set<number>();
  /** The program's commit, rollback and update hooks, by name. */
  readonly hooks = new Map<string, Value>();
  /** Refers to the handle, for virtual tables. */
  variable: ScalarRef | undefined;
  private readonly callbackIds: number[] = [];
  /** Whether the program has started a transaction in SQL, not with `begin_work`. */
  private hasBegunInSql = false;

  constructor(
    public handle: Handle,
    /** 0 once it is closed. */
    public db: number,
  ) {}

  /** Keeps a sub for as long as the database is open, and gives the number by which SQLite knows it. */
  register(target: Value): number {
    retain(target);
    this.callbackIds.push(callbacks.add({ connection: this, target, mode: this.mode }));
    return this.callbackIds.at(-1)!;
  }

  /** Records SQLite's error, if `code` is one. `action` names a call for the message. */
  check(code: number, handle: Handle = this.handle, action?: string): boolean {
    if (settled(code) === CODE.OK) return true;
    const prefix = action === undefined ? "" : `sqlite_${action} failed with error `;
    setError(handle, String(code), prefix + errorText(this.db));
    return false;
  }

  isOpenFor(action: string, handle: Handle = this.handle): boolean {
    if (this.db !== 0 && this.handle.isActive) return true;
    setError(handle, MISUSE, `attempt to ${action} on inactive database handle`);
    return false;
  }

  run(sql: string, handle: Handle = this.handle): boolean {
    return this.check(
      withStrings([sql], (text) => sqlite.exec(this.db, text, 0, 0, 0)),
      handle,
    );
  }

  get isInTransaction(): boolean {
    return sqlite.get_autocommit(this.db) === 0;
  }

  setBegun(hasBegun: boolean): void {
    this.handle.set(FLAG.BegunWork, hasBegun);
    this.handle.set(FLAG.AutoCommit, !hasBegun);
  }

  /** Starts the transaction that `sql` needs while AutoCommit is off, or notes that it starts one itself. */
  beforeStatement(sql: string, handle: Handle): boolean {
    if (this.isInTransaction) return true;
    const commitsEach = this.handle.has(FLAG.AutoCommit);
    if (!STARTS_TRANSACTION.test(sql)) {
      const kind = this.options.use_immediate_transaction ? "IMMEDIATE " : "";
      return commitsEach || this.run(`BEGIN ${kind}TRANSACTION`, handle);
    }
    this.hasBegunInSql ||= commitsEach;
    if (commitsEach) this.setBegun(true);
    return true;
  }

  /** Gives how many rows the statement changed. */
  afterStatement(): number {
    if (this.hasBegunInSql && this.handle.has(FLAG.BegunWork) && !this.isInTransaction)
      this.setBegun(false);
    return sqlite.changes(this.db);
  }

  /** `do`, for SQL with no placeholders. */
  execute(statement: Value): RowCount {
    if (!this.isOpenFor("do")) return undefined;
    const sql = encodeText(statement, this.mode);
    return this.beforeStatement(sql, this.handle) && this.run(sql)
      ? this.afterStatement()
      : undefined;
  }

  prepare(handle: Handle, sql: Value): Statement | undefined {
    if (!this.isOpenFor("prepare", handle)) return undefined;
    return prepareStatement(this, handle, encodeText(sql, this.mode));
  }

  private endTransaction(verb: string): boolean {
    if (this.handle.has(FLAG.BegunWork)) this.setBegun(false);
    return !this.isInTransaction || this.run(`${verb} TRANSACTION`);
  }

  commit(): boolean {
    return (
      this.isOpenFor("commit") &&
      (this.handle.has(FLAG.AutoCommit) || this.endTransaction("COMMIT"))
    );
  }

  rollback(): boolean {
    return this.isOpenFor("rollback") && this.endTransaction("ROLLBACK");
  }

  disconnect(): void {
    if (!this.handle.has(FLAG.AutoCommit)) this.rollback();
    const { db } = this;
    this.db = 0;
    for (const statement of this.statements) sqlite.finalize(statement);
    sqlite.close_v2(db);
    for (const id of this.callbackIds) release(callbacks.remove(id).target);
    settled(CODE.OK);
  }

  private warnOfOldName(key: string): void {
    if (this.handle.has(FLAG.Warn))
      warnText(`"${key}" attribute will be deprecated. Use "sqlite_string_mode" instead.`);
  }

  private optionNamed(key: string): string | undefined {
    const name = /^sqlite_(.*)/.exec(key)?.[1];
    return name !== undefined && Object.hasOwn(this.options, name) ? name : undefined;
  }

  store(key: string, value: Value): boolean {
    const isOn = truthy(value);
    const isOpen = this.db !== 0;
    const option = this.optionNamed(key);
    if (option !== undefined) {
      this.options[option] = isOn;
      if (option === "extended_result_codes" && isOpen)
        sqlite.extended_result_codes(this.db, +isOn);
    } else if (key === "AutoCommit") {
      const commits = isOn && isOpen && !this.handle.has(FLAG.AutoCommit) && this.isInTransaction;
      if (!commits || this.run("COMMIT TRANSACTION")) this.handle.set(FLAG.AutoCommit, isOn);
    } else if (key === "sqlite_string_mode") {
      this.mode = stringModeOf(value);
    } else if (key === "sqlite_unicode" || key === "unicode") {
      if (key === "unicode") this.warnOfOldName(key);
      this.mode = isOn ? STRING_MODE.UNICODE_NAIVE : STRING_MODE.PV;
    } else {
      const isAdvisory =
        key === "ReadOnly" && isOn && isOpen && sqlite.db_readonly(this.db, 0) === 0;
      if (isAdvisory) setError(this.handle, "0", "ReadOnly is set but it's only advisory");
      return false;
    }
    return true;
  }

  attribute(key: string): Value | null {
    const option = this.optionNamed(key);
    if (option !== undefined) return Number(this.options[option]);
    if (key === "sqlite_version") return stringAt(sqlite.libversion());
    if (key === "sqlite_string_mode") return this.mode;
    if (key !== "sqlite_unicode" && key !== "unicode") return null;
    this.warnOfOldName(key);
    return Number(this.mode === STRING_MODE.UNICODE_NAIVE);
  }

  lastInsertId(): Value {
    if (!this.isOpenFor("get last inserted id")) return undefined;
    return fromInt64(sqlite.last_insert_rowid(this.db));
  }
}

function initialMode(attributes: PerlHash | undefined): number {
  const mode = attributes?.get("sqlite_string_mode");
  if (mode !== undefined) return stringModeOf(mode);
  const isUnicode = integer(attributes?.get("sqlite_unicode") ?? attributes?.get("unicode")) !== 0;
  return isUnicode ? STRING_MODE.UNICODE_NAIVE : STRING_MODE.PV;
}

export function connect(handle: Handle, { database, attributes }: Login): Connection | undefined {
  const mode = initialMode(attributes);
  const isExtended = truthy(attributes?.get("sqlite_extended_result_codes"));
  const readOnly = integer(attributes?.get("ReadOnly")) === 0 ? 0 : OPEN.READONLY;
  const flags = integer(attributes?.get("sqlite_open_flags")) | readOnly;
  if (flags & OPEN.READONLY) attributes!.set("ReadOnly", 1);
  const db = openDatabase(handle, database, flags, isExtended);
  if (db === undefined) return undefined;
  const connection = new SqliteConnection(handle, db);
  connection.mode = mode;
  connection.options.extended_result_codes = isExtended;
  sqlite.busy_timeout(db, DEFAULT_TIMEOUT);
  // This build alone refuses strings in double quotes, which existing programs and schemas have.
  for (const option of [CONFIG.DQS_DML, CONFIG.DQS_DDL]) configure(db, option, 1);
  const defensive = attributes?.get("sqlite_defensive");
  if (hasNumber(defensive)) configure(db, CONFIG.DEFENSIVE, integer(defensive));
  watchCommits(connection);
  return connection;
}
