// Large objects, through the server's own functions. As in DBD::Pg, a failure gives undef and sets no error.
import { fail, type Frame, integer, numeric, type Value } from "../../core/index.ts";
import * as host from "../../host/index.ts";
import { O_CREAT, O_TRUNC, O_WRONLY } from "../../host/types.ts";
import { readWholeFile } from "../../os/read-file.ts";
import { internalBytes } from "../DBI/neat.ts";
import type { PgConnection } from "./connection.ts";
import { targetOf } from "./copy.ts";
import { fieldsOf } from "./session.ts";
import { readBytea } from "./types.ts";

type Method = (connection: PgConnection, args: Frame) => Value;

/** Numbers are passed as text, and strings as bytea. */
function call(
  connection: PgConnection,
  name: string,
  ...args: (number | string)[]
): string | undefined {
  const { session } = connection;
  if (!connection.isOpen || !(connection.commitsEach || connection.begin())) return undefined;
  session.sendWithParameters(
    `SELECT pg_catalog.${name}(${args.map((_, index) => `$${index + 1}`).join()})`,
    args.map((value) => ({ type: 0, bytes: String(value), isBinary: typeof value === "string" })),
  );
  const [row] = session.result().rows;
  return row && fieldsOf(row)[0];
}

function asNumber(text: string | undefined): Value {
  return text && numeric(text);
}

function inTransaction(name: string, method: Method): Method {
  return (connection, args) =>
    connection.commitsEach
      ? fail(`Cannot call pg_${name} when AutoCommit is on`)
      : method(connection, args);
}

function withNumbers(name: string, functionName: string = name): Method {
  return inTransaction(name, (connection, args) =>
    asNumber(call(connection, functionName, ...args.values(1).map((value) => integer(value)))),
  );
}

function succeeds(method: Method): Method {
  return (connection, args) => method(connection, args) !== undefined;
}

function read(connection: PgConnection, args: Frame): Value {
  const data = call(connection, "loread", integer(args.get(1)), integer(args.get(3)));
  const bytes = targetOf(args, 2).set(readBytea(data ?? ""));
  return data && bytes.length;
}

function write(connection: PgConnection, args: Frame): Value {
  const bytes = internalBytes(args.get(2)).slice(0, integer(args.get(3)));
  return asNumber(call(connection, "lowrite", integer(args.get(1)), bytes));
}

function importFile(connection: PgConnection, args: Frame): Value {
  const bytes = readWholeFile(internalBytes(args.get(1)));
  return bytes === undefined
    ? undefined
    : asNumber(call(connection, "lo_from_bytea", integer(args.get(2)), bytes));
}

export function readLargeObject(connection: PgConnection, id: Value): string | undefined {
  const data = call(connection, "lo_get", integer(id));
  return data && readBytea(data);
}

function exportFile(connection: PgConnection, args: Frame): Value {
  const bytes = readLargeObject(connection, args.get(1));
  if (bytes === undefined) return false;
  const file = host.openFile(internalBytes(args.get(2)), O_WRONLY | O_CREAT | O_TRUNC, 0o666);
  if (typeof file === "number") return false;
  const isWritten = file.write(bytes) === bytes.length;
  return file.close() === 0 && isWritten;
}

/** Each is defined with `pg_` before its name, and without. */
export const LARGE_OBJECT_METHODS: Record<string, Method> = {
  "lo_creat(dbh, mode)": withNumbers("lo_creat"),
  "lo_open(dbh, lobjId, mode)": withNumbers("lo_open"),
  "lo_close(dbh, fd)": succeeds(withNumbers("lo_close")),
  "lo_unlink(dbh, lobjId)": succeeds(withNumbers("lo_unlink")),
  "lo_read(dbh, fd, buf, len)": inTransaction("lo_read", read),
  "lo_write(dbh, fd, buf, len)": inTransaction("lo_write", write),
  "lo_lseek(dbh, fd, offset, whence)": withNumbers("lo_lseek", "lo_lseek64"),
  "lo_lseek64(dbh, fd, offset, whence)": withNumbers("lo_lseek", "lo_lseek64"),
  "lo_tell(dbh, fd)": withNumbers("lo_tell", "lo_tell64"),
  "lo_tell64(dbh, fd)": withNumbers("lo_tell", "lo_tell64"),
  "lo_truncate(dbh, fd, len)": withNumbers("lo_truncate", "lo_truncate64"),
  "lo_truncate64(dbh, fd, len)": withNumbers("lo_truncate", "lo_truncate64"),
  "lo_import(dbh, filename)": importFile,
  "lo_import_with_oid(dbh, filename, lobjId)": importFile,
  "lo_export(dbh, lobjId, filename)": exportFile,
};
