// The methods that DBI's template gives every driver written in C, over a `Driver`.
import {
  callMethodNamed,
  fail,
  failReadOnly,
  findGlob,
  type Frame,
  freeTemporaries,
  hold,
  integer,
  LIST,
  newArray,
  PerlArray,
  PerlHash,
  Referent,
  SCALAR,
  ScalarRef,
  str,
  truthy,
  type Value,
  warnText,
} from "../../core/index.ts";
import { defineFunctions } from "../../builtins/usage.ts";
import { fetchAttribute, storeAttribute } from "./attributes.ts";
import { defineMethods, type HandleMethod } from "./base-classes.ts";
import { REVISION } from "./constants.ts";
import type { Binding, Driver, RowCount, Statement } from "./driver-types.ts";
import { setError } from "./errors.ts";
import { findHandle, FLAG, type Handle, handleOf, isExiting } from "./handle.ts";
import { hasNumber } from "./neat.ts";
import {
  bindColumn,
  checkAttributes,
  fetchAsHash,
  hashOfRow,
  keyAttribute,
  storeRow,
} from "./rows.ts";
import { tracing } from "./trace.ts";

const UNTYPED: Binding = { type: 0 };

/** What `execute` and `do` return: true even for no rows. */
export function asRowCount(count: RowCount): Value {
  return count === 0 ? "0E0" : count;
}

function statementOf({ statement, implementor }: Handle): Statement {
  return statement ?? fail(`${implementor.name} handle has not been prepared`);
}

/** The last argument of `bind_param` is a type, or a hash that may have one. */
function bindingOf(handle: Handle, name: string, details: Value): Binding {
  if (hasNumber(details)) return { type: integer(details) };
  const attributes = checkAttributes(handle, name, details);
  return { type: integer(attributes?.get("TYPE")), attributes };
}

/** Binds the arguments from `first` on, if there are any, and executes. */
export function bindAndExecute(handle: Handle, args: Frame, first: number): RowCount {
  const statement = statementOf(handle);
  const count = args.length - first;
  if (count > 0 && count !== handle.parameterCount) {
    const needed = handle.parameterCount;
    setError(handle, "-1", `called with ${count} bind variables when ${needed} are needed`);
    return undefined;
  }
  for (let index = 0; index < count; index++)
    if (!statement.bind(index + 1, args.get(first + index), UNTYPED)) return undefined;
  handle.rowCount = 0;
  keysOfRows.delete(handle);
  return statement.execute();
}

/** The row buffer is made only for a program that asks for it. */
function fetchRow(handle: Handle): Value[] | undefined {
  const row = statementOf(handle).fetch();
  if (row !== undefined && handle.rowBuffer !== undefined) storeRow(handle, row);
  else if (row !== undefined) handle.rowCount++;
  return row;
}

function fetchIntoBuffer(handle: Handle): Value {
  const row = statementOf(handle).fetch();
  return row && storeRow(handle, row);
}

/** The keys for `fetchrow_hashref`, until the next `execute`. */
const keysOfRows = /* @__PURE__ */ new WeakMap<Handle, { attribute: string; keys: Value[] }>();

/** Undefined where a subclass, a callback or the trace is to see a call of `fetch` for each row. */
function plainKeys(handle: Handle, attribute: string): Value[] | undefined {
  if (handle.inner.stash?.name !== "DBI::st" || handle.has(FLAG.Callbacks) || tracing.setting !== 0)
    return undefined;
  const known = keysOfRows.get(handle);
  if (known?.attribute === attribute) return known.keys;
  const names = handle.outer.get(attribute);
  if (!(names instanceof PerlArray)) return undefined;
  keysOfRows.set(handle, { attribute, keys: names.values() });
  return names.values();
}

function fetchHash(handle: Handle, args: Frame): Value {
  const attribute = keyAttribute(handle, args.get(1));
  const keys = plainKeys(handle, attribute);
  if (keys === undefined) return fetchAsHash(handle, attribute);
  const row = fetchRow(handle);
  return row && hashOfRow(keys, row);
}

