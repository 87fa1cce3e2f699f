// The lines of one of Carp's backtraces. Their form follows perl's Carp.pm.
import {
  callMethodNamed,
  callRef,
  catchDie,
  codePointAt,
  describeReference,
  enter,
  integer,
  leave,
  localElement,
  localScalar,
  mainGlob,
  Referent,
  SCALAR,
  stashNamed,
  str,
  truthy,
  type Value,
} from "../../core/index.ts";
import { osState } from "../../os/errno.ts";
import type { Call, CallStack } from "./calls.ts";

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

/** `Regexp::CARP_TRACE` */
export function formatPattern(pattern: Value): string {
  const text = escapeUnprintable(str(pattern));
  const [, flags = "", source = text] = /^\(\?\^?([a-z]*)(?:-[a-z]*)?:(.*)\)$/s.exec(text) ?? [];
  const [kept, ellipsis] = trimmed(source, carpSetting("MaxArgLen") ?? 64);
  return `qr(${kept})${ellipsis}${flags}`;
}

/** Runs the program's code as Carp does, in an eval that leaves no trace. Undefined if it died. */
function attempt(action: () => Value): { value: Value } | undefined {
  const scope = enter();
  localScalar(mainGlob("@"));
  localElement(mainGlob("SIG").hash, "__DIE__");
  // A formatter that itself asks for a backtrace must not recurse.
  localScalar(stashNamed("Carp").glob("in_recurse")).set(1);
  let value: Value;
  const death = catchDie(() => void (value = str(action())));
  leave(scope);
  return death === undefined ? { value } : undefined;
}

function formatReference(reference: Referent): string {
  if (truthy(carpSetting("in_recurse"))) return str(describeReference(reference));
  const canTrace = (): Value =>
    Number(truthy(callMethodNamed("can", [reference, "CARP_TRACE"], SCALAR)));
  if (reference.stash !== undefined && truthy(attempt(canTrace)?.value))
    return str(callMethodNamed("CARP_TRACE", [reference], SCALAR));
  const formatter = carpSetting("RefArgFormatter");
  const formatted =
    formatter === undefined ? undefined : attempt(() => callRef(formatter, [reference], SCALAR));
  return str(formatted?.value ?? describeReference(reference));
}

export function formatArgument(value: Value): string {
  if (value === undefined) return "undef";
  if (value instanceof Referent) return formatReference(value);
  const text = str(value);
  if (/^-?\d+(\.\d*)?(e[-+]?\d+)?$/i.test(text)) return text;
  const [kept, ellipsis] = trimmed(text, carpSetting("MaxArgLen") ?? 64);
  return `"${escapeUnprintable(kept.replace(/["\\$@]/g, "\\$&"))}"${ellipsis}`;
}

function formatArguments(all: Value[] | string): string {
  if (typeof all === "string") return all;
  const most = integer(carpSetting("MaxArgNums") ?? 8);
  if (most <= 0 && truthy(carpSetting("MaxArgNums"))) return all.length > 0 ? "..." : "";
  const shown = (most > 0 ? all.slice(0, most) : all).map(formatArgument);
  return [...shown, ...(shown.length < all.length ? ["..."] : [])].join(", ");
}

/** What was called: `main::f(1, 2)`, `eval {...}` or `require Foo.pm`. */
export function describeCall(call: Call): string {
  const [, , , sub, hasArguments, , text, isRequire] = call.fields();
  if (text === undefined) {
    const name = sub === "(eval)" ? "eval {...}" : str(sub ?? "__ANON__::__ANON__");
    return truthy(hasArguments) ? `${name}(${formatArguments(call.arguments())})` : name;
  }
  if (truthy(isRequire)) return `require ${str(text)}`;
  const source = str(text).replace(/\n;$/, "").replace(/[\\']/g, "\\$&");
  return `eval '${trimmed(source, carpSetting("MaxEvalLen")).join("")}'`;
}

/** A line for each call from `level` outwards. */
export function backtrace(calls: CallStack, level: number): string {
  const { errno } = osState;
  let lines = "";
  for (let call = calls(level); call !== undefined; call = calls(++level))
    lines += `\t${describeCall(call)} called ${call.site()}\n`;
  // Showing an argument may run the program's code, which must not change `$!`.
  osState.errno = errno;
  return lines;
}
