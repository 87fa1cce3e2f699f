// Every method of a handle goes through here on its way to the driver. This is where errors are
// cleared and reported, and where callbacks, tracing and profiling happen.
import {
  callCode,
  callMethodNamed,
  catchDie,
  Code,
  defineNative,
  enter,
  fail,
  findMethod,
  findStash,
  type Frame,
  integer,
  leave,
  LIST,
  localScalar,
  PerlArray,
  PerlHash,
  Referent,
  SCALAR,
  str,
  topicGlob,
  truthy,
  type Value,
  valueOf,
  VOID,
  type Want,
  warnIf,
  warnText,
} from "../../core/index.ts";
import * as host from "../../host/index.ts";
import {
  type Call,
  type InstalledMethod,
  OPTION,
  severityOf,
  traceEntry,
  traceReturn,
} from "./call.ts";
import {
  clearError,
  copyStatementToParent,
  type Detail,
  errorMessage,
  needsReport,
  offerError,
  printAndRaise,
  setError,
} from "./errors.ts";
import { findHandle, FLAG, type Handle, handleOf, isExiting, latest } from "./handle.ts";
import { hasNumber, neat } from "./neat.ts";
import { currentTime, recordProfile } from "./profile.ts";
import { LEVEL, log, tracing } from "./trace.ts";

function clearCachedKids({ inner, type }: Handle): void {
  const cache = inner.get("CachedKids");
  if (type !== "st" && cache instanceof PerlHash) cache.assign([]);
}

/** For a class name, or for a handle that `take_imp_data` has emptied. */
function withoutHandle(name: string, invocant: Value, argument: Value): Value[] {
  if (findHandle(invocant) === undefined && invocant instanceof Referent && name !== "DESTROY")
    handleOf(invocant);
  if (name === "can") {
    const stash = invocant instanceof Referent ? invocant.stash : findStash(str(invocant));
    return [stash && findMethod(stash, str(argument))];
  }
  const reason = invocant instanceof Referent ? "after take_imp_data()" : "(not a reference)";
  if (name !== "DESTROY")
    warnText(`Can't call ${name} method on handle ${neat(invocant)} ${reason}`);
  return [];
}

function checkUsage({ method: { usage }, items: { length }, name }: Call): void {
  if (usage === undefined || usage.least === 0) return;
  if (length >= usage.least && (usage.most === 0 || length <= usage.most)) return;
  fail(
    `DBI ${name}: invalid number of arguments: got handle + ${length - 1}, expected handle + between ${usage.least - 1} and ${usage.most - 1}\nUsage: $h->${name}(${usage.text})`,
  );
}

/** `func` has the name of the method to call as its last argument. */
function redirect(call: Call): void {
  const name = valueOf(call.items.pop());
  if (name === undefined || name instanceof Referent || hasNumber(name))
    fail(`${neat(call.handle.inner)}->${call.name}() invalid redirect method name ${neat(name)}`);
  call.name = str(name);
}

function prepareToDestroy(handle: Handle): void {
  const { parent } = handle;
  if (handle.type === "db" && handle.err.get() !== undefined && !isExiting())
    for (const part of ["err", "errstr", "state"] as const) parent![part].set(handle[part].get());
  if (handle.has(FLAG.AutoInactiveDestroy) && handle.processId !== host.processId())
    handle.set(FLAG.InactiveDestroy, true);
  if (handle.has(FLAG.InactiveDestroy)) handle.isActive = false;
}

/** Gives the results if the callback has taken the method's place, by undefining `$_`. */
function runCallback(call: Call): Value[] | undefined {
  const { name, handle, level } = call;
  const callbacks = handle.inner.get("Callbacks");
  if (!(callbacks instanceof PerlHash)) return undefined;
  const takesDefault = !call.isNested && !isExiting() && name !== "set_err" && name !== "DESTROY";
  const code = callbacks.get(takesDefault && !callbacks.exists(name) ? "*" : name);
  if (!(code instanceof Code)) return undefined;
  if (level > 0)
    log(`    {{ ${name} callback ${neat(code)} being invoked with ${call.items.length} args\n`);
  const scope = enter();
  localScalar(topicGlob()).set(name);
  const results = callCode(code, [call.invocant, ...call.items.slice(1)], LIST);
  const isReplaced = topicGlob().scalar.get() === undefined;
  leave(scope);
  if (level > 0) log(`    }} ${name} callback ${neat(code)} returned\n`);
  if (isReplaced) call.code = code;
  else if (results.length > 0)
    fail(
      `Callback for ${name} returned ${results.length} values but must not return any (temporary restriction in current version)`,
    );
  return isReplaced ? results : undefined;
}

