// Virtual tables that are Perl classes: see DBD::SQLite::VirtualTable.
import {
  callMethodNamed,
  encodeUtf8,
  fail,
  findGlob,
  integer,
  newArray,
  newHash,
  newScalarRef,
  num,
  PerlHash,
  Referent,
  release,
  retain,
  SCALAR,
  str,
  truthy,
  type Value,
} from "../../core/index.ts";
import { requireFile } from "../../program/require.ts";
import { hasNumber, internalBytes } from "../DBI/neat.ts";
import { guarded, Registry } from "./callbacks.ts";
import { callbacks, type SqliteConnection } from "./connection.ts";
import { CODE, STRING_MODE, TYPE } from "./constants.ts";
import {
  allocate,
  heap,
  intAt,
  newString,
  pointerTo,
  setInts,
  sqlite,
  stringAt,
  withStrings,
} from "./engine/wasm.ts";
import { functionPointer } from "./functions.ts";
import { argumentValues, decodeText, setResult, setTypedResult, toInt64 } from "./values.ts";

/** A table or a cursor. */
interface Instance {
  object: Referent;
  connection: SqliteConnection;
  /** The callbacks that FIND_FUNCTION has given, or 0. */
  functions: Map<string, number>;
}

const instances = new Registry<Instance>();

/** An instance's number follows SQLite's own fields, of which a table has three. */
const ID_OFFSET = 12;

const OPERATORS: Record<number, string> = {
  ...{ 2: "=", 4: ">", 8: "<=", 16: "<", 32: ">=", 64: "MATCH", 65: "LIKE", 66: "GLOB" },
  ...{ 67: "REGEXP", 68: "NE", 69: "ISNOT", 70: "ISNOTNULL", 71: "ISNULL", 72: "IS" },
};

/** Offsets in a `sqlite3_index_info`. */
const INDEX = { constraints: 0, orderBy: 8, usage: 16, number: 20, cost: 40, rows: 48 };

function send(object: Value, method: string, ...args: Value[]): Value {
  return callMethodNamed(method, [object, ...args], SCALAR);
}

function isObject(value: Value): value is Referent {
  return value instanceof Referent && value.stash !== undefined;
}

function adopt(object: Referent, connection: SqliteConnection, result: number): void {
  const address = allocate(ID_OFFSET + 4);
  retain(object);
  setInts(address + ID_OFFSET, instances.add({ object, connection, functions: new Map() }));
  setInts(result, address);
}

/** A method of a table or a cursor, which fails if the Perl dies. */
function method<Args extends number[]>(
  signature: string,
  action: (instance: Instance, ...args: Args) => number | void,
  failure: number = CODE.ERROR,
): number {
  return pointerTo(signature, (address: number, ...args: number[]) =>
    guarded(failure, () => action(instances.get(intAt(address + ID_OFFSET)), ...(args as Args))),
  );
}

/** The same for one that ends the instance's life. */
function lastMethod(name?: string): number {
  return pointerTo("i>i", (address: number) => {
    const { object } = instances.remove(intAt(address + ID_OFFSET));
    sqlite.free(address);
    guarded(CODE.OK, () => {
      if (name !== undefined) send(object, name, 0);
      release(object);
    });
  });
}

function constructor(name: string): number {
  return pointerTo(
    "iiiiii>i",
    (db: number, id: number, count: number, list: number, result: number, error: number) =>
      guarded(CODE.ERROR, () => {
        const { connection, target } = callbacks.get(id);
        const args = Array.from({ length: count }, (_, index) =>
          decodeText(stringAt(intAt(list + index * 4))!, STRING_MODE.UNICODE_NAIVE),
        );
        const object = send(target, name, weakReferenceTo(connection), ...args);
        if (!isObject(object)) {
          setInts(error, newString(`vtab->${name}() should return a blessed reference`));
          return CODE.ERROR;
        }
        const sql = encodeUtf8(str(send(object, "VTAB_TO_DECLARE")));
        const code = withStrings([sql], (text) => sqlite.declare_vtab(db, text));
        if (code === CODE.OK) adopt(object, connection, result);
        return code;
      }),
  );
}

/** The addresses of an array that is given as its length and a pointer. */
function elementsAt(address: number, size: number): number[] {
  return Array.from({ length: intAt(address) }, (_, index) => intAt(address + 4) + index * size);
}

