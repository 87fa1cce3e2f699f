// A statement handle.
import {
  fail,
  integer,
  isOverloaded,
  newArray,
  newHash,
  PerlArray,
  type PerlHash,
  Referent,
  release,
  type Scalar,
  str,
  stringify,
  truthy,
  type Value,
} from "../../core/index.ts";
import { octetsOf } from "../../native/octets.ts";
import type { Binding, RowCount, Statement } from "../DBI/driver-types.ts";
import { findHandle, FLAG, type Handle } from "../DBI/handle.ts";
import { neat } from "../DBI/neat.ts";
import { ASYNC, countOf, type PgConnection } from "./connection.ts";
import { fillTemplate, parseTemplate, type Template } from "./placeholders.ts";
import { type Column, fieldsOf, type Result, STATUS } from "./session.ts";
import {
  arrayLiteral,
  OID,
  quoteBytes,
  readerFor,
  sqlTypeOf,
  type Type,
  typeForSqlType,
  TYPES,
} from "./types.ts";

interface Bound {
  bytes: string | undefined;
  /** The type that the program has asked for, which lasts until it asks for another. */
  type: Type | undefined;
  /** What stands in the SQL in place of a value. */
  keyword?: string;
  variable?: Scalar;
}

const KEYWORDS: Record<string, string> = {
  "DBD::Pg::DefaultValue": "DEFAULT",
  "DBI::DefaultValue": "DEFAULT",
  "DBD::Pg::Current": "CURRENT_TIMESTAMP",
};

/** The statements for which the server takes parameters. In the others, values are quoted. */
const TAKES_PARAMETERS = /^\s*(?:SELECT|INSERT|UPDATE|DELETE|MERGE|VALUES|TABLE|WITH)(?![a-z])/i;

const INHERITED =
  /^pg_(?:prepare_now|server_prepare|switch_prepared|placeholder_(?:nocolons|dollaronly))$/;

/** What the server adds to the modifier of a type that has a length. */
const LENGTH_HEADER = 4;

function precisionOf({ type, modifier, size }: Column): Value {
  const precision =
    {
      [OID.bpchar]: modifier,
      [OID.varchar]: modifier,
      [OID.numeric]: (modifier - LENGTH_HEADER) >> 16,
    }[type] ?? size;
  return precision > 0 ? precision : undefined;
}

export class PgStatement implements Statement {
  rows = -1;
  readonly options: Record<string, number> = {
    pg_async: 0,
    pg_async_status: 0,
    pg_direct: 0,
    pg_current_row: 0,
  };
  result: Result | undefined;
  private readonly template: Template;
  private readonly bound: (Bound | undefined)[];
  private readonly takesParameters: boolean;
  private readers: ((bytes: string) => Value)[] | undefined;
  /** Set by a program that has prepared the statement on the server itself. */
  private preparedName = "";

  constructor(
    readonly connection: PgConnection,
    readonly handle: Handle,
    sql: string,
    attributes: PerlHash | undefined,
  ) {
    const { options } = this;
    const { session } = connection;
    if (sql === "") fail("Cannot prepare empty statement");
    for (const [key, value] of Object.entries(connection.options))
      if (INHERITED.test(key)) options[key] = value;
    for (const key of Object.keys(options))
      if (attributes?.exists(key)) this.store(key, attributes.get(key));
    this.template = options.pg_direct
      ? { segments: [sql], places: [], keys: [] }
      : parseTemplate(sql, {
          allowsQuestionMarks: !options.pg_placeholder_dollaronly,
          allowsColons: !options.pg_placeholder_dollaronly && !options.pg_placeholder_nocolons,
          hasEscapes: connection.options.pg_placeholder_escaped !== 0,
          hasStandardStrings: session.facts.settings.standard_conforming_strings === "on",
        });
    this.bound = this.template.keys.map(() => undefined);
    handle.parameterCount = this.bound.length;
    this.takesParameters = TAKES_PARAMETERS.test(sql) && !options.pg_direct;
    if (!this.takesParameters || !options.pg_server_prepare || !options.pg_prepare_now) return;
    session.sendPrepare("", this.numberedSql(), []);
    if (connection.accept(session.result(), handle) === undefined)
      fail(`${str(handle.errstr.get())}\n`);
  }

  private numberedSql(): string {
    return fillTemplate(this.template, (index) => `$${index + 1}`);
  }

