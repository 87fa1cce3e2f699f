// Functions, aggregates and collations that are written in Perl.
import {
  callMethodNamed,
  callRef,
  integer,
  Referent,
  release,
  retain,
  SCALAR,
  str,
  type Value,
  VOID,
  warnText,
} from "../../core/index.ts";
import { internalBytes } from "../DBI/neat.ts";
import { attempt, guarded, isFailing } from "./callbacks.ts";
import { callbacks, type SqliteConnection } from "./connection.ts";
import { STRING_MODE } from "./constants.ts";
import { bytesAt, pointerTo, sqlite, stringAt, withStrings } from "./engine/wasm.ts";
import { argumentValues, decodeText, setErrorResult, setResult } from "./values.ts";

const UTF8 = 1;

function callFunction(context: number, count: number, list: number): void {
  const { target, mode } = callbacks.get(sqlite.user_data(context));
  const death = attempt(() =>
    setResult(context, callRef(target, argumentValues(count, list, mode), SCALAR)),
  );
  if (death !== undefined || isFailing()) setErrorResult(context, death?.value);
}

/** The C function behind every function in Perl. Its user data is the number of a callback. */
export function functionPointer(): number {
  return pointerTo("iii>", callFunction);
}

interface Aggregate {
  object: Value;
  error: string | undefined;
}

/** By the address that SQLite keeps for each group. */
const aggregates = new Map<number, Aggregate>();

/** After an error, the object's methods are called no more. */
function during(aggregate: Aggregate, method: string, action: () => void): void {
  const death = aggregate.error === undefined ? attempt(action) : undefined;
  if (death !== undefined)
    aggregate.error = `error during aggregator's ${method}(): ${str(death.value)}`;
}

function aggregateAt(context: number): [address: number, aggregate: Aggregate] {
  const address = sqlite.aggregate_context(context, 1);
  if (!aggregates.has(address)) {
    const aggregate: Aggregate = { object: undefined, error: undefined };
    aggregates.set(address, aggregate);
    const { target } = callbacks.get(sqlite.user_data(context));
    during(aggregate, "new", () =>
      retain((aggregate.object = callMethodNamed("new", [target], SCALAR))),
    );
    if (!(aggregate.object instanceof Referent))
      aggregate.error ??= "new() should return a blessed reference";
  }
  return [address, aggregates.get(address)!];
}

function stepAggregate(context: number, count: number, list: number): void {
  const [, aggregate] = aggregateAt(context);
  // DBD::SQLite gives these as bytes in every string mode.
  const values = argumentValues(count, list, STRING_MODE.PV);
  during(aggregate, "step", () => callMethodNamed("step", [aggregate.object, ...values], SCALAR));
  if (isFailing()) setErrorResult(context, "");
}

function finishAggregate(context: number): void {
  const [address, aggregate] = aggregateAt(context);
  aggregates.delete(address);
  during(aggregate, "finalize", () =>
    setResult(context, callMethodNamed("finalize", [aggregate.object], SCALAR)),
  );
  guarded(0, () => {
    if (aggregate.error !== undefined)
      warnText(`DBD::SQLite: error in aggregator cannot be reported to SQLite: ${aggregate.error}`);
    release(aggregate.object);
  });
}

/** The arguments are the name, the count of arguments, the sub or class, and flags. */
export function createFunction(
  connection: SqliteConnection,
  kind: "function" | "aggregate",
  [name, count, target, flags]: Value[],
): number {
  if (!connection.isOpenFor(`create ${kind}`)) return 0;
  const pointers =
    kind === "function"
      ? [target === undefined ? 0 : functionPointer(), 0, 0]
      : [0, pointerTo("iii>", stepAggregate), pointerTo("i>", finishAggregate)];
  const details = [integer(count), UTF8 | integer(flags), connection.register(target), ...pointers];
  const code = withStrings([internalBytes(name)], (text) =>
    sqlite.create_function(connection.db, text, ...details),
  );
  return Number(connection.check(code, connection.handle, `create_${kind}`));
}

function compare(
  id: number,
  leftLength: number,
  left: number,
  rightLength: number,
  right: number,
): number {
  const { connection, target, mode } = callbacks.get(id);
  const order = guarded(0, () => {
    const texts = [bytesAt(left, leftLength), bytesAt(right, rightLength)].map((bytes) =>
      decodeText(bytes, Math.min(mode, STRING_MODE.UNICODE_FALLBACK)),
    );
    return Math.sign(integer(callRef(target, texts, SCALAR)));
  });
  // A comparison cannot fail, and an index must not be kept in the order that it made up.
  if (isFailing()) sqlite.interrupt(connection.db);
  return order;
}

export function createCollation(connection: SqliteConnection, name: Value, target: Value): number {
  if (!connection.isOpenFor("create collation")) return 0;
  const id = connection.register(target);
  const code = withStrings([internalBytes(name)], (text) =>
    sqlite.create_collation(connection.db, text, UTF8, id, pointerTo("iiiii>i", compare)),
  );
  return Number(connection.check(code, connection.handle, "create_collation"));
}

function supplyCollation(id: number, _db: number, _encoding: number, name: number): void {
  const { connection, target } = callbacks.get(id);
  guarded(0, () => void callRef(target, [connection.handle.inner, stringAt(name)], VOID));
}

export function onCollationNeeded(connection: SqliteConnection, target: Value): void {
  if (!connection.isOpenFor("see if collation is needed")) return;
  const pointer = target === undefined ? 0 : pointerTo("iiii>", supplyCollation);
  sqlite.collation_needed(connection.db, connection.register(target), pointer);
}
