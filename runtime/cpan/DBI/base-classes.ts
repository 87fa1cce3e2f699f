// The C part of DBD::_::common and its kin, from which every driver inherits.
import {
  bless,
  callMethodNamed,
  type Frame,
  integer,
  Referent,
  type Returned,
  SCALAR,
  str,
  truthy,
  type Value,
  type Want,
} from "../../core/index.ts";
import { defineFunctions } from "../../builtins/usage.ts";
import { fetchAttribute, storeAttribute } from "./attributes.ts";
import { REVISION } from "./constants.ts";
import { swapInnerHandles, takeImplementation } from "./creation.ts";
import { setError, sqlState } from "./errors.ts";
import { FLAG, type Handle, handleOf, isExiting } from "./handle.ts";
import { internalBytes } from "./neat.ts";
import { Preparser } from "./preparse.ts";
import * as rows from "./rows.ts";
import { LEVEL, log, traceHandle, tracing } from "./trace.ts";

export type HandleMethod = (handle: Handle, args: Frame, want: Want) => Returned;

/** Each key is a signature, as for `defineFunctions`. */
export function defineMethods(className: string, methods: Record<string, HandleMethod>): void {
  for (const [signature, body] of Object.entries(methods))
    defineFunctions(className, {
      [signature]: (args, want) => body(handleOf(args.get(0)), args, want),
    });
}

function setErr(handle: Handle, args: Frame): Value[] {
  const errstr = args.length > 2 ? args.get(2) : false;
  const method = setError(handle, args.get(1), errstr, args.get(3), args.get(4));
  if (method === undefined) return [];
  handle.inner.set("dbi_set_err_method", method[0]);
  return [args.get(5)];
}

function traceMessage(args: Frame): boolean {
  const wanted = integer(args.get(2) ?? 1);
  const current = args.get(0) instanceof Referent ? tracing.setting & LEVEL : tracing.setting;
  const matches = (current & LEVEL) >= (wanted & LEVEL) || (current & wanted & ~LEVEL) !== 0;
  if (matches) log(internalBytes(args.get(1)));
  return matches;
}

function preparse(handle: Handle, args: Frame): Value {
  const parser = new Preparser(integer(args.get(2)), integer(args.get(3)));
  const result = parser.rewrite(internalBytes(args.get(1)));
  if (parser.error) setError(handle, true, `preparse found ${parser.error}`, undefined, "preparse");
  return result;
}

function destroyStatement(handle: Handle): Value[] {
  const isInUse = handle.isActive && !handle.has(FLAG.InactiveDestroy) && !isExiting();
  if (isInUse && handle.parent!.isActive) callMethodNamed("finish", [handle.inner], SCALAR);
  else handle.isActive = false;
  return [];
}

export function defineBaseClasses(): void {
  const trace: HandleMethod = (handle, args) => traceHandle(handle, args.get(1), args.values(2));
  defineMethods("DBD::_::common", {
    "STORE(h, keysv, valuesv)": (handle, args) => storeAttribute(handle, args.get(1), args.get(2)),
    "FETCH(h, keysv)": (handle, args) => fetchAttribute(handle, args.get(1)),
    "DELETE(h, keysv)": (handle, args) =>
      str(args.get(1)).startsWith("private_")
        ? handle.inner.delete(args.get(1))
        : fetchAttribute(handle, args.get(1)),
    "private_data(h)": (handle) => handle.privateData,
    "err(h)": (handle) => handle.err.get(),
    "state(h)": sqlState,
    "errstr(h)": ({ errstr, err }) => (!truthy(errstr) && truthy(err) ? err : errstr).get(),
    "set_err(h, err, errstr=&PL_sv_no, state=&PL_sv_undef, method=&PL_sv_undef, result=Nullsv)":
      setErr,
    "trace(h, level=&PL_sv_undef, file=Nullsv)": trace,
    "debug(h, level=&PL_sv_undef, file=Nullsv)": trace,
    "swap_inner_handle(rh1, rh2, allow_reparent=0)": (handle, args) =>
      swapInnerHandles(handle, handleOf(args.get(1)), truthy(args.get(2))),
  });
  defineFunctions("DBD::_::common", {
    "DESTROY(h)": () => undefined,
    "rows(h)": () => -1,
    "trace_msg(sv, msg, this_trace=1)": traceMessage,
  });
  defineFunctions("DBD::_mem::common", { "DESTROY(imp_xxh_rv)": () => [] });
  defineFunctions("DBD::_::dr", { "dbixs_revision(h)": () => REVISION });
  defineFunctions("DBD::_::db", { "connected(...)": () => undefined });
  defineMethods("DBD::_::db", {
    "preparse(dbh, statement, ps_return, ps_accept, foo=Nullch)": preparse,
    "take_imp_data(h)": takeImplementation,
  });
  defineMethods("DBD::_::st", {
    "_get_fbav(sth)": (handle) => handle.nextRowBuffer(),
    "_set_fbav(sth, src_rv)": (handle, args) => rows.storeRowOfDriver(handle, args.get(1)),
    "bind_col(sth, col, ref, attribs=Nullsv)"(handle, args) {
      rows.checkAttributes(handle, "bind_col", args.get(3));
      return rows.bindColumn(handle, args.get(1), args.get(2));
    },
    "fetchrow_array(sth)": rows.fetchAsList,
    "fetchrow(sth)": rows.fetchAsList,
    "fetchrow_arrayref(sth)": rows.fetchAsArray,
    "fetch(sth)": rows.fetchAsArray,
    "fetchrow_hashref(sth, keyattrib=Nullch)": (handle, args) =>
      rows.fetchAsHash(handle, rows.keyAttribute(handle, args.get(1))),
    "rows(sth)": (handle) => handle.rowCount,
    "finish(sth)"(handle) {
      handle.isActive = false;
      return true;
    },
    "DESTROY(sth)": destroyStatement,
  });
  defineFunctions("DBI::st", {
    "TIEHASH(class, inner_ref)": (args) => bless(args.get(1), args.get(0)),
  });
}