  private indexOf(parameter: Value): number {
    const { keys } = this.template;
    const name = str(parameter);
    if (keys.length === 0) fail("Statement has no placeholders to bind");
    if (keys[0].startsWith(":")) {
      if (!name.startsWith(":"))
        fail(`Placeholders must begin with ':' when using the ":foo" style`);
      return keys.includes(name)
        ? keys.indexOf(name)
        : fail(`Cannot bind unknown placeholder '${name}'`);
    }
    if (!/^\$?\d*$/.test(name)) fail('Placeholder should be in the format "$1"\n');
    const number = Number(name.replace("$", ""));
    if (number < 1 || number > keys.length)
      fail(`Cannot bind unknown placeholder ${number} (${neat(parameter)})`);
    return number - 1;
  }

  private typeFor(parameter: Value, { type, attributes }: Binding): Type | undefined {
    const id = integer(attributes?.get("pg_type"));
    if (id !== 0 && type !== 0) fail("Cannot specify both sql_type and pg_type");
    if (id !== 0)
      return TYPES.get(id) ?? fail(`Cannot bind ${str(parameter)} unknown pg_type ${id}`);
    if (type === 0) return undefined;
    return (
      typeForSqlType(type) ?? fail(`Cannot bind param ${str(parameter)}: unknown sql_type ${type}`)
    );
  }

  private bytesOf(value: Value, type: Type | undefined): string | undefined {
    if (value === undefined) return undefined;
    if (value instanceof Referent && !isOverloaded(value) && !findHandle(value))
      return value instanceof PerlArray
        ? arrayLiteral(value, this.connection.encode)
        : fail("Cannot bind a reference\n");
    return type?.id === OID.bytea ? octetsOf(value) : this.connection.encode(value);
  }

  bind(parameter: Value, value: Value, binding: Binding): boolean {
    const index = this.indexOf(parameter);
    const old = this.bound[index];
    const type = this.typeFor(parameter, binding) ?? old?.type;
    const keyword = value instanceof Referent ? KEYWORDS[value.stash?.name ?? ""] : undefined;
    const bytes = keyword === undefined ? this.bytesOf(value, type) : undefined;
    this.bound[index] = {
      bytes,
      type,
      keyword,
      variable: (binding.variable ?? old?.variable)?.own(),
    };
    release(old?.variable);
    return true;
  }

  private send(bound: Bound[]): void {
    const { session } = this.connection;
    const quotes = !this.takesParameters || !this.options.pg_server_prepare || bound.length === 0;
    if (this.preparedName === "" && (quotes || bound.some(({ keyword }) => keyword))) {
      const literals = bound.map(
        ({ bytes, type, keyword }) =>
          keyword ?? (bytes === undefined ? "NULL" : quoteBytes(bytes, type)),
      );
      // After a minus sign, another would start a comment.
      return session.send(
        fillTemplate(this.template, (index) => literals[index].replace(/^-/, " -")),
      );
    }
    const parameters = bound.map(({ bytes, type }) => ({
      bytes,
      type: type?.id ?? 0,
      isBinary: type?.id === OID.bytea,
    }));
    session.sendWithParameters(this.numberedSql(), parameters, this.preparedName);
  }

  execute(): RowCount {
    const { connection, handle } = this;
    if (!connection.isOpen)
      return connection.refuse("Cannot call execute on a disconnected database handle", handle);
    if (connection.copy !== undefined) fail("Must call pg_endcopy before issuing more commands");
    const bound = this.bound.filter((each) => each !== undefined);
    if (bound.length < this.bound.length)
      return connection.refuse("execute called with an unbound placeholder", handle);
    for (const each of bound)
      if (each.variable) each.bytes = this.bytesOf(each.variable.get(), each.type);
    this.result = undefined;
    handle.isActive = false;
    return connection.perform(() => this.send(bound), this.options.pg_async, this);
  }

  receive(result: Result): void {
    this.result = result;
    this.readers = undefined;
    this.rows = countOf(result) ?? this.rows;
    this.options.pg_current_row = this.options.pg_async_status = 0;
    if (result.status !== STATUS.rows) return;
    this.handle.fieldCount = result.columns.length;
    this.handle.isActive = true;
  }

