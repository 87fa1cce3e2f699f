// A statement handle.
import {
  decodeUtf8,
  integer,
  looksLikeNumber,
  newArray,
  newHash,
  numeric,
  release,
  retain,
  Text,
  type Value,
} from "../../core/index.ts";
import { SQL } from "../DBI/constants.ts";
import type { Binding, RowCount, Statement } from "../DBI/driver-types.ts";
import { FLAG, type Handle } from "../DBI/handle.ts";
import { neat } from "../DBI/neat.ts";
import { type MysqlConnection, OWN_ERROR, refuse } from "./connection.ts";
import { fillTemplate, type Parameter, parseTemplate, type Template } from "./placeholders.ts";
import { type Column, fieldsOf, type Outcome, type Result } from "./session.ts";
import { isNumericType, isReadAsNumber, typeWithId } from "./types.ts";

const COLUMN_FLAG = {
  notNull: 1,
  primary: 2,
  anyKey: 14,
  blob: 16,
  zeroFilled: 64,
  increments: 512,
};
const BINARY_CHARACTER_SET = 63;

function hasFlag(flag: number): (column: Column) => Value {
  return ({ flags }) => (flags & flag) !== 0;
}

const COLUMN_ATTRIBUTES: Record<string, (column: Column, longest: () => number) => Value> = {
  NAME: ({ name }) => name,
  NULLABLE: ({ flags }) => (flags & COLUMN_FLAG.notNull) === 0,
  PRECISION: ({ length }, longest) => Math.max(length, longest()),
  SCALE: ({ decimals }) => decimals,
  TYPE: ({ type }) => typeWithId(type).sqlType,
  mysql_type: ({ type }) => type,
  mysql_type_name: ({ type }) => typeWithId(type).name,
  mysql_is_num: ({ type }) => Number(typeWithId(type).isNumber),
  mysql_table: ({ table }) => table,
  mysql_length: ({ length }) => length | 0,
  mysql_max_length: (_, longest) => longest(),
  mysql_is_key: hasFlag(COLUMN_FLAG.anyKey),
  mysql_is_pri_key: hasFlag(COLUMN_FLAG.primary),
  mysql_is_blob: hasFlag(COLUMN_FLAG.blob),
  mysql_is_auto_increment: hasFlag(COLUMN_FLAG.increments),
};

/** What DBI has worked out from the columns of an earlier result. */
const CACHED = /^(?:NUM_OF_FIELDS$|NAME_)/;

export class MysqlStatement implements Statement {
  rows = 0;
  result: Result | undefined;
  /** The place of the next row. */
  position = 0;
  /** The results after this one. */
  private later: Outcome[] = [];
  private readonly template: Template;
  private readonly parameters: (Parameter | undefined)[] = [];

  constructor(
    private readonly connection: MysqlConnection,
    private readonly handle: Handle,
    sql: string,
  ) {
    // DBD::mysql's own command, which gives a table's columns and no rows.
    const query = sql.replace(/^(?:listfields|LISTFIELDS) \s*(\S+).*/s, "SELECT * FROM $1 LIMIT 0");
    this.template = parseTemplate(query, connection.switches.bind_comment_placeholders);
    handle.parameterCount = this.template.areCounts.length;
  }

  bind(parameter: Value, value: Value, { type, variable }: Binding): boolean {
    const { handle } = this;
    const index = integer(parameter) - 1;
    if (index < 0 || index >= handle.parameterCount)
      return refuse(handle, OWN_ERROR.badParameter, "Illegal parameter number") ?? false;
    if (variable)
      return refuse(handle, OWN_ERROR.notImplemented, "Output parameters not implemented") ?? false;
    const isChecked = isNumericType(type) && type !== SQL.BIGINT && type !== SQL.TINYINT;
    if (isChecked && value !== undefined && !looksLikeNumber(value))
      refuse(
        handle,
        OWN_ERROR.badParameter,
        `Binding non-numeric field ${index + 1}, value ${neat(value)} as a numeric!`,
      );
    const old = this.parameters[index];
    retain(value);
    this.parameters[index] = { value, type: type || (old?.type ?? 0) };
    release(old?.value);
    return true;
  }

  execute(): RowCount {
    const { connection, template, parameters } = this;
    const guesses = connection.switches.bind_type_guessing;
    this.later = connection.perform((session) =>
      session.query(fillTemplate(template, parameters, guesses, session)),
    );
    return this.nextResult() ? this.rows : undefined;
  }

  /** False if there is none, or if it is an error. */
  nextResult(): boolean {
    const { handle } = this;
    const outcome = this.later.shift();
    if (outcome === undefined) return false;
    const hadColumns = this.result?.columns !== undefined;
    const result = (this.result = this.connection.accept(outcome, handle));
    this.position = 0;
    this.rows = result?.changes ?? -1;
    handle.isActive = result?.columns !== undefined || this.later.length > 0;
    if (result?.columns !== undefined || hadColumns)
      handle.fieldCount = result?.columns?.length ?? 0;
    if (hadColumns)
      for (const key of handle.inner.keys())
        if (CACHED.test(key as string)) handle.inner.delete(key);
    return result !== undefined;
  }

  private valueOf(bytes: string, { type, flags, characterSet }: Column): Value {
    if (isReadAsNumber(type) && !(flags & COLUMN_FLAG.zeroFilled)) return numeric(bytes);
    if (characterSet === BINARY_CHARACTER_SET) return bytes;
    const kept = this.handle.has(FLAG.ChopBlanks) ? bytes.replace(/(?<! ) +$/, "") : bytes;
    const chars = this.connection.decodesText ? decodeUtf8(kept) : undefined;
    // Text that is all ASCII gets no UTF-8 flag.
    return chars === undefined || chars.length === kept.length ? kept : new Text(chars);
  }

  fetch(): Value[] | undefined {
    const { handle, result } = this;
    if (result?.columns === undefined)
      return refuse(handle, OWN_ERROR.outOfSequence, "fetch() without execute()");
    if (this.position >= result.rows.length) {
      if (this.later.length === 0) handle.isActive = false;
      return undefined;
    }
    const { columns } = result;
    return fieldsOf(result.rows[this.position++]).map((bytes, index) =>
      bytes === undefined ? undefined : this.valueOf(bytes, columns[index]),
    );
  }

  finish(): boolean {
    const failure = this.later.at(-1);
    this.later = [];
    this.position = Infinity;
    this.handle.isActive = false;
    return failure === undefined || this.connection.accept(failure, this.handle) !== undefined;
  }

  destroy(): void {
    for (const parameter of this.parameters) release(parameter?.value);
  }

  attribute(key: string): Value | null {
    const { handle, result } = this;
    if (key === "mysql_insertid") return result?.insertId ?? 0;
    if (key === "mysql_warning_count") return result?.warnings ?? 0;
    if (key === "ParamValues")
      return newHash(
        this.template.areCounts.flatMap((_, index) => [index, this.parameters[index]?.value]),
      );
    if (!Object.hasOwn(COLUMN_ATTRIBUTES, key)) return null;
    if (result?.columns === undefined)
      return refuse(handle, OWN_ERROR.notActive, "statement contains no result");
    const longest = (index: number) => (): number =>
      result.rows.reduce((most, row) => Math.max(most, fieldsOf(row)[index]?.length ?? 0), 0);
    return newArray(
      result.columns.map((column, index) => COLUMN_ATTRIBUTES[key](column, longest(index))),
    );
  }
}
