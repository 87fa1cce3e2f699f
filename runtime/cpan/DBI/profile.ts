// The gathering of times for DBI::Profile.
import {
  callCode,
  Code,
  enter,
  fail,
  leave,
  LIST,
  localScalar,
  newArray,
  newHash,
  num,
  PerlArray,
  PerlHash,
  Referent,
  type Scalar,
  ScalarRef,
  str,
  topicGlob,
  type Value,
  warnText,
} from "../../core/index.ts";
import { FLAG, type Handle, isExiting } from "./handle.ts";
import { neat } from "./neat.ts";
import { whereCalled } from "./trace.ts";

/** The places in a leaf of the profile's tree. */
const [COUNT, TOTAL, FIRST, SHORTEST, LONGEST, FIRST_CALLED, LAST_CALLED] = [0, 1, 2, 3, 4, 5, 6];

export interface MethodName {
  name: string;
  packageName?: string;
}

/** In seconds. */
export function currentTime(): number {
  return (performance.timeOrigin + performance.now()) / 1000;
}

function childOf(node: Scalar, key: Value): Scalar {
  const value = node.get();
  if (value instanceof PerlHash) return value.cell(key);
  if (value !== undefined)
    warnText(
      `Profile data element ${neat(value)} replaced with new hash ref (for ${str(key)}) and original value stored with key '(demoted)'`,
    );
  return node.set(newHash(value === undefined ? [] : ["(demoted)", value])).cell(key);
}

function specialKey(element: string, statement: Value, { name, packageName }: MethodName): Value {
  if (element === "!Statement") return statement;
  if (element === "!MethodName") return name;
  if (element === "!MethodClass") return packageName ? `${packageName}::${name}` : name;
  const place = /^!(File|Caller)(2)?$/.exec(element);
  if (place !== null) return whereCalled({ line: place[1] === "Caller", caller: !!place[2] });
  const time = /^!Time(?:~(.*))?$/.exec(element);
  if (time !== null) {
    const step = time[1] === undefined ? 1 : parseInt(time[1]) || 3600;
    return Math.floor(currentTime() / step) * step;
  }
  warnText(`Unknown ! element in DBI::Profile Path: ${element}`);
  return element;
}

/** Undefined if the sub has vetoed this sample, by returning `\undef`. */
function computedKeys(code: Code, items: Value[], statement: Value): Value[] | undefined {
  const scope = enter();
  localScalar(topicGlob()).set(statement);
  const results = callCode(code, items, LIST);
  leave(scope);
  const reference = results.find((result) => result instanceof Referent);
  if (reference instanceof ScalarRef && reference.cell.get() === undefined) return undefined;
  if (reference !== undefined) warnText("Ignored ref returned by code ref in Profile Path");
  const end = reference === undefined ? undefined : results.indexOf(reference);
  return results.slice(0, end).map((key) => key ?? "undef");
}

function keysFor(
  element: Value,
  handle: Handle,
  statement: Value,
  method: MethodName,
): Value[] | undefined {
  if (element === undefined) return [];
  if (element instanceof Code) return computedKeys(element, [handle.inner, method.name], statement);
  if (element instanceof ScalarRef) return [element.cell.get() ?? ""];
  const text = str(element);
  if (text.startsWith("!")) return [specialKey(text, statement, method)];
  if (!/^\{.*\}$/s.test(text)) return [element];
  const { inner, outer } = handle.type === "st" ? handle.parent! : handle;
  const name = text.slice(1, -1);
  const value = (inner.exists(name) ? inner : outer).get(name);
  return [value === false ? "0" : (value ?? "")];
}

function addSample(leaf: Scalar, start: number, end: number): void {
  const time = end - start;
  const times = leaf.get();
  if (times === undefined)
    return void leaf.set(newArray([1, time, time, time, time, start, start]));
  if (!(times instanceof PerlArray)) fail(`Invalid Profile data leaf element: ${neat(times)}`);
  times.set(COUNT, num(times.get(COUNT)) + 1);
  times.set(TOTAL, num(times.get(TOTAL)) + time);
  times.set(SHORTEST, Math.min(num(times.get(SHORTEST)), time));
  times.set(LONGEST, Math.max(num(times.get(LONGEST)), time));
  times.set(LAST_CALLED, start);
}

/** Gives the leaf that it added to. Without a statement, the handle's is used. */
export function recordProfile(
  handle: Handle,
  statement: Value,
  method: MethodName,
  start: number,
  end: number,
): Value {
  const isNested = handle.callDepth > 1 || (handle.parent?.callDepth ?? 0) > 0;
  if (isNested || !handle.has(FLAG.Profile)) return undefined;
  if (isExiting() && method.name.includes("DESTROY")) return undefined;
  const profile = handle.inner.get("Profile");
  if (!(profile instanceof PerlHash)) {
    handle.set(FLAG.Profile, false);
    if (profile !== undefined) warnText(`Profile attribute isn't a hash ref (${neat(profile)})`);
    return undefined;
  }
  statement ??= handle.inner.get("Statement") ?? "";
  const path = profile.get("Path");
  let node = profile.cell("Data");
  for (const element of path instanceof PerlArray ? path.values() : ["!Statement"]) {
    const keys = keysFor(element, handle, statement, method);
    if (keys === undefined) return undefined;
    node = keys.reduce(childOf, node);
  }
  addSample(node, start, end);
  return node.get();
}

function merge(total: PerlArray, node: Value): void {
  if (node === undefined) return;
  if (node instanceof PerlHash) return node.values().forEach((child) => merge(total, child));
  if (!(node instanceof PerlArray))
    fail(`dbi_profile_merge_nodes: increment ${neat(node)} not an array or hash ref`);
  const combine = (place: number, how: (old: number, added: number) => number): void => {
    const [old, added] = [total.get(place), num(node.get(place))];
    total.set(place, old === undefined ? added : how(num(old), added));
  };
  const isEarlier = num(node.get(FIRST_CALLED)) < num(total.get(FIRST_CALLED) ?? Infinity);
  for (const place of [COUNT, TOTAL]) combine(place, (old, added) => old + added);
  for (const place of [SHORTEST, FIRST_CALLED]) combine(place, Math.min);
  for (const place of [LONGEST, LAST_CALLED]) combine(place, Math.max);
  combine(FIRST, (old, added) => (isEarlier ? added : old));
}

/** `dbi_profile_merge_nodes`, which gives the total time. */
export function mergeProfiles(total: Value, nodes: Value[]): Value {
  if (!(total instanceof PerlArray))
    fail(`dbi_profile_merge_nodes(${neat(total)},...) destination is not an array reference`);
  if (nodes.length === 0) return undefined;
  for (const place of [COUNT, TOTAL, FIRST, LONGEST, LAST_CALLED])
    total.set(place, total.get(place) ?? 0);
  for (const node of nodes) merge(total, node);
  return total.get(TOTAL);
}
