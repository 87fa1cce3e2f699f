// Which caller a complaint is about. The rules follow perl's Carp.pm.
import {
  findStash,
  fromChars,
  integer,
  Referent,
  state,
  str,
  stringify,
  Text,
  truthy,
  type Value,
} from "../../core/index.ts";
import { backtrace, carpSetting } from "./backtrace.ts";
import type { Call, CallStack } from "./calls.ts";

function isListed(table: "Internal" | "CarpInternal", call: Call): boolean {
  const listed = findStash("Carp")?.globs.get(table)?.slots.hash;
  return truthy(listed?.get(fromChars(call.package)));
}

/** The packages in `@CARP_NOT`, or failing that in `@ISA`. */
function trustedBy(packageName: string): string[] {
  const globs = findStash(packageName)?.globs;
  const lists = ["CARP_NOT", "ISA"].map((name) => globs?.get(name)?.slots.array?.values() ?? []);
  return (lists[0].length > 0 ? lists[0] : lists[1]).map((name) => str(name));
}

function trusts(packageName: string, other: string): boolean {
  const trusted = new Set([packageName]);
  for (const name of trusted) trustedBy(name).forEach((next) => trusted.add(next));
  return trusted.has(other);
}

/** The level of the first call that crosses between packages that do not trust each other. */
export function blamedLevel(calls: CallStack): number | undefined {
  let skipped = integer(carpSetting("CarpLevel"));
  for (let level = 1; ; level++) {
    const [called, call] = [calls(level - 1)!, calls(level)];
    if (call === undefined) return undefined;
    if (
      isListed("Internal", call) ||
      isListed("CarpInternal", call) ||
      isListed("CarpInternal", called)
    )
      continue;
    const [inner, outer] = [called.package, call.package];
    if (!trusts(inner, outer) && !trusts(outer, inner) && --skipped < 0) return level;
  }
}

/** Where a backtrace starts, after skipping `extraLevels` more than `$Carp::CarpLevel`. */
export function backtraceStart(calls: CallStack, extraLevels: number): number {
  let skipped = integer(carpSetting("CarpLevel")) + extraLevels;
  let firstInternal: number | undefined;
  for (let level = 0; ; level++) {
    const call = calls(level);
    if (call === undefined) return firstInternal ?? 0;
    if (isListed("CarpInternal", call) || --skipped >= 0) continue;
    if (!isListed("Internal", call)) return level;
    firstInternal ??= level;
  }
}

function compose(parts: readonly Value[], ending: string): Value {
  const strings = parts.map((part) => stringify(part));
  const chars = strings.map((part) => str(part)).join("") + ending;
  return strings.some((part) => part instanceof Text) ? new Text(chars) : fromChars(chars);
}

export function messageWithBacktrace(
  calls: CallStack,
  level: number,
  parts: readonly Value[],
): Value {
  const site = (calls(level) ?? calls(0)!).site();
  return compose(
    parts,
    ` ${site}${state.describeInput?.() ?? ""}.\n${backtrace(calls, level + 1)}`,
  );
}

export function messageWithPlace(call: Call, parts: readonly Value[]): Value {
  return compose(parts, ` ${call.site()}.\n`);
}

/** What `confess` dies with. An exception object is left as it is. */
export function longMessage(
  calls: CallStack,
  parts: readonly Value[],
  extraLevels: number = 0,
): Value {
  return parts[0] instanceof Referent
    ? parts[0]
    : messageWithBacktrace(calls, backtraceStart(calls, extraLevels), parts);
}

/** What `croak` dies with. */
export function shortMessage(calls: CallStack, parts: readonly Value[]): Value {
  const isLong = parts[0] instanceof Referent || truthy(carpSetting("Verbose"));
  const level = isLong ? undefined : blamedLevel(calls);
  return level === undefined ? longMessage(calls, parts) : messageWithPlace(calls(level)!, parts);
}

/** Whether `longmess` starts at the caller of its caller, as it does when a program calls it. */
export function isInProgram(call: Call): boolean {
  return !isListed("Internal", call) && !isListed("CarpInternal", call);
}
