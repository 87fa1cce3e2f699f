// The C part of DBD::SQLite, on SQLite's own WebAssembly build.
import {
  fail,
  type Frame,
  globNamed,
  integer,
  newHash,
  type Returned,
  type Value,
} from "../../core/index.ts";
import { defineFunctions } from "../../builtins/usage.ts";
import { words } from "../../native/constant-lists.ts";
import { defineMethods } from "../DBI/base-classes.ts";
import { asRowCount, defineDriver } from "../DBI/driver.ts";
import { setError } from "../DBI/errors.ts";
import { type Handle, handleOf } from "../DBI/handle.ts";
import { hasNumber, internalBytes } from "../DBI/neat.ts";
import { backUp } from "./backup.ts";
import { configure, connect, MISUSE, SqliteConnection } from "./connection.ts";
import { CODE, CONFIG, defineSqliteConstants } from "./constants.ts";
import { registerFileSystem } from "./engine/vfs.ts";
import { loadSqlite, sqlite, stringAt, withResults, withStrings } from "./engine/wasm.ts";
import { createCollation, createFunction, onCollationNeeded } from "./functions.ts";
import { setHook } from "./hooks.ts";
import type { SqliteStatement } from "./statement.ts";
import { createModule } from "./virtual-tables.ts";

export { port } from "./port.ts";

/** The counters, in the order of their numbers. */
const COUNTERS = {
  process: `memory_used pagecache_used pagecache_overflow scratch_used scratch_overflow malloc_size
    parser_stack pagecache_size scratch_size malloc_count`,
  database: `lookaside_used cache_used schema_used stmt_used lookaside_hit lookaside_miss_size
    lookaside_miss_full cache_hit cache_miss cache_write`,
  statement: "fullscan_step sort autoindex",
};

function connectionOf({ connection }: Handle): SqliteConnection {
  return connection instanceof SqliteConnection ? connection : fail("Not a handle of DBD::SQLite");
}

function counters(
  names: string,
  ask: (id: number, current: number, highest: number) => number,
): Value {
  const pairs = words(names).map((name, id) => {
    const [, current, highest] = withResults(2, (first, second) => ask(id, first, second));
    return [name, newHash(["current", current, "highwater", highest])];
  });
  return newHash(pairs.flat());
}

function optionalBytes(value: Value): string | undefined {
  return value === undefined ? undefined : internalBytes(value);
}

function columnMetadata(connection: SqliteConnection, names: Value[]): Value {
  if (!connection.isOpenFor("fetch table column metadata")) return newHash();
  const missing = ["table", "column"].find((_, index) => names[index + 1] === undefined);
  if (missing !== undefined) {
    setError(connection.handle, MISUSE, `table_column_metadata requires a ${missing} name`);
    return newHash();
  }
  const [code, type, collation, isRequired, isPrimary, increments] = withStrings(
    names.map(optionalBytes),
    (...texts) =>
      withResults(5, (...results) =>
        sqlite.table_column_metadata(connection.db, ...texts, ...results),
      ),
  );
  if (code !== CODE.OK) return newHash();
  const fields = {
    data_type: stringAt(type)?.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()),
    collation_name: stringAt(collation),
    not_null: isRequired,
    primary: isPrimary,
    auto_increment: increments,
  };
  return newHash(Object.entries(fields).flat());
}

function busyTimeout(connection: SqliteConnection, milliseconds: Value): number {
  if (!hasNumber(milliseconds)) return connection.timeout;
  if (!connection.isOpenFor("set busy timeout")) return Number(MISUSE);
  sqlite.busy_timeout(connection.db, (connection.timeout = integer(milliseconds)));
  return connection.timeout;
}

function setOption(connection: SqliteConnection, option: number, value: number): number {
  const name = Object.keys(CONFIG).find((key) => CONFIG[key] === option);
  if (name === undefined || option <= CONFIG.LOOKASIDE) {
    const message = name
      ? `SQLITE_DBCONFIG_${name} is not supported`
      : `Unknown config id: ${option}`;
    setError(connection.handle, "-1", message);
    return 0;
  }
  const [code, setting] = configure(connection.db, option, value);
  return connection.check(code, connection.handle, "db_config") ? setting : 0;
}

function refuseExtension({ handle }: SqliteConnection): number {
  setError(
    handle,
    MISUSE,
    "SQLite's loadable extensions are written in C, which pl2js cannot load",
  );
  return 0;
}

type Method = (connection: SqliteConnection, args: Value[]) => Returned;

/** For a method that needs the database, and that DBD::SQLite does not guard. */
function whileOpen(method: Method): Method {
  return (connection, args) =>
    connection.isOpenFor("call a method") ? method(connection, args) : undefined;
}