function bestIndex({ object }: Instance, info: number): void {
  const constraints = elementsAt(info + INDEX.constraints, 12).map((at) =>
    newHash([
      "col",
      intAt(at),
      "op",
      OPERATORS[heap.bytes[at + 4]] ?? "unknown",
      "usable",
      heap.bytes[at + 5] !== 0,
    ]),
  );
  const orderBy = elementsAt(info + INDEX.orderBy, 8).map((at) =>
    newHash(["col", intAt(at), "desc", heap.bytes[at + 4] !== 0]),
  );
  const plan = send(object, "BEST_INDEX", newArray([...constraints]), newArray(orderBy));
  if (!(plan instanceof PerlHash)) fail("BEST_INDEX() method did not return a hashref");
  const name = plan.get("idxStr");
  const text = name === undefined ? 0 : newString(encodeUtf8(str(name)));
  const isOrdered = Number(truthy(plan.get("orderByConsumed")));
  setInts(info + INDEX.number, integer(plan.get("idxNum")), text, Number(text !== 0), isOrdered);
  heap.view.setFloat64(info + INDEX.cost, num(plan.get("estimatedCost")), true);
  heap.view.setBigInt64(info + INDEX.rows, toInt64(plan.get("estimatedRows")), true);
  constraints.forEach((constraint, index) => {
    const place = integer(constraint.get("argvIndex") ?? -1) + 1;
    setInts(intAt(info + INDEX.usage) + index * 8, place, Number(truthy(constraint.get("omit"))));
  });
}

function open({ object, connection }: Instance, result: number): void {
  const cursor = send(object, "OPEN");
  if (!isObject(cursor)) fail("vtab->OPEN() method did not return a blessed cursor");
  adopt(cursor, connection, result);
}

function filter(
  { object, connection }: Instance,
  number: number,
  name: number,
  count: number,
  list: number,
): void {
  send(object, "FILTER", number, stringAt(name), ...argumentValues(count, list, connection.mode));
}

/** Unlike a function's result, a string stays text even if it looks like an integer. */
function column({ object }: Instance, context: number, index: number): void {
  const value = send(object, "COLUMN", index);
  if (value === undefined || (hasNumber(value) && typeof value !== "object"))
    setResult(context, value);
  else setTypedResult(context, value, TYPE.TEXT);
}

function writeRowId(result: number, id: Value): void {
  const number = toInt64(id);
  heap.view.setBigInt64(result, number, true);
}

function update(
  { object, connection }: Instance,
  count: number,
  list: number,
  result: number,
): void {
  const values = argumentValues(count, list, connection.mode);
  const id = send(object, "_SQLITE_UPDATE", ...values);
  if (count > 1 && values[0] === undefined && values[1] === undefined) writeRowId(result, id);
}

function findFunction(
  table: Instance,
  count: number,
  name: number,
  pointer: number,
  data: number,
): number {
  const { object, connection, functions } = table;
  const key = `${count} ${stringAt(name)}`;
  if (!functions.has(key)) {
    const code = send(object, "FIND_FUNCTION", count, stringAt(name));
    functions.set(key, truthy(code) ? connection.register(code) : 0);
  }
  if (functions.get(key) === 0) return 0;
  setInts(pointer, functionPointer());
  setInts(data, functions.get(key)!);
  return 1;
}

/** A `sqlite3_module` of version 1. */
function newModule(): number {
  const notice = (name: string): number =>
    method("i>i", ({ object }) => void send(object, name, 0));
  const fields = [
    ...[1, constructor("CREATE"), constructor("CONNECT"), method("ii>i", bestIndex)],
    ...[lastMethod("DISCONNECT"), lastMethod("DROP"), method("ii>i", open), lastMethod()],
    method("iiiii>i", filter),
    method("i>i", ({ object }) => void send(object, "NEXT")),
    method("i>i", ({ object }) => Number(truthy(send(object, "EOF")))),
    method("iii>i", column),
    method("ii>i", ({ object }, result: number) => writeRowId(result, send(object, "ROWID"))),
    method("iiii>i", update),
    ...["BEGIN", "SYNC", "COMMIT", "ROLLBACK"].map((step) => notice(`${step}_TRANSACTION`)),
    method("iiiii>i", findFunction, 0),
    method("ii>i", ({ object }, name: number) => integer(send(object, "RENAME", stringAt(name)))),
  ];
  const address = allocate(MODULE_SIZE);
  setInts(address, ...fields);
  return address;
}

/** Room for the fields of later versions too. */
const MODULE_SIZE = 128;
let module: number | undefined;

function destroyModule(id: number): void {
  guarded(CODE.OK, () => void send(callbacks.get(id).target, "DESTROY_MODULE"));
}

export function createModule(connection: SqliteConnection, name: Value, className: Value): number {
  if (!connection.isOpenFor("create module")) return 0;
  if (!findGlob(`${str(className)}::ISA`)?.array.length)
    requireFile(`${str(className).replaceAll("::", "/")}.pm`);
  const details = [
    (module ??= newModule()),
    connection.register(className),
    pointerTo("i>", destroyModule),
  ];
  const code = withStrings([internalBytes(name)], (text) =>
    sqlite.create_module_v2(connection.db, text, ...details),
  );
  const isCreated = connection.check(code, connection.handle, "create_module");
  send(className, "CREATE_MODULE", name);
  return Number(isCreated);
}

/** A table gets a reference to a variable that holds the handle, and must not keep that alive. */
function weakReferenceTo(connection: SqliteConnection): Value {
  if (connection.variable === undefined) {
    retain((connection.variable = newScalarRef(connection.handle.inner)));
    connection.variable.cell.weaken();
  }
  return connection.variable;
}
