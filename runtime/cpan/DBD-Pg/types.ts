// PostgreSQL's types: their numbers, and how their values are read and quoted.
import {
  fail,
  stringOfBytes,
  newArray,
  numeric,
  PerlArray,
  Referent,
  type Value,
} from "../../core/index.ts";
import { words } from "../../native/constant-lists.ts";
import { SQL } from "../DBI/constants.ts";

/** From the `pg_type` catalog: each type's number, and that of its array. */
const CATALOG = `
  bool=16/1000 bytea=17/1001 char=18/1002 name=19/1003 int8=20/1016 int2=21/1005
  int2vector=22/1006 int4=23/1007 regproc=24/1008 text=25/1009 oid=26/1028 tid=27/1010
  xid=28/1011 cid=29/1012 oidvector=30/1013 pg_ddl_command=32 pg_type=71/210 pg_attribute=75/270
  pg_proc=81/272 pg_class=83/273 json=114/199 xml=142/143 pg_node_tree=194 table_am_handler=269
  index_am_handler=325 point=600/1017 lseg=601/1018 path=602/1019 box=603/1020 polygon=604/1027
  line=628/629 cidr=650/651 float4=700/1021 float8=701/1022 unknown=705 circle=718/719
  macaddr8=774/775 money=790/791 macaddr=829/1040 inet=869/1041 aclitem=1033/1034
  bpchar=1042/1014 varchar=1043/1015 date=1082/1182 time=1083/1183 timestamp=1114/1115
  timestamptz=1184/1185 interval=1186/1187 timetz=1266/1270 bit=1560/1561 varbit=1562/1563
  numeric=1700/1231 refcursor=1790/2201 regprocedure=2202/2207 regoper=2203/2208
  regoperator=2204/2209 regclass=2205/2210 regtype=2206/2211 record=2249/2287 cstring=2275/1263
  any=2276 anyarray=2277 void=2278 trigger=2279 language_handler=2280 internal=2281
  anyelement=2283 anynonarray=2776 uuid=2950/2951 txid_snapshot=2970/2949 fdw_handler=3115
  pg_lsn=3220/3221 tsm_handler=3310 pg_ndistinct=3361 pg_dependencies=3402 anyenum=3500
  tsvector=3614/3643 tsquery=3615/3645 gtsvector=3642/3644 regconfig=3734/3735
  regdictionary=3769/3770 jsonb=3802/3807 anyrange=3831 event_trigger=3838 int4range=3904/3905
  numrange=3906/3907 tsrange=3908/3909 tstzrange=3910/3911 daterange=3912/3913
  int8range=3926/3927 jsonpath=4072/4073 regnamespace=4089/4090 regrole=4096/4097
  regcollation=4191/4192 int4multirange=4451/6150 nummultirange=4532/6151 tsmultirange=4533/6152
  tstzmultirange=4534/6153 datemultirange=4535/6155 int8multirange=4536/6157 anymultirange=4537
  anycompatiblemultirange=4538 pg_brin_bloom_summary=4600 pg_brin_minmax_multi_summary=4601
  pg_mcv_list=5017 pg_snapshot=5038/5039 xid8=5069/271 anycompatible=5077 anycompatiblearray=5078
  anycompatiblenonarray=5079 anycompatiblerange=5080`;

export interface Type {
  id: number;
  /** An array's starts with `_`. */
  name: string;
  element?: Type;
}

export const TYPES = new Map<number, Type>();
export const OID: Record<string, number> = {};

for (const entry of words(CATALOG)) {
  const [name, id, arrayId] = entry.split(/[=/]/);
  const element = { id: Number(id), name };
  const all = arrayId ? [element, { id: Number(arrayId), name: `_${name}`, element }] : [element];
  for (const type of all) TYPES.set((OID[type.name] = type.id), type);
}

/** DBI's types for each of PostgreSQL's. The first is the one that it reports. */
const SQL_TYPES: Record<string, number[]> = {
  bool: [SQL.BOOLEAN],
  bpchar: [SQL.CHAR],
  char: [SQL.CHAR],
  bytea: [SQL.VARBINARY, SQL.BLOB, SQL.BINARY, SQL.LONGVARBINARY],
  date: [SQL.TYPE_DATE],
  float8: [SQL.FLOAT, SQL.DOUBLE, SQL.REAL],
  int2: [SQL.SMALLINT, SQL.TINYINT],
  int4: [SQL.INTEGER],
  int8: [SQL.BIGINT],
  varchar: [SQL.VARCHAR],
  name: [SQL.VARCHAR],
  numeric: [SQL.NUMERIC, SQL.DECIMAL],
  text: [SQL.LONGVARCHAR],
  time: [SQL.TYPE_TIME],
  timestamp: [SQL.TIMESTAMP, SQL.TYPE_TIMESTAMP],
  timestamptz: [SQL.TYPE_TIMESTAMP_WITH_TIMEZONE, SQL.TYPE_TIME_WITH_TIMEZONE],
};

export function sqlTypeOf(id: number): number {
  return SQL_TYPES[TYPES.get(id)?.name ?? ""]?.[0] ?? SQL.UNKNOWN_TYPE;
}

export function typeForSqlType(sqlType: number): Type | undefined {
  const name = Object.keys(SQL_TYPES).find((each) => SQL_TYPES[each].includes(sqlType));
  return name === undefined ? undefined : TYPES.get(OID[name]);
}

/** What a connection's attributes say of how to read values. */
export interface Reading {
  /** Makes a Perl string of bytes. */
  text(bytes: string): Value;
  expandsArrays: boolean;
  keepsBooleanLetters: boolean;
  chopsBlanks: boolean;
}

type Reader = (bytes: string) => Value;

