// The methods for COPY.
import {
  fail,
  type Frame,
  type Scalar,
  ScalarRef,
  type Value,
  warnText,
} from "../../core/index.ts";
import { octetsOf } from "../../native/octets.ts";
import { internalBytes } from "../DBI/neat.ts";
import type { PgConnection } from "./connection.ts";
import { STATUS } from "./session.ts";

/** A method writes to its argument, or to what that refers to. */
export function targetOf(args: Frame, index: number): Scalar {
  const value = args.get(index);
  return value instanceof ScalarRef ? value.cell : args.cell(index);
}

function expect({ copy }: PgConnection, direction: "FROM" | "TO", method: string): void {
  if (copy?.status !== (direction === "FROM" ? STATUS.copyIn : STATUS.copyOut))
    fail(`${method} can only be called directly after issuing a COPY ${direction} command\n`);
}

/** Gives the length of the line, or -1 after the last. */
function getData(connection: PgConnection, target: Scalar, decodes: boolean): number {
  const { session, copy } = connection;
  const line = session.copyLine();
  target.set(
    line !== undefined && decodes && !copy!.isBinaryCopy ? connection.decode(line) : (line ?? ""),
  );
  if (line === undefined) connection.accept(session.result());
  return line?.length ?? -1;
}

function endCopy(connection: PgConnection): boolean {
  const { session, copy } = connection;
  return (
    connection.accept(copy!.status === STATUS.copyIn ? session.endCopy() : session.abandon()) !==
    undefined
  );
}

function putLine(connection: PgConnection, args: Frame): Value {
  expect(connection, "FROM", "pg_putline");
  if (args.get(1) === undefined) fail("pg_putline can only be called with a defined value\n");
  connection.session.copyData(internalBytes(args.get(1)));
  return true;
}

function getLine(connection: PgConnection, args: Frame): Value {
  expect(connection, "TO", "pg_getline");
  return getData(connection, targetOf(args, 1), false) >= 0;
}

function endAnyCopy(connection: PgConnection): Value {
  return connection.copy
    ? endCopy(connection)
    : fail("pg_endcopy cannot be called until a COPY is issued");
}

export const COPY_METHODS: Record<string, (connection: PgConnection, args: Frame) => Value> = {
  "pg_getcopydata(dbh, dataline)"(connection, args) {
    expect(connection, "TO", "pg_getcopydata");
    return getData(connection, targetOf(args, 1), true);
  },
  "pg_getcopydata_async(dbh, dataline)"(connection, args) {
    expect(connection, "TO", "pg_getcopydata");
    return connection.session.poll() ? getData(connection, targetOf(args, 1), true) : 0;
  },
  "pg_putcopydata(dbh, dataline)"(connection, args) {
    expect(connection, "FROM", "pg_putcopydata");
    connection.session.copyData(
      (connection.copy!.isBinaryCopy ? octetsOf : connection.encode)(args.get(1)),
    );
    return 1;
  },
  "pg_putcopyend(dbh)"(connection) {
    if (connection.copy?.status === STATUS.copyIn) return Number(endCopy(connection));
    warnText(
      connection.copy
        ? "PQputcopyend does not need to be called when using PGgetcopydata"
        : "pg_putcopyend cannot be called until a COPY is issued",
    );
    return 0;
  },
  "pg_putline(dbh, buf)": putLine,
  "putline(dbh, buf)": putLine,
  "pg_getline(dbh, buf, len)": getLine,
  "getline(dbh, buf, len)": getLine,
  "pg_endcopy(dbh)": endAnyCopy,
  "endcopy(dbh)": endAnyCopy,
};
