// The lines of one of Carp's backtraces.
import {
  callCode,
  callRef,
  codePointAt,
  describeReference,
  findGlob,
  findMethod,
  LIST,
  type Frame,
  integer,
  placeAt,
  Referent,
  SCALAR,
  stashNamed,
  str,
  type Stringifiable,
  truthy,
  type Value,
  valuesOf,
} from "../../core/index.ts";
import {
  frameAbove,
  hasArguments,
  originalArguments,
  nameOfCalled,
} from "../../builtins/caller.ts";
import { osState } from "../../os/errno.ts";

/** One of Carp's variables, such as `$Carp::MaxArgLen`. */
export function carpSetting(name: string): Value {
  return stashNamed("Carp").glob(name).scalar.get();
}

function escapeUnprintable(text: string): string {
  return text.replace(/[^ -~]/gu, (character) => `\\x{${codePointAt(character, 0).toString(16)}}`);
}

/** As much of `text` as a limit allows, and the "..." that says if there was more. */
export function trimmed(text: string, limit: Value): [kept: string, ellipsis: string] {
  const most = integer(limit);
  const characters = most > 2 && text.length > most ? [...text] : [];
  return most > 2 && characters.length > most
    ? [characters.slice(0, most - 3).join(""), "..."]
    : [text, ""];
}

let isFormatting = false;

function formatReference(reference: Referent): string {
  const trace = reference.stash && findMethod(reference.stash, "CARP_TRACE");
  const formatter = carpSetting("RefArgFormatter");
  // A formatter that itself asks for a backtrace must not recurse.
  if (!isFormatting && (trace ?? formatter) !== undefined) {
    isFormatting = true;
    const { errno } = osState;
    try {
      return str(
        trace ? callCode(trace, [reference], SCALAR) : callRef(formatter, [reference], SCALAR),
      );
    } finally {
      isFormatting = false;
      osState.errno = errno;
    }
  }
  const pattern = /^\(\?\^?([a-z]*):(.*)\)$/s.exec(
    str((reference as Partial<Stringifiable>).toPerlString?.()),
  );
  if (pattern === null || reference.stash?.name !== "Regexp")
    return str(describeReference(reference));
  const [source, ellipsis] = trimmed(escapeUnprintable(pattern[2]), carpSetting("MaxArgLen") ?? 64);
  return `qr(${source})${ellipsis}${pattern[1]}`;
}

export function formatArgument(value: Value): string {
  if (value === undefined) return "undef";
  if (value instanceof Referent) return formatReference(value);
  const text = str(value);
  if (/^-?\d+(\.\d*)?(e[-+]?\d+)?$/i.test(text)) return text;
  const [kept, ellipsis] = trimmed(text, carpSetting("MaxArgLen") ?? 64);
  return `"${escapeUnprintable(kept.replace(/["\\$@]/g, "\\$&"))}"${ellipsis}`;
}

function formatArguments(frame: Frame): string {
  const all = originalArguments(frame);
  const most = integer(carpSetting("MaxArgNums") ?? 8);
  if (most <= 0 && truthy(carpSetting("MaxArgNums"))) return all.length > 0 ? "..." : "";
  const shown = valuesOf(most > 0 ? all.slice(0, most) : all).map(formatArgument);
  return [...shown, ...(shown.length < all.length ? ["..."] : [])].join(", ");
}

/** What was called: `main::f(1, 2)`, `eval {...}` or `require Foo.pm`. */
export function describeCall(frame: Frame): string {
  if (frame.code !== undefined)
    return nameOfCalled(frame.code) + (hasArguments(frame) ? `(${formatArguments(frame)})` : "");
  const { text, isRequire } = frame.extras?.eval ?? {};
  if (text === undefined) return "eval {...}";
  if (isRequire) return `require ${str(text)}`;
  const source = str(text).replace(/\n;$/, "").replace(/[\\']/g, "\\$&");
  return `eval '${trimmed(source, carpSetting("MaxEvalLen")).join("")}'`;
}

export function describeCallSite(frame: Frame): string {
  const { pragmas, line } = placeAt(frame.position);
  return `at ${pragmas.file} line ${line}`;
}

/** The calls above `start`, less any that an overridden `caller` hides, as Sub::Uplevel's does. */
export function callsAbove(start: Frame): Frame[] {
  const frames: Frame[] = [];
  for (let above = frameAbove(start, 1); above !== undefined; above = frameAbove(above, 1))
    frames.push(above);
  const override = findGlob("CORE::GLOBAL::caller")?.code;
  if (!override?.isDefined || override.depth > 0) return frames;
  const sites = new Set<string>();
  for (let level = 0; ; level++) {
    const [, file, line] = callCode(override, [level], LIST);
    if (file === undefined) return frames.filter((frame) => sites.has(describeCallSite(frame)));
    sites.add(`at ${str(file)} line ${str(line)}`);
  }
}

/** A line for each call above `frame`. */
export function backtrace(frame: Frame): string {
  let lines = "";
  for (const above of callsAbove(frame))
    lines += `\t${describeCall(above)} called ${describeCallSite(above)}\n`;
  return lines;
}
