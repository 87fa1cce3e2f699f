// Recording an error on a handle, and reporting it once the method has returned.
import {
  callRef,
  die,
  newScalarRef,
  PerlHash,
  type PerlString,
  SCALAR,
  type Scalar,
  str,
  truthy,
  type Value,
  warn,
  warnText,
} from "../../core/index.ts";
import { FLAG, type Handle, isExiting } from "./handle.ts";
import { joined, joinSorted, neat } from "./neat.ts";
import { log, traceLevel } from "./trace.ts";

/** A variable that a handler may change, and that lasts as long as the statement. */
function variable(value: Value): Scalar {
  return newScalarRef(value).cell;
}

export function clearError(handle: Handle): void {
  handle.err.set(undefined);
  handle.errstr.set(undefined);
  handle.state.set(undefined);
}

export function copyStatementToParent({ inner, parent }: Handle): void {
  const statement = inner.get("Statement");
  if (statement !== undefined && !isExiting()) parent?.inner.set("Statement", statement);
}

export function sqlState({ state, err }: Handle): Value {
  const value = state.get();
  if (value === undefined) return truthy(err) && "S1000";
  return str(value) !== "00000" && value;
}

function appendMessage(handle: Handle, err: Value, errstr: Value, state: Value): void {
  const change = (name: string, old: Value, next: Value): string =>
    truthy(old) && truthy(next) && str(old) !== str(next)
      ? ` [${name} was ${str(old)} now ${str(next)}]`
      : "";
  const earlier = joined(
    handle.errstr.get(),
    change("err", handle.err.get(), err),
    change("state", handle.state.get(), state),
  );
  handle.errstr.set(str(earlier) === str(errstr) ? earlier : joined(earlier, "\n", errstr));
}

function record(handle: Handle, err: Value, errstr: Value, state: Value): void {
  if (truthy(handle.errstr)) appendMessage(handle, err, errstr, state);
  else handle.errstr.set(errstr);
  // An error outranks a warning ("0"), which outranks information ("").
  const old = handle.err.get();
  if (!truthy(err) && old !== undefined && str(err).length <= str(old).length) return;
  handle.err.set(err);
  if (truthy(err)) handle.errorCount++;
  const isMalformed = truthy(state) && str(state).length !== 5;
  if (isMalformed)
    warnText(`set_err: state (${neat(state)}) is not a 5 character string, using 'S1000' instead`);
  handle.state.set(isMalformed ? "S1000" : (truthy(state) && state) || undefined);
  copyStatementToParent(handle);
}

/** Gives the method's name as HandleSetErr has left it, in a list; nothing if that took the error over. */
export function setError(
  handle: Handle,
  err: Value,
  errstr: Value,
  state?: Value,
  method?: Value,
): [method: Value] | undefined {
  const hook = handle.has(FLAG.HandleSetErr) ? handle.inner.get("HandleSetErr") : undefined;
  if (hook !== undefined) {
    const cells = [err, errstr, state, method].map(variable);
    const response = callRef(hook, [handle.reference(), ...cells], SCALAR);
    [err, errstr, state, method] = cells.map((cell) => cell.get());
    if (traceLevel() >= 1)
      log(
        `    <- HandleSetErr= ${neat(response)} (err=${neat(err)}, errstr=${neat(errstr)}, state=${neat(state)}, ${neat(method)})\n`,
      );
    if (truthy(response)) return undefined;
  }
  if (err === undefined) clearError(handle);
  else record(handle, err, errstr, state);
  return [method];
}

/** How DBD::Pg and DBD::mysql record an error: past HandleSetErr and ErrCount, and over any earlier one. */
export function replaceError(handle: Handle, err: Value, errstr: Value, state: Value): void {
  handle.err.set(err);
  handle.errstr.set(errstr);
  handle.state.set(state);
}

export function needsReport(handle: Handle): boolean {
  const err = handle.err.get();
  if (err === undefined) return false;
  if (truthy(err) && handle.has(FLAG.RaiseError | FLAG.PrintError | FLAG.HandleError)) return true;
  return str(err) !== "" && handle.has(FLAG.RaiseWarn | FLAG.PrintWarn);
}

/** How much of the statement a message may show. */
export type Detail = "nothing" | "statement" | "values";

export function errorMessage(handle: Handle, method: string, detail: Detail): PerlString {
  const { err, errstr, state, implementor, inner } = handle;
  const parts = [
    `${implementor.name} ${method} ${truthy(err) ? "failed" : "warning"}: `,
    errstr.get() ?? `(err=${neat(err.get())}, errstr=undef, state=${neat(state.get())})`,
  ];
  const statement = inner.get("Statement");
  if (handle.has(FLAG.ShowErrorStatement) && detail !== "nothing" && statement !== undefined) {
    const values = detail === "values" ? handle.outer.get("ParamValues") : undefined;
    parts.push(' [for Statement "', statement, '"');
    if (values instanceof PerlHash && values.size > 0)
      parts.push(` with ParamValues: ${joinSorted(values, ["=", ", "], true)}`);
    parts.push("]");
  }
  return joined(...parts);
}

/** Gives the message to print or raise, or nothing if HandleError has dealt with it. That may change `results[0]`. */
export function offerError(handle: Handle, message: Value, results: Value[]): Value {
  const isWanted =
    handle.has(FLAG.HandleError) && (truthy(handle.err) || handle.has(FLAG.RaiseWarn));
  const hook = isWanted ? handle.inner.get("HandleError") : undefined;
  if (hook === undefined) return message;
  const [text, result] = [message, results[0]].map(variable);
  if (traceLevel() > 0) log(`    -> HandleError on ${neat(handle.inner)} via ${neat(hook)}\n`);
  const isHandled = callRef(hook, [text, handle.reference(), result], SCALAR);
  if (traceLevel() > 0) log(`    <- HandleError= ${neat(isHandled)}\n`);
  if (results.length > 0) results[0] = result.get();
  return truthy(isHandled) ? undefined : text.get();
}

export function printAndRaise(handle: Handle, message: Value, isWarning: boolean): void {
  // HandleError may have cleared the error.
  if (!isWarning && !truthy(handle.err)) return;
  if (handle.has(isWarning ? FLAG.PrintWarn : FLAG.PrintError)) warn([message]);
  if (handle.has(isWarning ? FLAG.RaiseWarn : FLAG.RaiseError)) die([message]);
}
