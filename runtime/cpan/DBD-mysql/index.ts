// The C part of DBD::mysql, for MySQL and MariaDB servers.
import { fail, type Frame, fromChars, integer, str, Text, type Value } from "../../core/index.ts";
import { defineFunctions } from "../../builtins/usage.ts";
import { defineMethods } from "../DBI/base-classes.ts";
import { SQL } from "../DBI/constants.ts";
import { asRowCount, defineDriver } from "../DBI/driver.ts";
import { type Handle, handleOf } from "../DBI/handle.ts";
import { internalBytes } from "../DBI/neat.ts";
import {
  connect,
  type MysqlConnection,
  openSession,
  OWN_ERROR,
  refuse,
  report,
} from "./connection.ts";
import { fillTemplate, parseTemplate } from "./placeholders.ts";
import { fieldsOf, type Result, ServerError } from "./session.ts";
import type { MysqlStatement } from "./statement.ts";
import { describeTypes, isNumericType } from "./types.ts";

export { port } from "./port.ts";

const ADMIN_COMMANDS: Record<string, string> = {
  shutdown: "SHUTDOWN",
  reload: "FLUSH PRIVILEGES",
  createdb: "CREATE DATABASE ",
  dropdb: "DROP DATABASE ",
};

/** The answers of `get_info` that need no server, by ODBC's numbers for the questions. */
const INFO: Record<number, Value> = {
  29: "`",
  35: 192,
  41: ".",
  42: "database",
  105: 16384,
  106: 31,
  10021: 0,
  10022: 0,
};
const SERVER_INFO: Record<number, string> = { 13: "hostinfo", 18: "serverinfo" };

function connectionOf({ connection }: Handle): MysqlConnection {
  return (
    (connection as MysqlConnection | undefined) ?? fail("Not a connected handle of DBD::mysql")
  );
}

function doStatement(handle: Handle, args: Frame): Value {
  const connection = connectionOf(handle);
  const { switches, session } = connection;
  if (!connection.allows(args.get(2), handle)) return undefined;
  const parameters = args.values(3).map((value) => ({ value, type: SQL.VARCHAR }));
  let sql = internalBytes(args.get(1));
  if (parameters.length > 0) {
    const template = parseTemplate(sql, switches.bind_comment_placeholders);
    // A placeholder with no value is left out, for the server to complain of.
    template.areCounts.splice(parameters.length);
    sql = fillTemplate(template, parameters, switches.bind_type_guessing, session);
  }
  return asRowCount(connection.run(sql)?.changes);
}

/** A value of a numeric type is left bare only if it is a number. */
function quote(handle: Handle, args: Frame): Value {
  const value = args.get(1);
  if (value === undefined) return "NULL";
  const type = integer(args.get(2));
  const isBare = isNumericType(type) || type === SQL.BIT;
  if (isBare && /^\s*[-+]?[\d.]+(?:e[-+]?\d+)?\s*$/i.test(str(value))) return value;
  const quoted = `'${connectionOf(handle).session.escape(str(value))}'`;
  return value instanceof Text ? new Text(quoted) : fromChars(quoted);
}

function namesIn(result: Result | undefined): Value[] {
  return result?.rows.map((row) => fieldsOf(row)[0]) ?? [];
}

/** For a driver handle's method, whose arguments end with the host, port, user and password. */
function runAlone(handle: Handle, details: Value[], sql: string): Result | undefined {
  const given = ["host", "port", "user", "password"].map((name, index) => [
    name,
    internalBytes(details[index]),
  ]);
  const session = openSession(
    handle,
    Object.fromEntries(given.filter(([, value]) => value !== "")),
  );
  const [outcome] = session?.query(sql) ?? [];
  session?.close();
  return outcome instanceof ServerError ? report(handle, outcome) : outcome;
}

function administer(handle: Handle, args: Frame): boolean {
  const [connection, command, database, ...details] = args.values(1);
  const sql =
    (ADMIN_COMMANDS[str(command)] ?? fail(`Unknown command: ${str(command)}`)) +
    internalBytes(database);
  const result =
    connection === undefined
      ? runAlone(handle, details, sql)
      : connectionOf(handleOf(connection)).run(sql);
  return result !== undefined;
}

function seek({ statement }: Handle, args: Frame): number {
  const own = statement as MysqlStatement;
  if (own.result?.columns === undefined)
    return refuse(handleOf(args.get(0)), OWN_ERROR.notActive, "Statement not active") ?? 0;
  own.position = integer(args.get(1));
  return 1;
}

export function boot(): void {
  defineDriver({ name: "mysql", connect });
  defineFunctions("DBD::mysql", {
    "constant(name, arg)": (args) => fail(`DBD::mysql::${str(args.get(0))}: Not defined`),
  });
  defineMethods("DBD::mysql::dr", {
    "_ListDBs(drh, host=NULL, port=NULL, user=NULL, password=NULL)": (handle, args) =>
      namesIn(runAlone(handle, args.values(1), "SHOW DATABASES")),
    "_admin_internal(drh, dbh, command, ...)": administer,
  });
  const ofBoth = {
    "_async_check(h)": () => true,
    "mysql_async_ready(h)": (handle: Handle) =>
      refuse(handle, 2000, "Handle is not in asynchronous mode"),
    "mysql_async_result(h)": (handle: Handle) =>
      refuse(handle, 2000, "Gathering asynchronous results for a synchronous handle"),
  };
  defineMethods("DBD::mysql::db", {
    ...ofBoth,
    "do(dbh, statement, attr=Nullsv, ...)": doStatement,
    "quote(dbh, str, type=NULL)": quote,
    "ping(dbh)": (handle) =>
      !(connectionOf(handle).perform((session) => session.ping())[0] instanceof ServerError),
    "last_insert_id(dbh, ...)": (handle) => connectionOf(handle).attribute("insertid") ?? undefined,
    "type_info_all(dbh)": describeTypes,
    "_ListDBs(dbh)": (handle) => namesIn(connectionOf(handle).run("SHOW DATABASES")),
    "mysql_fd(dbh)": () => fail("The socket of a DBD::mysql connection is not available in pl2js"),
  });
  defineMethods("DBD::mysql::st", {
    ...ofBoth,
    "more_results(sth)": ({ statement }) => Number((statement as MysqlStatement).nextResult()),
    "rows(sth)": ({ statement }) => String(statement?.rows ?? -1),
    "dataseek(sth, pos)": seek,
  });
  defineMethods("DBD::mysql::GetInfo", {
    "dbd_mysql_get_info(dbh, sql_info_type)"(handle, args) {
      const question = integer(args.get(1));
      const name = SERVER_INFO[question];
      return (
        (name ? connectionOf(handle).attribute(name) : INFO[question]) ??
        fail(`Unknown SQL Info type: ${question}`)
      );
    },
  });
}
