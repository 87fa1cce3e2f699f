// Which caller a complaint is about, by Carp's rules. `start` is the frame of the native sub
// that complains, such as `croak`.
import {
  findStash,
  type Frame,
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
import { callingPackage, frameAbove } from "../../builtins/caller.ts";
import { backtrace, callsAbove, carpSetting, describeCallSite } from "./backtrace.ts";

function isListed(table: "Internal" | "CarpInternal", frame: Frame): boolean {
  return truthy(
    findStash("Carp")
      ?.globs.get(table)
      ?.slots.hash?.get(fromChars(callingPackage(frame))),
  );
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

/** The first call that crosses between packages that do not trust each other. */
export function blamedFrame(start: Frame): Frame | undefined {
  let level = integer(carpSetting("CarpLevel"));
  const frames = callsAbove(start);
  for (const [index, frame] of frames.entries()) {
    const called = frames[index - 1] ?? start;
    if (
      isListed("Internal", frame) ||
      isListed("CarpInternal", frame) ||
      isListed("CarpInternal", called)
    )
      continue;
    const [inner, outer] = [callingPackage(called), callingPackage(frame)];
    if (!trusts(inner, outer) && !trusts(outer, inner) && --level < 0) return frame;
  }
  return undefined;
}

/** Where a backtrace starts, after skipping `extraLevels` more than `$Carp::CarpLevel`. */
export function backtraceStart(start: Frame, extraLevels: number): Frame {
  let level = integer(carpSetting("CarpLevel")) + extraLevels;
  let firstInternal: Frame | undefined;
  for (let frame: Frame | undefined = start; frame !== undefined; frame = frameAbove(frame, 1)) {
    if (isListed("CarpInternal", frame) || --level >= 0) continue;
    if (!isListed("Internal", frame)) return frame;
    firstInternal ??= frame;
  }
  return firstInternal ?? start;
}

function compose(parts: readonly Value[], ending: string): Value {
  const strings = parts.map((part) => stringify(part));
  const chars = strings.map((part) => str(part)).join("") + ending;
  return strings.some((part) => part instanceof Text) ? new Text(chars) : fromChars(chars);
}

export function messageWithBacktrace(frame: Frame, parts: readonly Value[]): Value {
  return compose(
    parts,
    ` ${describeCallSite(frame)}${state.describeInput?.() ?? ""}.\n${backtrace(frame)}`,
  );
}

export function messageWithPlace(frame: Frame, parts: readonly Value[]): Value {
  return compose(parts, ` ${describeCallSite(frame)}.\n`);
}

/** What `confess` dies with. An exception object is left as it is. */
export function longMessage(start: Frame, parts: readonly Value[], extraLevels: number = 0): Value {
  return parts[0] instanceof Referent
    ? parts[0]
    : messageWithBacktrace(backtraceStart(start, extraLevels), parts);
}

/** What `croak` dies with. */
export function shortMessage(start: Frame, parts: readonly Value[]): Value {
  const isLong = parts[0] instanceof Referent || truthy(carpSetting("Verbose"));
  const frame = isLong ? undefined : blamedFrame(start);
  return frame === undefined ? longMessage(start, parts) : messageWithPlace(frame, parts);
}

/** Whether `longmess` starts at the caller of its caller, as it does when a program calls it. */
export function isCalledByProgram(start: Frame): boolean {
  return !isListed("Internal", start) && !isListed("CarpInternal", start);
}