/** An attribute that is in the inner hash needs no driver. The links to parents there are to inner hashes. */
function isCached({ handle, items }: Call): boolean {
  const key = str(valueOf(items[1]));
  const link = handle.type === "db" ? "Driver" : "Database";
  if (handle.has(FLAG.CompatMode) || key[0] === "_" || key === link) return false;
  return handle.inner.exists(valueOf(items[1]));
}

function callDriver(call: Call): Value[] {
  const { handle, items, method, want } = call;
  if (method.options & OPTION.executes) {
    handle.set(FLAG.Executed, true);
    handle.parent?.set(FLAG.Executed, true);
  }
  if (call.name === "FETCH" && (call.isFromCache = isCached(call)))
    return [handle.inner.get(valueOf(items[1]))];
  if (tracing.setting & method.traceSetting & ~LEVEL) call.level = Math.max(call.level, 2);
  else if (call.level < (method.traceSetting & LEVEL)) call.level = 0;
  call.code = findMethod(handle.implementor, call.name);
  if (call.code === undefined && method.options & OPTION.redirects) {
    call.code = findMethod(handle.implementor, "func");
    if (call.code !== undefined) items.push(call.name);
    if (call.code !== undefined) call.name = "func";
  }
  const { code, name } = call;
  if (call.level >= (call.isNested ? 4 : 2)) traceEntry(call);
  if (code === undefined) {
    if (isExiting() || name === "DESTROY" || method.options & OPTION.mayBeMissing) return [];
    fail(`Can't locate DBI object method "${name}" via package "${handle.implementor.name}"`);
  }
  if (name !== "DESTROY")
    return want === LIST ? callCode(code, items, LIST) : [callCode(code, items, SCALAR)];
  const death = catchDie(() => callCode(code, items, SCALAR));
  if (death !== undefined) warnIf("misc", `\t(in cleanup) ${str(death.value)}`);
  return [undefined];
}

function endWork(handle: Handle): void {
  const hasBegun = handle.has(FLAG.BegunWork);
  handle.set(FLAG.Executed | FLAG.BegunWork, false);
  if (hasBegun && !handle.has(FLAG.AutoCommit))
    callMethodNamed("STORE", [handle.inner, "AutoCommit", true], VOID);
}

/** A warning from `connect` is on the new handle, which has not been asked to print it yet. */
function takeErrorOf(child: Value, handle: Handle): void {
  const { err, errstr, state } = findHandle(child) ?? {};
  if (err?.get() !== undefined) setError(handle, err.get(), errstr!.get(), state!.get(), false);
}

function isAboutStatement({ handle: { type }, method }: Call): boolean {
  return type === "st" || (type === "db" && !(method.options & OPTION.isUnrelatedToStatement));
}

function messageFor(call: Call): Value {
  const { handle, name, method } = call;
  const blamed = name === "set_err" ? handle.inner.get("dbi_set_err_method") : undefined;
  let detail: Detail = method.options & OPTION.hidesValues ? "statement" : "values";
  if (!isAboutStatement(call) || !(handle.type === "st" || method.options & OPTION.showsStatement))
    detail = "nothing";
  return errorMessage(handle, str(blamed ?? name), detail);
}

/** Changes whenever the error does. Undefined if there is none. */
function errorSummary({ err, errstr }: Handle): string | undefined {
  const value = err.get();
  return value === undefined ? undefined : `${severityOf(value)}${str(errstr.get())}`;
}