export function readBytea(bytes: string): string {
  if (!bytes.startsWith("\\x"))
    return bytes.replace(/\\(?:\\|(\d{3}))/g, (_, octal) =>
      octal ? String.fromCharCode(parseInt(octal, 8)) : "\\",
    );
  const digit = (at: number): number =>
    (bytes.charCodeAt(at) & 0xf) + (bytes.charCodeAt(at) >> 6) * 9;
  const decoded = new Uint8Array(bytes.length / 2 - 1);
  for (let at = 0; at < decoded.length; at++)
    decoded[at] = digit(at * 2 + 2) * 16 + digit(at * 2 + 3);
  return stringOfBytes(decoded);
}

function readArray(bytes: string, delimiter: string, readElement: Reader): Value {
  const open: PerlArray[] = [newArray()];
  const token = new RegExp(`[{}]|"((?:[^"\\\\]+|\\\\.)*)"|[^{}${delimiter}]+`, "gs");
  // Bounds other than the usual come first, as in `[0:1]={a,b}`.
  for (const [text, quoted] of bytes.slice(bytes.indexOf("{")).matchAll(token)) {
    if (text === "}") open.pop();
    else if (text === "{") open.push(open.at(-1)!.set(open.at(-1)!.length, newArray()));
    else if (text === "NULL") open.at(-1)!.push(undefined);
    else open.at(-1)!.push(readElement(quoted?.replace(/\\(.)/gs, "$1") ?? text));
  }
  return open[0].get(0);
}

/** Inside an array, DBD::Pg makes numbers of other types than outside, and leaves a bytea escaped. */
function scalarReader(name: string | undefined, reading: Reading, isElement: boolean): Reader {
  if (name === "bool")
    return (bytes) => (reading.keepsBooleanLetters ? bytes : Number(bytes === "t"));
  if (name === "bytea") return isElement ? (bytes) => bytes : readBytea;
  if (name === "int8" && !isElement) return (bytes) => numeric(bytes);
  const numbers = isElement ? /^(?:int[24]|float[48]|numeric|oid)$/ : /^(?:int[24]|float[48])$/;
  if (numbers.test(name ?? "")) return (bytes) => Number(bytes);
  if (name === "bpchar" && reading.chopsBlanks && !isElement)
    return (bytes) => reading.text(bytes.replace(/(?<! ) +$/, ""));
  return reading.text;
}

export function readerFor(id: number, reading: Reading): Reader {
  const type = TYPES.get(id);
  if (type?.element === undefined || !reading.expandsArrays)
    return scalarReader(type?.name, reading, false);
  const { name } = type.element;
  const readElement = scalarReader(name, reading, true);
  return (bytes) => readArray(bytes, name === "box" ? ";" : ",", readElement);
}

/** `encode` gives the bytes of an element. */
export function arrayLiteral(
  array: PerlArray,
  encode: (value: Value) => string,
  depth: number = 0,
): string {
  const values = array.values();
  const [first] = values;
  const parts = values.map((value) => {
    if (!(first instanceof PerlArray)) {
      if (value instanceof Referent) fail("Arrays must contain only scalars and other arrays");
      return value === undefined ? "NULL" : `"${encode(value).replace(/["\\]/g, "\\$&")}"`;
    }
    if (!(value instanceof Referent)) fail("Not a valid array!");
    if (!(value instanceof PerlArray)) fail("Arrays must contain only scalars and other arrays!");
    if (value.length !== first.length) fail("Invalid array - all arrays must be of equal size");
    return arrayLiteral(value, encode, depth + 1);
  });
  return parts.length === 0 && depth > 0 ? '{""}' : `{${parts.join(",")}}`;
}

/** The types whose literals may hold only some characters, and the complaint about others. */
const RESTRICTED: [types: RegExp, allowed: RegExp, complaint: string, quote: string][] = [
  [/^(?:int[248]|oid)$/, /^(?!.*--)[-+\d ]*$/, "Invalid integer", ""],
  [/^(?:float[48]|numeric)$/, /^(?:NaN|-?Infinity|(?!.*--)[-+\d .e]+)$/i, "Invalid float", ""],
  [
    /^(?:box|line|lseg|point|polygon|tid)$/,
    /^[-+\d\t .eE,()]*$/,
    "Invalid input for geometric type",
    "'",
  ],
  [/^path$/, /^[-+\d\t .eE,()[\]]*$/, "Invalid input for path type", "'"],
  [/^circle$/, /^[-+\d\t .eE,()<>]*$/, "Invalid input for circle type", "'"],
];

function quoteBytea(bytes: string): string {
  const escape = (byte: string): string =>
    ({ "'": "''", "\\": "\\\\\\\\" })[byte] ??
    `\\\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`;
  return `E'${bytes.replace(/['\\]|[^ -~]/g, escape)}'`;
}

export function quoteBytes(bytes: string, type: Type | undefined): string {
  const name = type?.name ?? "unknown";
  if (name === "bytea") return quoteBytea(bytes);
  const [text] = bytes.split("\0", 1);
  if (name === "name") return `"${text.replaceAll('"', '""')}"`;
  if (name === "bool" && /^(?:t|1|true|0e0|0 but true)$/i.test(text)) return "TRUE";
  if (name === "bool")
    return /^(?:f|0|false|)$/i.test(text) ? "FALSE" : fail("Invalid boolean value");
  const [, allowed, complaint, quote] = RESTRICTED.find(([types]) => types.test(name)) ?? [];
  if (allowed !== undefined) return allowed.test(text) ? quote + text + quote : fail(complaint!);
  return `${text.includes("\\") ? "E" : ""}'${text.replace(/['\\]/g, "$&$&")}'`;
}