/** Each is defined with `sqlite_` before its name, and without. */
const METHODS: Record<string, Method> = {
  "last_insert_rowid(dbh)": (connection) => connection.lastInsertId(),
  "create_function(dbh, name, argc, func, flags = 0)": (connection, args) =>
    createFunction(connection, "function", args),
  "create_aggregate(dbh, name, argc, aggr, flags = 0)": (connection, args) =>
    createFunction(connection, "aggregate", args),
  "create_collation(dbh, name, func)": (connection, [name, code]) =>
    createCollation(connection, name, code),
  "collation_needed(dbh, callback)": (connection, [code]) => onCollationNeeded(connection, code),
  "create_module(dbh, name, perl_class)": (connection, [name, className]) =>
    createModule(connection, name, className),
  "commit_hook(dbh, hook)": (connection, [code]) => setHook(connection, "commit hook", code)?.[0],
  "rollback_hook(dbh, hook)": (connection, [code]) =>
    setHook(connection, "rollback hook", code)?.[0],
  "update_hook(dbh, hook)": (connection, [code]) => setHook(connection, "update hook", code)?.[0],
  "set_authorizer(dbh, authorizer)": (connection, [code]) => (
    setHook(connection, "authorizer", code),
    CODE.OK
  ),
  "progress_handler(dbh, n_opcodes, handler)": (connection, [interval, code]) =>
    setHook(connection, "progress handler", code, integer(interval)) ? 1 : 0,
  "profile(dbh, callback)": (connection, [code]) => (setHook(connection, "profile", code) ? 1 : 0),
  "busy_timeout(dbh, timeout=NULL)": (connection, [milliseconds]) =>
    busyTimeout(connection, milliseconds),
  "backup_from_file(dbh, filename)": (connection, [path]) => backUp(connection, "from", { path }),
  "backup_to_file(dbh, filename)": (connection, [path]) => backUp(connection, "to", { path }),
  "backup_from_dbh(dbh, from)": (connection, [other]) =>
    backUp(connection, "from", { connection: connectionOf(handleOf(other)) }),
  "backup_to_dbh(dbh, to)": (connection, [other]) =>
    backUp(connection, "to", { connection: connectionOf(handleOf(other)) }),
  "table_column_metadata(dbh, dbname, tablename, columnname)": columnMetadata,
  "db_filename(dbh)": ({ db }) => (db === 0 ? undefined : stringAt(sqlite.db_filename(db, 0))),
  "db_status(dbh, reset = 0)": whileOpen(({ db }, [resets]) =>
    counters(COUNTERS.database, (...args) => sqlite.db_status(db, ...args, integer(resets))),
  ),
  "limit(dbh, id, new_value = -1)": whileOpen(({ db }, [id, value]) =>
    sqlite.limit(db, integer(id), integer(value ?? -1)),
  ),
  "db_config(dbh, id, new_value = -1)": whileOpen((connection, [id, value]) =>
    setOption(connection, integer(id), integer(value ?? -1)),
  ),
  "get_autocommit(dbh)": whileOpen(({ db }) => sqlite.get_autocommit(db)),
  "txn_state(dbh, schema = &PL_sv_undef)": whileOpen(({ db }, [schema]) =>
    withStrings([optionalBytes(schema)], (name) => sqlite.txn_state(db, name)),
  ),
  "error_offset(dbh)": whileOpen(({ db }) => sqlite.error_offset(db)),
  "enable_load_extension(dbh, onoff)": (connection, [isOn]) =>
    integer(isOn) ? refuseExtension(connection) : 1,
  "load_extension(dbh, file, proc = 0)": refuseExtension,
  // Every connection calls this. The build has FTS5, but not the FTS3 that would use it.
  "register_fts3_perl_tokenizer(dbh)": () => CODE.ERROR,
};

function statementCounters({ statement, parent }: Handle, args: Frame): Value {
  if (!connectionOf(parent!).isOpenFor("call a method")) return undefined;
  const { pointer } = statement as SqliteStatement;
  const count = (index: number): number =>
    sqlite.stmt_status(pointer, index + 1, integer(args.get(1)));
  return newHash(words(COUNTERS.statement).flatMap((name, index) => [name, count(index)]));
}

function compileOptions(): Value[] {
  const options: Value[] = [];
  for (let option; (option = stringAt(sqlite.compileoption_get(options.length)));)
    options.push(option);
  return options;
}

export function boot(): void {
  loadSqlite();
  registerFileSystem();
  globNamed("DBD::SQLite::sqlite_version").scalar.set(stringAt(sqlite.libversion()));
  globNamed("DBD::SQLite::sqlite_version_number").scalar.set(sqlite.libversion_number());
  defineSqliteConstants(sqlite.libversion_number());
  defineDriver({ name: "SQLite", connect });
  for (const [signature, method] of Object.entries(METHODS)) {
    const body = (handle: Handle, args: Frame): Returned =>
      method(connectionOf(handle), args.values(1));
    defineMethods("DBD::SQLite::db", { [signature]: body, [`sqlite_${signature}`]: body });
  }
  defineMethods("DBD::SQLite::db", {
    "last_insert_id(dbh, ...)": (handle) => connectionOf(handle).lastInsertId(),
    "_do(dbh, statement)": (handle, args) => asRowCount(connectionOf(handle).execute(args.get(1))),
    "sqlite_trace(dbh, callback)": (handle, args) =>
      setHook(connectionOf(handle), "trace", args.get(1)) ? 1 : 0,
  });
  defineMethods("DBD::SQLite::st", {
    "st_status(sth, reset = 0)": statementCounters,
    "sqlite_st_status(sth, reset = 0)": statementCounters,
  });
  defineFunctions("DBD::SQLite", {
    "compile_options()": compileOptions,
    "sqlite_status(reset = 0)": (args) =>
      counters(COUNTERS.process, (...places) => sqlite.status(...places, integer(args.get(0)))),
    "strglob(zglob, zstr)": (args) => withStrings(args.values().map(internalBytes), sqlite.strglob),
    "strlike(zglob, zstr, esc = NULL)"(args) {
      const [pattern, text, escape = "\0"] = args.values().map(internalBytes);
      return withStrings([pattern, text], (...texts) =>
        sqlite.strlike(...texts, escape.charCodeAt(0)),
      );
    },
  });
}
