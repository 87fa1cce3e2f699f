// Copying one database over another. This build of SQLite has no backup functions, so the pages go
// through its `sqlite_dbpage` table, in one transaction.
import type { Value } from "../../core/index.ts";
import { setError } from "../DBI/errors.ts";
import { errorText, openDatabase, type SqliteConnection } from "./connection.ts";
import { CODE } from "./constants.ts";
import { bytesAt, sqlite, stringAt, withResults, withStrings } from "./engine/wasm.ts";
import { giveBytes } from "./values.ts";

/** Offsets in the first page. */
const JOURNAL_VERSIONS = 18;
const SCHEMA_COOKIE = 40;

class Failure extends Error {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

/** One end of a backup. Its methods throw a `Failure`. */
class Database {
  constructor(readonly db: number) {}

  private check(code: number): number {
    if (![CODE.OK, CODE.ROW, CODE.DONE].includes(code)) throw new Failure(code, errorText(this.db));
    return code;
  }

  with<T>(sql: string, use: (statement: number, step: () => boolean) => T): T {
    const [code, statement] = withStrings([sql], (text) =>
      withResults(1, (result) => sqlite.prepare_v2(this.db, text, -1, result, 0)),
    );
    this.check(code);
    try {
      return use(statement, () => this.check(sqlite.step(statement)) === CODE.ROW);
    } finally {
      sqlite.finalize(statement);
    }
  }

  /** The first column of the first row, if there is one. */
  run(sql: string): string {
    return this.with(sql, (statement, step) => (step() ? firstColumn(statement) : ""));
  }
}

function firstColumn(statement: number): string {
  return bytesAt(sqlite.column_blob(statement, 0), sqlite.column_bytes(statement, 0));
}

/** The target keeps its journal mode, and its other connections must see that the schema has changed. */
function fittedFirstPage(page: string, old: string, cookie: number): string {
  const bytes = [24, 16, 8, 0].map((shift) => String.fromCharCode((cookie >>> shift) & 0xff));
  return [
    page.slice(0, JOURNAL_VERSIONS),
    old.slice(JOURNAL_VERSIONS, JOURNAL_VERSIONS + 2),
    page.slice(JOURNAL_VERSIONS + 2, SCHEMA_COOKIE),
    ...bytes,
    page.slice(SCHEMA_COOKIE + 4),
  ].join("");
}

function fitLayout(target: Database, pageSize: string): void {
  const fits = (): boolean =>
    target.run("PRAGMA page_size") === pageSize && target.run("PRAGMA auto_vacuum") === "0";
  const steps = [`PRAGMA page_size = ${pageSize}`, "PRAGMA auto_vacuum = 0", "VACUUM"];
  if (!fits()) steps.forEach((sql) => target.run(sql));
  if (!fits()) throw new Failure(CODE.READONLY, "attempt to write a readonly database");
}

function copyPages(source: Database, target: Database): void {
  const old = target.run("SELECT data FROM sqlite_dbpage WHERE pgno = 1");
  const cookie = Number(target.run("PRAGMA schema_version")) + 1;
  const oldCount = Number(target.run("PRAGMA page_count"));
  target.with("INSERT INTO sqlite_dbpage (pgno, data) VALUES (?, ?)", (insert, write) => {
    let number = 0;
    const put = (page: string | undefined): void => {
      sqlite.bind_int(insert, 1, ++number);
      if (page === undefined) sqlite.bind_null(insert, 2);
      else giveBytes(sqlite.bind_blob, insert, 2, page);
      write();
      sqlite.reset(insert);
    };
    source.with("SELECT data FROM sqlite_dbpage ORDER BY pgno", (select, read) => {
      while (read())
        put(number === 0 ? fittedFirstPage(firstColumn(select), old, cookie) : firstColumn(select));
    });
    // A page of NULL cuts the file off.
    if (number < oldCount) put(undefined);
  });
}

/**
 * SQLite remembers what it has parsed of each cached page. A file's cache can be dropped. In memory
 * the cache is the database, and only a rollback has its pages parsed again.
 */
function forgetOldPages(target: Database): void {
  const steps = stringAt(sqlite.db_filename(target.db, 0))
    ? ["PRAGMA shrink_memory"]
    : ["BEGIN", "UPDATE sqlite_dbpage SET data = data", "ROLLBACK"];
  for (const sql of [...steps, "PRAGMA writable_schema = RESET"]) target.run(sql);
}

function copy(source: Database, target: Database): void {
  if (source.db === target.db)
    throw new Failure(CODE.ERROR, "source and destination must be distinct");
  if (sqlite.txn_state(target.db, 0) !== 0)
    throw new Failure(CODE.ERROR, "destination database is in use");
  // A database that has never been written has no page to copy, so a new one stands in for it.
  if (source.run("PRAGMA page_count") === "0") return copyEmpty(target);
  fitLayout(target, source.run("PRAGMA page_size"));
  target.run("BEGIN IMMEDIATE");
  try {
    copyPages(source, target);
    target.run("COMMIT");
  } finally {
    if (sqlite.get_autocommit(target.db) === 0) target.run("ROLLBACK");
  }
  forgetOldPages(target);
}

function copyEmpty(target: Database): void {
  const [, db] = withStrings([":memory:"], (name) =>
    withResults(1, (result) => sqlite.open(name, result)),
  );
  try {
    new Database(db).run("PRAGMA user_version = 0");
    copy(new Database(db), target);
  } finally {
    sqlite.close_v2(db);
  }
}

/** `other` is a connection or the name of a file. */
export function backUp(
  connection: SqliteConnection,
  direction: "from" | "to",
  other: { connection: SqliteConnection } | { path: Value },
): number {
  const { handle } = connection;
  if (!connection.isOpenFor(`backup ${direction} file`)) return 0;
  const db = "path" in other ? openDatabase(handle, other.path) : other.connection.db;
  if (db === 0) setError(handle, "-2", `attempt to backup ${direction} inactive database handle`);
  if (!db) return 0;
  const ends: [Database, Database] = [new Database(connection.db), new Database(db)];
  if (direction === "from") ends.reverse();
  try {
    copy(...ends);
    return 1;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    setError(
      handle,
      String(error.code),
      `sqlite_backup_${direction}_file failed with error ${error.message}`,
    );
    return 0;
  } finally {
    if ("path" in other) sqlite.close_v2(db);
  }
}
