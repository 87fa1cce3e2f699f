// The C part of DBD::Pg.
import {
  fail,
  type Frame,
  integer,
  isOverloaded,
  newArray,
  PerlArray,
  PerlHash,
  Referent,
  type Returned,
  ScalarRef,
  str,
  type Value,
  warnText,
} from "../../core/index.ts";
import { defineFunctions, splitSignature, withUsage } from "../../builtins/usage.ts";
import { defineSubs } from "../../core/native-subs.ts";
import { octetsOf } from "../../native/octets.ts";
import { defineConstants, SQL } from "../DBI/constants.ts";
import { asRowCount, bindAndExecute, defineDriver, prepareFor } from "../DBI/driver.ts";
import { FLAG, type Handle, handleOf } from "../DBI/handle.ts";
import { hasNumber } from "../DBI/neat.ts";
import { ASYNC, connect, type PgConnection, refuseSocket } from "./connection.ts";
import { COPY_METHODS } from "./copy.ts";
import { LARGE_OBJECT_METHODS, readLargeObject } from "./large-objects.ts";
import { fieldLetter } from "./reports.ts";
import { type Column, STATUS } from "./session.ts";
import type { PgStatement } from "./statement.ts";
import {
  arrayLiteral,
  OID,
  quoteBytes,
  sqlTypeOf,
  type Type,
  typeForSqlType,
  TYPES,
} from "./types.ts";

export { port } from "./port.ts";

type Method = (connection: PgConnection, args: Frame, handle: Handle) => Returned;

const QUERY_CANCELED = "57014";
const NOT_RUNNING = "No asynchronous query is running";

function typeToQuoteAs(wanted: Value): Type | undefined {
  if (wanted === undefined) return undefined;
  if (!hasNumber(wanted) && !(wanted instanceof PerlHash))
    fail("Second argument to quote must be a hashref");
  const own = wanted instanceof PerlHash ? wanted.get("pg_type") : undefined;
  const sqlType = wanted instanceof PerlHash ? wanted.get("type") : wanted;
  const type = own === undefined ? typeForSqlType(integer(sqlType)) : TYPES.get(integer(own));
  if (type === undefined) warnText("No type given, defaulting to UNKNOWN");
  return type;
}

function quote({ encode, decode }: PgConnection, args: Frame): Value {
  const value = args.get(1);
  if (value === undefined) return "NULL";
  const type = typeToQuoteAs(args.get(2));
  if (value instanceof Referent && !isOverloaded(value))
    return value instanceof PerlArray
      ? decode(quoteBytes(arrayLiteral(value, encode), type))
      : fail("Cannot quote a reference");
  return type?.id === OID.bytea
    ? quoteBytes(octetsOf(value), type)
    : decode(quoteBytes(encode(value), type));
}

function doStatement(connection: PgConnection, args: Frame): Value {
  const sql = connection.encode(args.get(1));
  const attributes = args.get(2);
  connection.lastDone = undefined;
  if (sql === "") return undefined;
  if (args.length <= 3)
    return asRowCount(
      connection.execute(
        sql,
        attributes instanceof PerlHash ? integer(attributes.get("pg_async")) : 0,
      ),
    );
  const prepared = prepareFor(connection.handle, args);
  connection.lastDone = prepared?.statement as PgStatement | undefined;
  return prepared && asRowCount(bindAndExecute(prepared, args, 3));
}

/** 1 when idle, 3 in a transaction, 4 in a failed one, and negative without a connection. */
function ping({ isOpen, session }: PgConnection): number {
  if (!isOpen) return -1;
  if (!session.wire.isUsable) return -2;
  if (session.isBusy) return 2;
  return session.run("").status === STATUS.error ? -3 : { I: 1, T: 3, E: 4 }[session.transaction]!;
}

function savepointCommand(name: string, command: string): Method {
  return (connection, args) => {
    if (connection.commitsEach && connection.handle.has(FLAG.Warn))
      warnText(`${name} ineffective with AutoCommit enabled`);
    if (!connection.isOpen || connection.commitsEach || !connection.begin()) return false;
    return connection.run(`${command} ${connection.encode(args.get(1))}`) !== undefined;
  };
}

function nextNotification(connection: PgConnection): Value {
  const { session, decode } = connection;
  if (session.notifications.length === 0) session.poll();
  const [channel, processId, payload] = session.notifications.shift() ?? [];
  if (channel !== undefined) return newArray([decode(channel), processId, decode(payload!)]);
  return session.wire.isUsable ? undefined : connection.run("") && undefined;
}

function cancelQuery(connection: PgConnection, handle: Handle): boolean {
  const { session, asyncStatus, asyncStatement } = connection;
  const complaint =
    asyncStatus === 0 ? NOT_RUNNING : "Asychronous query has already been cancelled";
  if (asyncStatus !== 1) return connection.refuse(complaint, handle) ?? false;
  if (!session.cancel()) return connection.refuse("PQcancel failed", handle) ?? false;
  connection.asyncStatus = -1;
  if (asyncStatement !== undefined) asyncStatement.options.pg_async_status = -1;
  const result = session.abandon();
  if (result.report.C === QUERY_CANCELED) connection.sqlState = QUERY_CANCELED;
  else connection.accept(result, handle);
  return result.report.C === QUERY_CANCELED;
}