  fetch(): Value[] | undefined {
    const { connection, handle, result, options } = this;
    if (!handle.isActive || result === undefined)
      return connection.refuse("no statement executing", handle, STATUS.warning);
    if (options.pg_current_row >= result.rows.length) {
      options.pg_current_row = 0;
      handle.isActive = false;
      return undefined;
    }
    const readers = (this.readers ??= result.columns.map(({ type }) =>
      readerFor(type, {
        text: connection.decode,
        expandsArrays: connection.options.pg_expand_array !== 0,
        keepsBooleanLetters: connection.options.pg_bool_tf !== 0,
        chopsBlanks: handle.has(FLAG.ChopBlanks),
      }),
    ));
    const fields = fieldsOf(result.rows[options.pg_current_row++]);
    const row = fields.map((bytes, index) =>
      bytes === undefined ? undefined : readers[index](bytes),
    );
    // A variable from `bind_param_inout` gets the column of its own number.
    this.bound.forEach(
      (each, index) => index < row.length && each?.variable?.set(stringify(row[index])),
    );
    return row;
  }

  finish(): boolean {
    if (this.options.pg_async_status !== 0)
      this.connection.settleOldQuery(ASYNC.OLDQUERY_WAIT, this.handle);
    this.handle.isActive = false;
    return true;
  }

  destroy(): void {
    if (this.connection.session.wire.isUsable) this.finish();
    for (const each of this.bound) release(each?.variable);
  }

  store(key: string, value: Value): boolean {
    if (key === "pg_prepare_name") this.preparedName = str(value);
    else if (!Object.hasOwn(this.options, key)) return false;
    else this.options[key] = /async|switch/.test(key) ? integer(value) : Number(truthy(value));
    return true;
  }

  /** One value of the catalog's row for the table column that a result column comes from. */
  lookUp({ table, place }: Column, expression: string): string | undefined {
    if (table === 0 || place <= 0 || !this.connection.isOpen) return undefined;
    const { rows } = this.connection.session.run(
      `SELECT ${expression} FROM pg_catalog.pg_attribute a JOIN pg_catalog.pg_class c ON c.oid = attrelid
      JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace WHERE attrelid = ${table} AND attnum = ${place}`,
    );
    return rows.length === 0 ? undefined : fieldsOf(rows[0])[0];
  }

  private resultAttribute(key: string, { columns, tag }: Result): Value | null {
    const ofColumns = (ask: (column: Column) => Value): Value => newArray(columns.map(ask));
    switch (key) {
      case "NAME":
        return ofColumns(({ name }) => this.connection.decode(name));
      case "TYPE":
        return ofColumns(({ type }) => sqlTypeOf(type));
      case "PRECISION":
        return ofColumns(precisionOf);
      case "SCALE":
        return ofColumns(({ type, modifier }) =>
          type === OID.numeric && modifier >= 0 ? (modifier - LENGTH_HEADER) & 0xffff : undefined,
        );
      case "NULLABLE":
        return ofColumns((column) => integer(this.lookUp(column, "(NOT attnotnull)::int") ?? 2));
      case "pg_size":
        return ofColumns(({ size }) => size);
      case "pg_type":
        return ofColumns(({ type }) => TYPES.get(type)?.name ?? "unknown");
      case "pg_oid_status":
        return Number(/^INSERT (\d+)/.exec(tag)?.[1] ?? 0);
      case "pg_cmd_status":
        return tag;
    }
    return null;
  }

  attribute(key: string): Value | null {
    const { template, bound } = this;
    const ofParameters = (ask: (bound: Bound | undefined) => Value): Value =>
      newHash(template.keys.flatMap((name, index) => [name, ask(bound[index])]));
    if (Object.hasOwn(this.options, key)) return this.options[key];
    switch (key) {
      case "ParamValues":
        return ofParameters((each) => each?.bytes);
      case "ParamTypes":
        return ofParameters((each) => {
          const id = each?.type?.id ?? OID.unknown;
          return each && newHash(sqlTypeOf(id) === 0 ? ["pg_type", id] : ["TYPE", sqlTypeOf(id)]);
        });
      case "pg_bound":
        return ofParameters((each) => Number(each !== undefined));
      case "pg_numbound":
        return bound.filter((each) => each !== undefined).length;
      case "pg_segments":
        return newArray(
          template.segments.filter((text, at) => text !== "" || at < template.places.length),
        );
      case "pg_prepare_name":
        return this.preparedName || undefined;
    }
    return this.result === undefined ? null : this.resultAttribute(key, this.result);
  }
}
