// The C part of DBI. driver.ts has what the ported drivers share.
import {
  callCode,
  Code,
  fail,
  findMethod,
  type Frame,
  globNamed,
  integer,
  keep,
  LIST,
  looksLikeNumber,
  num,
  PerlHash,
  SCALAR,
  scalarOf,
  str,
  type Value,
  type Want,
} from "../../core/index.ts";
import { defineFunctions, withUsage } from "../../builtins/usage.ts";
import { defineSubs } from "../../core/native-subs.ts";
import { defineBaseClasses, defineMethods } from "./base-classes.ts";
import { CAST, defineConstants, SQL, STYLE, TRACE } from "./constants.ts";
import { newHandle, setUpHandle } from "./creation.ts";
import { installMethod } from "./dispatch.ts";
import { sqlState } from "./errors.ts";
import { findHandle, FLAG, type Handle, handleOf, latest } from "./handle.ts";
import { internalBytes, joinSorted, neat } from "./neat.ts";
import { currentTime, mergeProfiles, recordProfile } from "./profile.ts";
import { dumpHandle, log, traceAll, traceLevel, tracing } from "./trace.ts";
import { castToType, hashBytes } from "./utilities.ts";

export { port } from "./port.ts";

/** `kind` is the character that DBI.pm puts before the variable's name. */
function variableOf(handle: Handle, kind: string, name: string): Value {
  if (kind === "!") return keep(handle.inner);
  if (kind === "*") return handle.err.get();
  if (kind === '"') return sqlState(handle);
  const { implementor } = handle;
  if (kind === "$") return implementor.glob(name).scalar.get();
  const code =
    findMethod(implementor, name) ??
    fail(`Can't locate $DBI::${name} object method "${name}" via package "${implementor.name}"`);
  return callCode(code, [handle.inner], SCALAR);
}

/** `$DBI::err`, `$DBI::errstr` and their like. */
function fetchVariable(args: Frame): Value {
  const tag = str(scalarOf(args.get(0)).get());
  const { handle } = latest;
  const started = currentTime();
  const value = handle && variableOf(handle, tag[0], tag.slice(1));
  if (traceLevel() > 0) log(`    <- $DBI::${tag.slice(1)}= ${neat(value)}\n`);
  if (handle?.has(FLAG.Profile) && tag[0] !== "&")
    recordProfile(handle, undefined, { name: "FETCH" }, started, currentTime());
  return value;
}

function profile(args: Frame): Value {
  const [target, statement, method, start, end] = args.values();
  if (!(target instanceof PerlHash))
    fail(`dbi_profile(${neat(target)},...) invalid handle argument`);
  const targets = findHandle(target)
    ? [target]
    : target.values().filter((each) => each !== undefined);
  const name = method instanceof Code ? method : { name: str(method) };
  return targets
    .map((each) => recordProfile(handleOf(each), statement, name, num(start), num(end)))
    .at(-1);
}

function concatHashSorted(args: Frame): Value {
  const [hash, inPair, betweenPairs, isNeat, byNumber] = args.values();
  if (hash === undefined) return undefined;
  if (!(hash instanceof PerlHash)) fail("hash is not a hash reference");
  const order = integer(byNumber ?? -1);
  const separators: [string, string] = [internalBytes(inPair), internalBytes(betweenPairs)];
  return joinSorted(hash, separators, integer(isNeat) !== 0, order < 0 ? undefined : order > 0);
}

function outerOrBoth(both: PerlHash[], want: Want): Value | Value[] {
  return want === LIST ? both : both[0];
}

export function boot(): void {
  defineConstants("DBI", "SQL_", SQL);
  defineConstants("DBI", "DBIpp_", STYLE);
  defineConstants("DBI", "DBIstcf_", CAST);
  defineConstants("DBI", "DBIf_TRACE_", TRACE);
  const debug = globNamed("DBI::dbi_debug").scalar;
  tracing.setting = debug.set(integer(debug.get()));
  const trace = (args: Frame): Value => traceAll(args.get(0), args.get(1), args.values(2));
  const merge = (args: Frame): Value => mergeProfiles(args.get(0), args.values(1));
  defineFunctions("DBI", {
    "_new_handle(class, parent, attr_ref, imp_datasv, imp_class)": (args, want) =>
      outerOrBoth(newHandle(args.values()), want),
    "_setup_handle(sv, imp_class, parent, imp_datasv)": (args) =>
      setUpHandle(args.get(0), args.get(1), args.get(2), args.get(3)),
    "_install_method(dbi_class, meth_name, file, attribs=Nullsv)"(args) {
      installMethod(str(args.get(1)), args.get(3));
      return true;
    },
    // Each thread has a runtime of its own, so nothing here is shared.
    "_clone_dbis()": () => [],
    "neat(sv, maxlen=0)": (args) => neat(args.get(0), integer(args.get(1))),
    "hash(key, type=0)": (args) => hashBytes(internalBytes(args.get(0)), integer(args.get(1))),
    "looks_like_number(...)": (args) =>
      args.values().map((value) => (str(value) === "" ? undefined : looksLikeNumber(value))),
    "trace(class, level_sv=&PL_sv_undef, file=Nullsv)": trace,
    "_debug_dispatch(class, level_sv=&PL_sv_undef, file=Nullsv)": trace,
    "_svdump(sv)": (args) => log(`DBI::_svdump(${neat(args.get(0))})`),
    "dbi_time()": currentTime,
    "dbi_profile(h, statement, method, t1, t2)": profile,
    "dbi_profile_merge_nodes(dest, ...)": merge,
    "dbi_profile_merge(dest, ...)": merge,
    "_concat_hash_sorted(hash_sv, kv_sep_sv, pair_sep_sv, use_neat_sv, num_sort_sv)":
      concatHashSorted,
  });
  defineMethods("DBI", {
    "_get_imp_data(sv)": (handle) => handle.privateData,
    "_handles(sv)": ({ outer, inner }, _args, want) => outerOrBoth([outer, inner], want),
    'dump_handle(sv, msg="DBI::dump_handle", level=0)': (handle, args) =>
      dumpHandle(handle, str(args.get(1) ?? "DBI::dump_handle"), integer(args.get(2)) > 0),
  });
  const cast = withUsage("sv, sql_type, flags=0", (args) =>
    castToType(args.cell(0), integer(args.get(1)), integer(args.get(2))),
  );
  defineSubs("DBI", { sql_type_cast: { body: cast, copiesArguments: false } });
  defineSubs("DBI::var", { FETCH: fetchVariable });
  defineBaseClasses();
}