function fetchAll(handle: Handle, limit: Value): Value {
  let left = integer(limit ?? -1);
  if (left > 0 && !handle.isActive) return undefined;
  hold(handle.outer);
  const all = hold(newArray());
  for (let row; left-- !== 0 && (row = fetchRow(handle)) !== undefined; freeTemporaries())
    all.push(newArray(row));
  return all;
}

/** The statement for a method of a connection, which may be given SQL or a handle. */
export function prepareFor(connection: Handle, args: Frame): Handle | undefined {
  const [sql, attributes] = [args.get(1), args.get(2)];
  const prepared = findHandle(sql)
    ? sql
    : callMethodNamed("prepare", [connection.inner, sql, attributes], SCALAR);
  return prepared instanceof Referent ? handleOf(prepared) : undefined;
}

function select(connection: Handle, args: Frame): Handle | undefined {
  const handle = prepareFor(connection, args);
  return handle && bindAndExecute(handle, args, 3) !== undefined ? handle : undefined;
}

function selectRow(connection: Handle, args: Frame): Value[] | undefined {
  const handle = select(connection, args);
  const row = handle && fetchRow(handle);
  handle?.statement!.finish();
  return row;
}

function selectAll(connection: Handle, args: Frame): Value {
  const attributes = args.get(2);
  const option = (name: string): Value =>
    attributes instanceof PerlHash ? attributes.get(name) : undefined;
  if (truthy(option("Slice")) || truthy(option("Columns")))
    return callMethodNamed("DBD::_::db::selectall_arrayref", args.values(), SCALAR);
  const handle = select(connection, args);
  return handle && fetchAll(handle, option("MaxRows"));
}

function endTransaction(name: "commit" | "rollback"): HandleMethod {
  return (handle) => {
    if (handle.has(FLAG.AutoCommit) && handle.has(FLAG.Warn))
      warnText(`${name} ineffective with AutoCommit enabled`);
    return handle.connection?.[name]() ?? false;
  };
}

function disconnect(handle: Handle): boolean {
  const { activeKids } = handle;
  if (!handle.isActive) return true;
  if (activeKids > 0 && handle.has(FLAG.Warn) && !isExiting())
    warnText(
      `${str(handle.inner)}->disconnect invalidates ${activeKids} active statement handle${activeKids === 1 ? "" : "s"} (either destroy statement handles or call finish on them before disconnecting)`,
    );
  handle.connection?.disconnect();
  handle.isActive = false;
  return true;
}

function destroyConnection(handle: Handle): void {
  const { connection, inner } = handle;
  if (connection === undefined || !handle.isActive) return;
  if (!handle.has(FLAG.AutoCommit)) {
    if (handle.has(FLAG.Warn) && handle.has(FLAG.Executed) && !isExiting())
      warnText(
        `Issuing rollback() due to DESTROY without explicit disconnect() of ${handle.implementor.name} handle ${str(inner.get("Name"))}`,
      );
    connection.rollback();
  }
  connection.disconnect();
  handle.isActive = false;
}

function finish(handle: Handle): boolean {
  if (!handle.parent!.isActive) handle.isActive = false;
  return !handle.isActive || statementOf(handle).finish();
}

function bindVariable(handle: Handle, args: Frame): boolean {
  const reference = args.get(2);
  if (!(reference instanceof ScalarRef))
    fail("bind_param_inout needs a reference to a scalar value");
  const variable = reference.cell;
  if (variable.extras?.readOnly) failReadOnly();
  const binding = { ...bindingOf(handle, "bind_param", args.get(4)), variable };
  return statementOf(handle).bind(args.get(1), variable.get(), binding);
}

const ATTRIBUTE_METHODS: Record<string, HandleMethod> = {
  "STORE(h, keysv, valuesv)": (handle, args) =>
    (handle.connection ?? handle.statement)?.store?.(str(args.get(1)), args.get(2)) ||
    storeAttribute(handle, args.get(1), args.get(2)),
  "FETCH(h, keysv)"(handle, args) {
    const own = handle.connection ?? handle.statement;
    const value = own === undefined ? null : own.attribute(str(args.get(1)));
    return value === null ? fetchAttribute(handle, args.get(1)) : value;
  },
};

