// MySQL's types, as DBI describes them.
import { newArray, newHash, type Value } from "../../core/index.ts";
import { words } from "../../native/constant-lists.ts";
import { SQL } from "../DBI/constants.ts";

export interface Type {
  name: string;
  sqlType: number;
  size: number;
  /** The protocol's number for it. */
  id: number;
  isNumber: boolean;
}

type Row = [name: string, sqlType: number, size: number, id: number];

const NUMBERS: Row[] = [
  ["decimal", SQL.DECIMAL, 15, 0],
  ["tinyint", SQL.TINYINT, 3, 1],
  ["smallint", SQL.SMALLINT, 5, 2],
  ["integer", SQL.INTEGER, 10, 3],
  ["float", SQL.REAL, 7, 4],
  ["double", SQL.DOUBLE, 15, 5],
  ["double", SQL.FLOAT, 15, 5],
  ["bigint", SQL.BIGINT, 19, 8],
  ["mediumint", SQL.INTEGER, 8, 9],
  ["decimal", SQL.NUMERIC, 15, 0],
];

const OTHERS: Row[] = [
  ["varchar", SQL.VARCHAR, 255, 253],
  ["timestamp", SQL.TIMESTAMP, 14, 7],
  ["date", SQL.DATE, 10, 10],
  ["time", SQL.TIME, 6, 11],
  ["datetime", SQL.TIMESTAMP, 21, 12],
  ["year", SQL.SMALLINT, 4, 13],
  ["enum", SQL.VARCHAR, 255, 247],
  ["set", SQL.VARCHAR, 255, 248],
  ["blob", SQL.LONGVARBINARY, 65535, 252],
  ["tinyblob", SQL.VARBINARY, 255, 249],
  ["mediumblob", SQL.LONGVARBINARY, 16777215, 250],
  ["longblob", SQL.LONGVARBINARY, 2147483647, 251],
  ["char", SQL.CHAR, 255, 254],
  ["text", SQL.LONGVARCHAR, 65535, 252],
  ["mediumtext", SQL.LONGVARCHAR, 16777215, 250],
  ["bit", SQL.BIT, 1, 1],
];

const TYPES: Type[] = [...NUMBERS, ...OTHERS].map(([name, sqlType, size, id], index) => ({
  name,
  sqlType,
  size,
  id,
  isNumber: index < NUMBERS.length,
}));

const NEW_DECIMAL = 246;

/** DBD::mysql calls a type that it does not list a varchar. */
export function typeWithId(id: number): Type {
  return TYPES.find((type) => type.id === (id === NEW_DECIMAL ? 0 : id)) ?? TYPES[NUMBERS.length];
}

export function isNumericType(sqlType: number): boolean {
  return NUMBERS.some((row) => row[1] === sqlType);
}

/** Whether values of a type become Perl's numbers: the integers, the floats and years. */
export function isReadAsNumber(id: number): boolean {
  return [1, 2, 3, 4, 5, 8, 9, 13].includes(id);
}

const INFO_COLUMNS = words(`TYPE_NAME DATA_TYPE COLUMN_SIZE LITERAL_PREFIX LITERAL_SUFFIX
  CREATE_PARAMS NULLABLE CASE_SENSITIVE SEARCHABLE UNSIGNED_ATTRIBUTE FIXED_PREC_SCALE
  AUTO_UNIQUE_VALUE LOCAL_TYPE_NAME MINIMUM_SCALE MAXIMUM_SCALE NUM_PREC_RADIX SQL_DATATYPE
  SQL_DATETIME_SUB INTERVAL_PRECISION mysql_native_type mysql_is_num`);

function describe({ name, sqlType, size, id, isNumber }: Type): Value {
  const quote = isNumericType(sqlType) || sqlType === SQL.BIT ? undefined : "'";
  const known: Record<string, Value> = {
    TYPE_NAME: name,
    LOCAL_TYPE_NAME: name,
    DATA_TYPE: sqlType,
    SQL_DATATYPE: sqlType,
    COLUMN_SIZE: size,
    LITERAL_PREFIX: quote,
    LITERAL_SUFFIX: quote,
    CREATE_PARAMS: { decimal: "precision,scale", varchar: "max length", char: "max length" }[name],
    NULLABLE: Number(name !== "timestamp"),
    SEARCHABLE: 3,
    UNSIGNED_ATTRIBUTE: Number(name.endsWith("unsigned")),
    MAXIMUM_SCALE: { decimal: 6, float: 2, double: 4 }[name] ?? 0,
    NUM_PREC_RADIX: isNumber ? 10 : undefined,
    mysql_native_type: id,
    mysql_is_num: Number(isNumber),
  };
  return newArray(INFO_COLUMNS.map((column) => (column in known ? known[column] : 0)));
}

/** `type_info_all` */
export function describeTypes(): Value {
  const integers = TYPES.filter(({ name }) => name.includes("int"));
  const unsigned = integers.map((type) => ({ ...type, name: `${type.name} unsigned` }));
  const places = newHash(INFO_COLUMNS.flatMap((column, index) => [column, index]));
  return newArray([places, ...[...TYPES, ...unsigned].map(describe)]);
}
