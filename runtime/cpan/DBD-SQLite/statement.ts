// A statement handle.
import {
  integer,
  listOfLength,
  looksLikeNumber,
  newArray,
  newHash,
  release,
  retain,
  str,
  Text,
  type Value,
  warnText,
} from "../../core/index.ts";
import { octetsOf } from "../../native/octets.ts";
import { SQL } from "../DBI/constants.ts";
import type { Binding, RowCount, Statement } from "../DBI/driver-types.ts";
import { setError } from "../DBI/errors.ts";
import { FLAG, type Handle } from "../DBI/handle.ts";
import { internalBytes } from "../DBI/neat.ts";
import { isFailing } from "./callbacks.ts";
import { MISUSE, type SqliteConnection } from "./connection.ts";
import { CODE, TYPE } from "./constants.ts";
import { sqlite, stringAt, withResults, withStrings } from "./engine/wasm.ts";
import { bindText, columnValue, decodeText, giveBytes, numberIn, storageType } from "./values.ts";

/** DBI's number for each of SQLite's types. */
const SQL_TYPES = [0, SQL.INTEGER, SQL.DOUBLE, SQL.VARCHAR, SQL.BLOB, SQL.UNKNOWN_TYPE];

/** What NULLABLE has for a column that comes from no table. */
const UNKNOWN = 2;

function withoutTrailingBlanks(value: Value): Value {
  const chars = str(value).replace(/(?<! ) +$/, "");
  return value instanceof Text ? new Text(chars) : chars;
}

export class SqliteStatement implements Statement {
  rows = -1;
  private readonly values: Value[] = [];
  /** SQLite's types. That of a parameter lasts until another is given. */
  private readonly parameterTypes: number[] = [];
  private columnTypes: (number | undefined)[] = [];
  /** What the last step gave. It is always a row ahead of the program. */
  private status = CODE.OK;

  constructor(
    private readonly connection: SqliteConnection,
    private readonly handle: Handle,
    /** 0 for SQL that is only space and comments. */
    readonly pointer: number,
    private readonly sql: string,
    /** The SQL after the first statement. */
    private readonly rest: string | undefined,
  ) {}

  private check(code: number): boolean {
    return this.connection.check(code, this.handle);
  }

  private refuse(message: string): false {
    setError(this.handle, MISUSE, message);
    return false;
  }

  bind(parameter: Value, value: Value, { type, variable }: Binding): boolean {
    if (variable !== undefined) return this.refuse("InOut bind params not implemented");
    const isNumbered = typeof parameter === "number" || looksLikeNumber(parameter);
    if (!isNumbered && !this.connection.isOpenFor("bind", this.handle)) return false;
    const number = isNumbered
      ? integer(parameter)
      : withStrings([internalBytes(parameter)], (name) =>
          sqlite.bind_parameter_index(this.pointer, name),
        );
    if (number === 0 && !isNumbered)
      return this.refuse(`Unknown named parameter: ${str(parameter)}`);
    if (number < 1) return true;
    retain(value);
    release(this.values[number - 1]);
    this.values[number - 1] = value;
    if (type !== 0) this.parameterTypes[number - 1] = storageType(type);
    return true;
  }

  bindColumn(index: number, { type }: Binding): void {
    this.columnTypes[index] = type === 0 ? undefined : storageType(type);
  }

  /** A value with no type is text, unless `sqlite_see_if_its_a_number` is on. */
  private sendParameter(index: number): number {
    const { pointer, connection } = this;
    const value = this.values[index];
    const type = this.parameterTypes[index] ?? TYPE.NULL;
    if (value === undefined) return sqlite.bind_null(pointer, index + 1);
    if (type === TYPE.BLOB) return giveBytes(sqlite.bind_blob, pointer, index + 1, octetsOf(value));
    const isNumeric = type === TYPE.INTEGER || type === TYPE.FLOAT;
    if (isNumeric || (type === TYPE.NULL && connection.options.see_if_its_a_number)) {
      const text = str(value);
      const number = numberIn(text, type);
      if (typeof number === "bigint") return sqlite.bind_int64(pointer, index + 1, number);
      if (typeof number === "number") return sqlite.bind_double(pointer, index + 1, number);
      if (isNumeric && connection.handle.has(FLAG.PrintWarn))
        warnText(
          `datatype mismatch: bind param (${index}) ${text} as ${type === TYPE.INTEGER ? "integer" : "float"}`,
        );
    }
    return bindText(pointer, index + 1, value, connection.mode);
  }

  /** After a callback has died, the statement is reset before the `die` goes on. */
  private step(): number {
    this.status = sqlite.step(this.pointer);
    if (isFailing()) {
      this.handle.isActive = false;
      this.check(sqlite.reset(this.pointer));
    }
    return this.status;
  }

