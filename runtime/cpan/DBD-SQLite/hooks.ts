// The subs that SQLite tells of commits, changes and progress, or asks for leave.
import { callRef, integer, SCALAR, type Value } from "../../core/index.ts";
import { guarded, isFailing } from "./callbacks.ts";
import { callbacks, type SqliteConnection } from "./connection.ts";
import { heap, pointerTo, sqlite, stringAt } from "./engine/wasm.ts";
import { fromInt64 } from "./values.ts";

/** What a hook returns to refuse or to stop. */
const REFUSE = 1;
const TRACE = { statement: 1, profile: 2 };

function callHook(id: number, name: string, ...args: Value[]): number {
  const hook = callbacks.get(id).connection.hooks.get(name);
  return hook === undefined ? 0 : guarded(REFUSE, () => integer(callRef(hook, args, SCALAR)));
}

/** Nothing is committed while a `die` is on its way out. */
const onCommit = (id: number): number => (isFailing() ? REFUSE : callHook(id, "commit hook"));
const onRollback = (id: number): number => callHook(id, "rollback hook");
const onProgress = (id: number): number => callHook(id, "progress handler");

function onUpdate(id: number, action: number, database: number, table: number, row: bigint): void {
  callHook(id, "update hook", action, stringAt(database), stringAt(table), fromInt64(row));
}

function onAuthorize(id: number, action: number, ...details: number[]): number {
  return callHook(id, "authorizer", action, ...details.map(stringAt));
}

function onTrace(event: number, id: number, statement: number, detail: number): void {
  if (event === TRACE.profile) {
    const milliseconds = Number(heap.view.getBigInt64(detail, true) / 1000000n);
    callHook(id, "profile", stringAt(sqlite.sql(statement)), milliseconds);
    return;
  }
  // A trigger is announced by a comment; a statement is shown with its values.
  const expanded = detail === sqlite.sql(statement) ? sqlite.expanded_sql(statement) : 0;
  callHook(id, "trace", stringAt(expanded || detail));
  sqlite.free(expanded);
}

export function watchCommits(connection: SqliteConnection): void {
  sqlite.commit_hook(connection.db, pointerTo("i>i", onCommit), connection.register(undefined));
}

/** Gives the hook that was there before, in a list; nothing if the database is closed. */
export function setHook(
  connection: SqliteConnection,
  name:
    | `${"commit" | "rollback" | "update"} hook`
    | "trace"
    | "profile"
    | "authorizer"
    | "progress handler",
  hook: Value,
  interval: number = 0,
): [old: Value] | undefined {
  if (!connection.isOpenFor(name === "profile" ? name : `set ${name}`)) return undefined;
  const { db, hooks } = connection;
  const old = hooks.get(name);
  hooks.set(name, hook);
  const id = connection.register(hook);
  const pointer: typeof pointerTo = (...args) => (hook === undefined ? 0 : pointerTo(...args));
  if (name === "rollback hook") sqlite.rollback_hook(db, pointer("i>", onRollback), id);
  if (name === "update hook") sqlite.update_hook(db, pointer("iiiij>", onUpdate), id);
  if (name === "authorizer") sqlite.set_authorizer(db, pointer("iiiiii>i", onAuthorize), id);
  if (name === "progress handler")
    sqlite.progress_handler(db, interval, pointer("i>i", onProgress), id);
  if (name === "trace" || name === "profile") {
    const events =
      (hooks.get("trace") ? TRACE.statement : 0) | (hooks.get("profile") ? TRACE.profile : 0);
    sqlite.trace_v2(db, events, pointerTo("iiii>i", onTrace), id);
  }
  return [old];
}