function perform(call: Call, keepsError: boolean): Value[] {
  const { handle, method } = call;
  const started = handle.has(FLAG.Profile) ? currentTime() : 0;
  const oldError = keepsError ? errorSummary(handle) : undefined;
  const { errorCount } = handle;
  const err = handle.err.get();
  if (!keepsError && call.name !== "set_err" && err !== undefined) {
    if (call.level > 0)
      log(
        `    !! The ${severityOf(err)} '${neat(err)}' was CLEARED by call to ${call.name} method\n`,
      );
    clearError(handle);
  }
  const results = (handle.has(FLAG.Callbacks) ? runCallback(call) : undefined) ?? callDriver(call);
  if (call.name === "DESTROY" && latest.handle === handle) latest.handle = handle.parent;
  const isNewError =
    !keepsError || handle.errorCount > errorCount || errorSummary(handle) !== oldError;
  if (call.level >= (call.isNested ? 3 : 1)) traceReturn(call, results, isNewError);
  if (method.options & OPTION.endsWork) endWork(handle);
  if (method.options & OPTION.isFactory) takeErrorOf(results[0], handle);
  const isReported = isNewError && !call.isNested && needsReport(handle);
  const isWarning = isReported && !truthy(handle.err);
  const message = isReported ? offerError(handle, messageFor(call), results) : undefined;
  if (started !== 0 && !(call.isFromCache && valueOf(call.items[1]) === "Profile")) {
    const statement = isAboutStatement(call) ? undefined : "";
    const packageName = call.code?.packageName ?? "DBI::common";
    recordProfile(handle, statement, { name: call.name, packageName }, started, currentTime());
  }
  if (message !== undefined) printAndRaise(handle, message, isWarning);
  return results;
}

function dispatch(method: InstalledMethod, args: Frame, want: Want): Value | Value[] {
  const { name, options } = method;
  const invocant = args.get(0);
  const handle = findHandle(invocant);
  if (!handle) return withoutHandle(name, invocant, args.get(1));
  const isDestructor = name === "DESTROY";
  if (isDestructor && invocant !== handle.inner) {
    // Cached statements would keep the inner hash alive.
    clearCachedKids(handle);
    handle.outer = handle.inner;
    return [];
  }
  if (options & OPTION.isStub) {
    const asked = str(args.get(1));
    if (name !== "can") return [];
    return (
      findMethod(handle.implementor, asked) && findMethod((invocant as PerlHash).stash!, asked)
    );
  }
  const outerSetting = tracing.setting;
  const level = Math.max(outerSetting & LEVEL, handle.traceSetting & LEVEL);
  const items = args.operands();
  items[0] = handle.inner;
  const isWithinParent = handle.parent !== undefined && handle.parent.callDepth > 0;
  const call: Call = {
    method,
    name,
    handle,
    invocant: invocant as PerlHash,
    items,
    want,
    level,
    isNested: !isDestructor && (handle.callDepth > 0 || isWithinParent),
    code: undefined,
    isFromCache: false,
  };
  if (options & OPTION.redirects) redirect(call);
  if (options & OPTION.clearsStatement) handle.inner.set("Statement", undefined);
  if (options & OPTION.clearsCachedKids && options & OPTION.clearsStatement)
    clearCachedKids(handle);
  checkUsage(call);
  if (options & OPTION.copiesStatementUp) copyStatementToParent(handle);
  if (isDestructor) prepareToDestroy(handle);
  else latest.handle = handle;
  const keepsError =
    isDestructor ||
    (options & OPTION.keepsError) !== 0 ||
    (isWithinParent && (options & OPTION.keepsErrorIfNested) !== 0);
  const setting = ((outerSetting | handle.traceSetting) & ~LEVEL) | level;
  const depth = handle.callDepth;
  if (!isDestructor) handle.callDepth++;
  tracing.setting = setting;
  try {
    const results = perform(call, keepsError);
    return want === LIST ? results : results[results.length - 1];
  } finally {
    handle.callDepth = depth;
    if (setting !== 0) tracing.setting = outerSetting;
  }
}

/** `DBI->_install_method` */
export function installMethod(fullName: string, details: Value): void {
  if (!fullName.startsWith("DBI::")) fail(`install_method ${fullName}: invalid class`);
  if (details !== undefined && !(details instanceof PerlHash))
    fail(`install_method ${fullName}: bad attribs`);
  const usage = details?.get("U");
  const method: InstalledMethod = {
    name: fullName.slice(fullName.lastIndexOf(":") + 1),
    options: integer(details?.get("O")),
    traceSetting: integer(details?.get("T")),
    hiddenArgument: integer(details?.get("H")) || -1,
    usage:
      usage instanceof PerlArray
        ? { least: integer(usage.get(0)), most: integer(usage.get(1)), text: str(usage.get(2)) }
        : undefined,
  };
  defineNative(fullName, (args, want) => dispatch(method, args, want));
}
