// The attributes that every driver's handles have.
import {
  bless,
  callMethodNamed,
  Code,
  fail,
  integer,
  newArray,
  newHash,
  num,
  PerlArray,
  PerlHash,
  SCALAR,
  str,
  stringify,
  Text,
  truthy,
  type Value,
  warnText,
} from "../../core/index.ts";
import { words } from "../../native/constant-lists.ts";
import { requireFile } from "../../program/require.ts";
import { FLAG, type Handle } from "./handle.ts";
import { neat } from "./neat.ts";
import { log, setTraceFile, traceHandle, traceLevel } from "./trace.ts";

/** The attributes that are nothing but a flag. */
const SWITCHES = new Map(
  words(`CompatMode Warn AutoInactiveDestroy InactiveDestroy Executed ChopBlanks LongTruncOk
    RaiseError PrintError RaiseWarn PrintWarn ShowErrorStatement MultiThread TaintIn TaintOut
    BegunWork`).map((name) => [name, FLAG[name as keyof typeof FLAG]]),
);

const DERIVED_NAMES = /^NAME_(?:hash|([ul])c(?:_hash)?)$/;
const PLAIN_OF_CONNECTION =
  /^(?:Name|ImplementorClass|ReadOnly|Statement|Username|(?:CURRENT_)?USER)$/;
const UNSET_OF_STATEMENT =
  /^(?:NAME|NULLABLE|PRECISION|SCALE|TYPE|ParamValues|ParamTypes|RowsInCache)$/;
const MAY_BE_UNSET =
  /^(?:Handle(?:Error|SetErr)|Statement|Param(?:Arrays|Values)|Profile|ReadOnly|CursorName|Callbacks|Username|[^A-Z].*|)$/s;

/** What drivers written in Perl store in AutoCommit, to show that they have dealt with it. */
const AUTO_COMMIT = { on: -901, off: -900 };

function asProfile(value: Value): Value {
  if (!truthy(value) || (value instanceof PerlHash && value.stash !== undefined)) return value;
  requireFile("DBI/Profile.pm");
  return value instanceof PerlHash
    ? bless(value, "DBI::Profile")
    : callMethodNamed("_auto_new", ["DBI::Profile", value], SCALAR);
}

/** Does what an attribute needs besides being kept in the hash. False if it is not one to keep. */
function prepareToKeep(handle: Handle, key: string, value: Value): boolean {
  const isOn = truthy(value);
  const requireKind = (kind: typeof Code | typeof PerlHash | typeof PerlArray): void => {
    if (isOn && !(value instanceof kind)) fail(`Can't set ${key} to '${neat(value)}'`);
  };
  switch (key) {
    case "FetchHashKeyName":
      if (handle.type === "st")
        fail("Can't set FetchHashKeyName for a statement handle, set in parent before prepare()");
      return true;
    case "LongReadLen":
      if (num(value) < 0 || num(value) > 2 ** 63)
        fail("Can't set LongReadLen < 0 or > 9223372036854775807");
      handle.longReadLength = integer(value);
      return true;
    case "HandleError":
    case "HandleSetErr":
    case "Callbacks":
      requireKind(key === "Callbacks" ? PerlHash : Code);
      handle.set(FLAG[key], isOn);
      return true;
    case "ChildHandles":
      requireKind(PerlArray);
      return true;
    case "NUM_OF_FIELDS":
      if (handle.type !== "st") return false;
      handle.fieldCount = integer(value ?? -1);
      if (handle.rowBuffer !== undefined) handle.sizedRowBuffer();
      return true;
    case "NUM_OF_PARAMS":
      handle.parameterCount = integer(value);
      return handle.type === "st";
  }
  if (handle.type !== "st" && PLAIN_OF_CONNECTION.test(key)) return true;
  return DERIVED_NAMES.test(key) || /^(?:RootClass$|private_|db[di]_)/.test(key);
}