const STATEMENT_METHODS: Record<string, HandleMethod> = {
  "_prepare(sth, statement, attribs=Nullsv)"(handle, args) {
    const attributes = checkAttributes(handle, "_prepare", args.get(2));
    handle.statement = handle.parent!.connection!.prepare(handle, args.get(1), attributes);
    return handle.statement !== undefined;
  },
  "rows(sth)": (handle) => handle.statement?.rows ?? -1,
  "bind_col(sth, col, ref, attribs=Nullsv)"(handle, args) {
    const binding = bindingOf(handle, "bind_col", args.get(3));
    bindColumn(handle, args.get(1), args.get(2));
    statementOf(handle).bindColumn?.(integer(args.get(1)) - 1, binding);
    return true;
  },
  "bind_param(sth, param, value, attribs=Nullsv)": (handle, args) =>
    statementOf(handle).bind(
      args.get(1),
      args.get(2),
      bindingOf(handle, "bind_param", args.get(3)),
    ),
  "bind_param_inout(sth, param, value_ref, maxlen, attribs=Nullsv)": bindVariable,
  "execute(sth, ...)": (handle, args) => asRowCount(bindAndExecute(handle, args, 1)),
  "fetch(sth)": fetchIntoBuffer,
  "fetchrow_arrayref(sth)": fetchIntoBuffer,
  "fetchrow(sth)": (handle) => fetchRow(handle) ?? [],
  "fetchrow_array(sth)": (handle) => fetchRow(handle) ?? [],
  "fetchall_arrayref(sth, slice=&PL_sv_undef, batch_row_count=&PL_sv_undef)": (handle, args) =>
    args.get(1) === undefined
      ? fetchAll(handle, args.get(2))
      : callMethodNamed("DBD::_::st::fetchall_arrayref", args.values(), SCALAR),
  "finish(sth)": finish,
  "blob_read(sth, field, offset, len, destrv=Nullsv, destoffset=0)": () => undefined,
  "DESTROY(sth)"(handle) {
    if (!handle.has(FLAG.InactiveDestroy)) handle.statement?.destroy();
    handle.statement = undefined;
    handle.isActive = false;
  },
};

export function defineDriver(driver: Driver): void {
  const prefix = `DBD::${driver.name}`;
  defineFunctions(`${prefix}::dr`, {
    "dbixs_revision(...)": () => REVISION,
    "disconnect_all(drh)": () => false,
  });
  defineMethods(`${prefix}::db`, {
    ...ATTRIBUTE_METHODS,
    "_login(dbh, dbname, username, password, attribs=Nullsv)"(handle, args) {
      const [database, user, password, details] = args.values(1);
      const attributes = details instanceof PerlHash ? details : undefined;
      // One that came from `take_imp_data` is connected already.
      handle.connection ??= driver.connect(handle, { database, user, password, attributes });
      return (handle.isActive = handle.connection !== undefined);
    },
    "selectall_arrayref(...)": selectAll,
    "selectrow_arrayref(...)"(handle, args) {
      const row = selectRow(handle, args);
      return row && newArray(row);
    },
    "selectrow_array(...)"(handle, args, want) {
      const row = selectRow(handle, args) ?? [];
      return want === LIST ? row : row[0];
    },
    "commit(dbh)": endTransaction("commit"),
    "rollback(dbh)": endTransaction("rollback"),
    "disconnect(dbh)": disconnect,
    "DESTROY(dbh)": destroyConnection,
  });
  defineMethods(`${prefix}::st`, { ...ATTRIBUTE_METHODS, ...STATEMENT_METHODS });
  // This one is here only for speed, so a driver's own in Perl stays.
  if (findGlob(`${prefix}::st::fetchrow_hashref`)?.code === undefined)
    defineMethods(`${prefix}::st`, { "fetchrow_hashref(sth, keyattrib=Nullch)": fetchHash });
}