const OF_BOTH_HANDLES: Record<string, Method> = {
  "state(h)": (connection) => connection.state,
  "pg_ready(h)": (connection, _args, handle) =>
    connection.asyncStatus === 0
      ? (connection.refuse(NOT_RUNNING, handle) ?? -1)
      : Number(connection.session.poll()),
  "pg_result(h)"(connection, _args, handle) {
    if (connection.asyncStatus !== 1) return connection.refuse(NOT_RUNNING, handle);
    const statement = connection.asyncStatement;
    connection.asyncStatus = 0;
    if (statement !== undefined) statement.options.pg_async_status = 0;
    return asRowCount(connection.collect(handle, statement));
  },
  "pg_cancel(h)"(connection, _args, handle) {
    const isCancelled = cancelQuery(connection, handle);
    handle.statement?.finish();
    return isCancelled;
  },
};

const refuseTrace = (): never => fail("pg_server_trace is not supported by pl2js");

const OF_CONNECTIONS: Record<string, Method> = {
  "quote(dbh, to_quote_sv, type_sv=Nullsv)": quote,
  "do(dbh, statement_sv, attr=Nullsv, ...)": doStatement,
  "_ping(dbh)": ping,
  "getfd(dbh)": refuseSocket,
  "pg_notifies(dbh)": nextNotification,
  "pg_savepoint(dbh, name)": savepointCommand("savepoint", "savepoint"),
  "pg_rollback_to(dbh, name)": savepointCommand("rollback_to", "rollback to"),
  "pg_release(dbh, name)": savepointCommand("release", "release"),
  "pg_error_field(dbh, fieldname)"(connection, args) {
    const letter = fieldLetter(str(args.get(1)));
    if (letter === undefined) return connection.refuse("Invalid error field");
    const field = connection.lastResult.report[letter];
    return field && connection.decode(field);
  },
  "pg_server_trace(dbh, fh)": refuseTrace,
  "pg_server_untrace(dbh)": refuseTrace,
};

function ofColumns(
  { statement }: Handle,
  ask: (column: Column, statement: PgStatement) => Value,
): Value {
  const own = statement as PgStatement;
  return newArray((own.result?.columns ?? []).map((column) => ask(column, own)));
}

function readBlob(connection: PgConnection, args: Frame): Value {
  const [id, offset, length, target, targetOffset] = args.values(1);
  const start = integer(offset);
  const bytes = readLargeObject(connection, id)?.slice(
    start,
    integer(length) > 0 ? start + integer(length) : undefined,
  );
  if (!bytes || !(target instanceof ScalarRef)) return bytes || undefined;
  return target.cell.set(str(target.cell.get()).slice(0, integer(targetOffset)) + bytes);
}

const OF_STATEMENTS: Record<string, Method> = {
  "cancel(sth)": ({ session }) => session.cancel(),
  "blob_read(sth, field, offset, len, destrv=Nullsv, destoffset=0)": readBlob,
  "pg_canonical_ids(sth)": (_connection, _args, handle) =>
    ofColumns(handle, ({ table, place }) =>
      table !== 0 && place > 0 ? newArray([table, place]) : undefined,
    ),
  "pg_canonical_names(sth)": ({ decode }, _args, handle) =>
    ofColumns(handle, (column, statement) => {
      const name = statement.lookUp(column, "nspname || '.' || relname || '.' || attname");
      return name && decode(name);
    }),
};

/** Some of these write to their arguments. */
function define(className: string, methods: Record<string, Method>, prefix: string = ""): void {
  for (const [signature, method] of Object.entries(methods)) {
    const [name, parameters] = splitSignature(signature);
    const body = withUsage(parameters, (args) => {
      const handle = handleOf(args.get(0));
      const connection = (handle.connection ?? handle.parent?.connection) as
        PgConnection | undefined;
      return connection && method(connection, args, handle);
    });
    defineSubs(className, { [prefix + name]: { body, copiesArguments: false } });
  }
}

export function boot(): void {
  const names = [...TYPES.values()].map(({ id, name, element }) => [
    (element ? `${element.name}array` : name).toUpperCase(),
    id,
  ]);
  defineConstants("DBD::Pg", "PG_", { ...Object.fromEntries(names), ...ASYNC });
  defineDriver({ name: "Pg", connect });
  define("DBD::Pg::db", {
    ...OF_BOTH_HANDLES,
    ...OF_CONNECTIONS,
    ...COPY_METHODS,
    ...LARGE_OBJECT_METHODS,
  });
  define("DBD::Pg::db", LARGE_OBJECT_METHODS, "pg_");
  define("DBD::Pg::st", { ...OF_BOTH_HANDLES, ...OF_STATEMENTS });
  defineFunctions("DBD::Pg::db", {
    "_pg_type_info(type_sv=Nullsv)"(args) {
      const id = integer(args.get(0));
      return TYPES.has(id) || args.get(0) === undefined ? sqlTypeOf(id) : SQL.VARCHAR;
    },
  });
}
