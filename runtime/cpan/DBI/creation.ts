// Making handles, and moving what is behind one to another.
import {
  bless,
  callMethodNamed,
  fail,
  findStash,
  hashOf,
  keep,
  newHash,
  PerlArray,
  PerlHash,
  retain,
  str,
  type Value,
  VOID,
  warnText,
} from "../../core/index.ts";
import { TiedHash } from "../../tie/hash.ts";
import { attach, detach } from "../../tie/tie.ts";
import type { Connection } from "./driver-types.ts";
import { setError } from "./errors.ts";
import { findHandle, FLAG, Handle, innerOf, latest } from "./handle.ts";
import { neat } from "./neat.ts";

const REQUIRED = ["Err", "State", "Errstr", "TraceLevel", "FetchHashKeyName"];
const INHERITED = [...REQUIRED, "HandleSetErr", "HandleError", "ReadOnly", "Profile"];

/** How many children are added between removals of the dead ones from ChildHandles. */
const SWEEP_INTERVAL = 120;

/** What `take_imp_data` has taken, by the string that it gave for it. */
const taken = new Map<string, Connection | undefined>();

function addChild(parent: Handle, child: PerlHash): void {
  const children = parent.inner.arrayAt("ChildHandles");
  const add = (each: Value): void => children.cell(children.push(each) - 1).weaken();
  add(child);
  if (children.lastIndex % SWEEP_INTERVAL !== 0) return;
  const living = children.values().filter((each) => keep(each) !== undefined);
  children.assign([]);
  living.forEach(add);
}

function linkToParent(handle: Handle, parent: Handle): void {
  const { inner } = handle;
  const callbacks = parent.has(FLAG.Callbacks) ? parent.inner.get("Callbacks") : undefined;
  const inherited = callbacks instanceof PerlHash ? callbacks.get("ChildCallbacks") : undefined;
  if (inherited instanceof PerlHash) {
    inner.set("Callbacks", inherited);
    handle.set(FLAG.Callbacks, true);
  }
  addChild(parent, handle.outer);
  inner.set(handle.type === "db" ? "Driver" : "Database", parent.inner);
  const statement = inner.cell("Statement").get();
  if (handle.type === "st") parent.inner.set("Statement", statement);
}

export function setUpHandle(outer: Value, className: Value, parentValue: Value, data: Value): void {
  const inner = hashOf(innerOf(outer));
  const refuse = (reason: string): never =>
    fail(`Can't setup DBI handle of ${neat(outer)} to ${str(className)}: ${reason}`);
  if (findHandle(inner) !== undefined) refuse("already a DBI (or ~magic) handle");
  if (findStash(`${str(className)}_mem`) === undefined) refuse("unknown _mem package");
  const implementor = findStash(str(className)) ?? refuse("unknown package");
  const parent = findHandle(parentValue) ?? undefined;
  for (const key of INHERITED) {
    if (inner.get(key) !== undefined) continue;
    if (parent?.inner.exists(key)) inner.set(key, parent.inner.get(key));
    else if (REQUIRED.includes(key))
      fail(`dbih_setup_attrib(${neat(inner)}): ${key} not set and no parent supplied`);
  }
  const token = inner.get("dbi_imp_data");
  if (token !== undefined && !taken.has(str(token)))
    fail("Can't use dbi_imp_data that not from a setup handle");
  const handle = new Handle(hashOf(outer), inner, implementor, parent);
  retain((handle.privateData = data));
  if (token !== undefined) {
    handle.connection = taken.get(str(token));
    if (handle.connection !== undefined) handle.connection.handle = handle;
    handle.isActive = true;
  }
  if (parent !== undefined) linkToParent(handle, parent);
  latest.handle = handle;
}

/** The outer hash and the inner one. */
export function newHandle([className, parent, attributes, data, implementor]: Value[]): PerlHash[] {
  const inner = hashOf(attributes);
  inner.set("ImplementorClass", implementor);
  const outer = newHash();
  attach(outer, bless(inner, className));
  bless(outer, className);
  setUpHandle(outer, implementor, parent, data);
  return [outer, inner];
}

/** The length that DBI's own string has at least. */
const TOKEN_LENGTH = 128;

export function takeImplementation(handle: Handle): Value[] {
  const refuse = (reason: string): [] => {
    setError(handle, true, `Can't take_imp_data from handle ${reason}`);
    return [];
  };
  if (!handle.isActive) return refuse("that's not Active");
  const children = handle.inner.get("ChildHandles");
  for (const child of children instanceof PerlArray ? children.values() : []) {
    if (!(child instanceof TiedHash)) continue;
    callMethodNamed("finish", [child], VOID);
    detach(child);
    bless(child, "DBI::zombie");
  }
  if (handle.activeKids > 0) return refuse("while it still has Active kids");
  if (handle.kids > 0) warnText("take_imp_data from handle while it still has kids");
  const token = `connection ${taken.size}`.padEnd(TOKEN_LENGTH, "\0");
  taken.set(token, handle.connection);
  handle.detach();
  return [token];
}

export function swapInnerHandles(first: Handle, second: Handle, mayReparent: boolean): boolean {
  const refuse = (reason: string): false => {
    setError(first, true, `Can't swap_inner_handle ${reason}`);
    return false;
  };
  if (first.type !== second.type) return refuse(`between ${first.type}h and ${second.type}h`);
  if (first.parent !== second.parent && !mayReparent)
    return refuse("with handle from different parent");
  [first.outer, second.outer] = [second.outer, first.outer];
  for (const { inner } of [first, second]) keep(inner);
  for (const { outer, inner } of [first, second]) {
    detach(outer);
    attach(outer, inner);
  }
  return true;
}