/** False for an attribute that is not known. */
export function storeAttribute(handle: Handle, name: Value, value: Value): boolean {
  const { inner, type } = handle;
  const key = str(name);
  if (traceLevel() >= 3) log(`    STORE ${neat(inner)} ${neat(name)} => ${neat(value)}\n`);
  const flag = key === "Taint" ? FLAG.TaintIn | FLAG.TaintOut : SWITCHES.get(key);
  if (flag !== undefined) {
    handle.set(flag, truthy(value));
  } else if (key === "Active") {
    handle.isActive = truthy(value);
    if (handle.isActive && handle.rowBuffer !== undefined) handle.rowCount = 0;
  } else if (key === "ErrCount") {
    handle.errorCount = integer(value);
  } else if (key === "Profile") {
    handle.set(FLAG.Profile, truthy(inner.set(key, asProfile(value))));
  } else if (key === "CachedKids" && type !== "st" && value instanceof PerlHash) {
    inner.set(key, value);
    inner.cell(key).weaken();
  } else if (key === "AutoCommit" && type !== "st") {
    if (!Object.values(AUTO_COMMIT).includes(integer(value)))
      fail("DBD driver has not implemented the AutoCommit attribute");
    handle.set(FLAG.AutoCommit, integer(value) === AUTO_COMMIT.on);
  } else if (key === "TraceLevel") {
    traceHandle(handle, value, []);
  } else if (key === "TraceFile") {
    setTraceFile(value);
  } else if (prepareToKeep(handle, key, value)) {
    inner.set(name, value);
  } else if (key !== "RowCacheSize") {
    const hint = key === "NUM_FIELDS" ? ", perhaps you meant NUM_OF_FIELDS" : "";
    if (/^[A-Z]/.test(key))
      warnText(
        `Can't set ${neat(inner)}->{${key}}: unrecognised attribute name or invalid value${hint}`,
      );
    else if (traceLevel() > 0)
      log(`$h->{${neat(name)}}=${neat(value)} ignored for invalid driver-specific attribute\n`);
    return false;
  }
  return true;
}

/** Only ASCII letters change. */
function inCase(name: Value, letter: string | undefined): Value {
  if (letter === undefined) return name;
  const chars = str(name).replace(/[a-z]+/gi, (run) =>
    letter === "u" ? run.toUpperCase() : run.toLowerCase(),
  );
  return stringify(name) instanceof Text ? new Text(chars) : chars;
}

/** NAME_lc, NAME_hash and their like. */
function derivedNames(handle: Handle, key: string): Value {
  const original = handle.outer.get("NAME");
  if (!(original instanceof PerlArray)) return undefined;
  const names = original.values().map((name) => inCase(name, DERIVED_NAMES.exec(key)![1]));
  // Of two columns with one name, the first wins.
  const places = names.map((name, index) => [name, index]).reverse();
  return handle.inner.set(key, key.endsWith("_hash") ? newHash(places.flat()) : newArray(names));
}

function attributeOf(handle: Handle, name: Value): Value {
  const { inner, type, fieldCount } = handle;
  const key = str(name);
  if (key === { dr: undefined, db: "Driver", st: "Database" }[type])
    return handle.parent!.reference();
  if (type === "st") {
    if (UNSET_OF_STATEMENT.test(key)) return undefined;
    if (DERIVED_NAMES.test(key)) return derivedNames(handle, key);
    if (key === "NUM_OF_PARAMS") return inner.set(key, handle.parameterCount);
    if (key === "NUM_OF_FIELDS" && fieldCount > 0) return inner.set(key, fieldCount);
    if (key === "NUM_OF_FIELDS") return fieldCount === 0 ? 0 : undefined;
  } else if (key === "AutoCommit") {
    return handle.has(FLAG.AutoCommit);
  }
  if (SWITCHES.has(key)) return handle.has(SWITCHES.get(key)!);
  switch (key) {
    case "Active":
      return handle.isActive;
    case "ActiveKids":
      return handle.activeKids;
    case "Kids":
      return handle.kids;
    case "ChildHandles":
      return inner.exists(key) ? inner.get(key) : newArray();
    case "ErrCount":
      return handle.errorCount;
    case "LongReadLen":
      return handle.longReadLength;
    case "Type":
      return inner.set(key, type);
    case "TraceLevel":
      return handle.traceSetting;
    case "Taint":
      return handle.has(FLAG.TaintIn) && handle.has(FLAG.TaintOut);
    case "CachedKids":
    case "RowCacheSize":
      return undefined;
  }
  if (!inner.exists(name) && !MAY_BE_UNSET.test(key))
    warnText(`Can't get ${neat(inner)}->{${key}}: unrecognised attribute name`);
  return inner.get(name);
}

export function fetchAttribute(handle: Handle, name: Value): Value {
  const value = attributeOf(handle, name);
  if (traceLevel() >= 3) log(`    .. FETCH ${neat(handle.inner)} ${neat(name)} = ${neat(value)}\n`);
  return value;
}