  execute(): RowCount {
    const { connection, handle, pointer } = this;
    if (!connection.isOpenFor("execute", handle)) return undefined;
    if (pointer === 0) return 0;
    if (handle.isActive && !this.check(sqlite.reset(pointer))) return undefined;
    for (let index = 0; index < handle.parameterCount; index++)
      if (!this.check(this.sendParameter(index))) return undefined;
    if (!connection.beforeStatement(this.sql, handle)) return undefined;
    this.rows = 0;
    const hasColumns = handle.fieldCount > 0;
    while (this.step() === CODE.ROW && !hasColumns);
    if (this.status !== CODE.ROW && this.status !== CODE.DONE) {
      this.check(this.status);
      sqlite.reset(pointer);
      return undefined;
    }
    if (!hasColumns) {
      sqlite.reset(pointer);
      return (this.rows = connection.afterStatement());
    }
    handle.isActive = true;
    if (connection.handle.has(FLAG.AutoCommit) && connection.isInTransaction)
      connection.setBegun(true);
    return 0;
  }

  fetch(): Value[] | undefined {
    const { connection, handle, pointer } = this;
    if (!connection.isOpenFor("fetch", handle) || !handle.isActive) return undefined;
    if (this.status !== CODE.ROW) {
      if (this.status !== CODE.DONE) this.check(this.status);
      this.finish();
      return undefined;
    }
    this.rows++;
    const row = listOfLength<Value>(handle.fieldCount);
    const chops = handle.has(FLAG.ChopBlanks);
    for (let index = 0; index < row.length; index++) {
      const type = this.columnTypes[index] ?? sqlite.column_type(pointer, index);
      const value = columnValue(pointer, index, type, connection.mode);
      row[index] = chops && type === TYPE.TEXT ? withoutTrailingBlanks(value) : value;
    }
    this.step();
    return row;
  }

  finish(): boolean {
    if (!this.handle.isActive) return true;
    this.handle.isActive = false;
    this.columnTypes = [];
    return this.connection.db === 0 || this.check(sqlite.reset(this.pointer));
  }

  destroy(): void {
    for (const value of this.values) release(value);
    if (this.connection.db !== 0 && this.connection.statements.delete(this.pointer))
      this.check(sqlite.finalize(this.pointer));
  }

  private isNullable(index: number): number {
    const { pointer, connection } = this;
    const names = [sqlite.column_database_name, sqlite.column_table_name, sqlite.column_name].map(
      (ask) => ask(pointer, index),
    );
    const [code, isRequired] = withResults(1, (result) =>
      sqlite.table_column_metadata(connection.db, ...names, 0, 0, result, 0, 0),
    );
    return names[1] !== 0 && this.check(code) ? Number(!isRequired) : UNKNOWN;
  }

  private parameterValues(): Value {
    const pairs = Array.from({ length: this.handle.parameterCount }, (_, index) => [
      stringAt(sqlite.bind_parameter_name(this.pointer, index + 1)) ?? index + 1,
      this.values[index],
    ]);
    return newHash(pairs.flat());
  }

  attribute(key: string): Value | null {
    const { connection, handle, pointer } = this;
    if (!connection.isOpenFor("fetch", handle)) return null;
    const ofColumns = (ask: (index: number) => Value): Value =>
      newArray(Array.from({ length: handle.fieldCount }, (_, index) => ask(index)));
    switch (key) {
      case "sqlite_unprepared_statements":
        return this.rest;
      case "NAME":
        return ofColumns((index) =>
          decodeText(stringAt(sqlite.column_name(pointer, index)) ?? "", connection.mode),
        );
      case "TYPE":
        return ofColumns((index) =>
          connection.options.prefer_numeric_type
            ? SQL_TYPES[sqlite.column_type(pointer, index)]
            : (stringAt(sqlite.column_decltype(pointer, index)) ?? "VARCHAR"),
        );
      case "NULLABLE":
        return ofColumns((index) => this.isNullable(index));
      case "PRECISION":
      case "SCALE":
        return newArray();
      case "NUM_OF_FIELDS":
        return handle.fieldCount;
      case "NUM_OF_PARAMS":
        return handle.parameterCount;
      case "ParamValues":
        return this.parameterValues();
    }
    return null;
  }
}

export function prepareStatement(
  connection: SqliteConnection,
  handle: Handle,
  sql: string,
): Statement | undefined {
  const [code, pointer, length] = withStrings([sql], (text) => {
    const [code, pointer, end] = withResults(2, (...results) =>
      sqlite.prepare_v2(connection.db, text, -1, ...results),
    );
    return [code, pointer, end - text];
  });
  if (pointer !== 0) connection.statements.add(pointer);
  if (!connection.check(code, handle)) return undefined;
  handle.parameterCount = sqlite.bind_parameter_count(pointer);
  handle.fieldCount = sqlite.column_count(pointer);
  const rest = connection.options.allow_multiple_statements ? sql.slice(length) : undefined;
  return new SqliteStatement(connection, handle, pointer, sql, rest);
}
