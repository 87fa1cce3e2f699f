import {
  callHook,
  Death,
  type Frame,
  fromChars,
  integer,
  LIST,
  newHash,
  Referent,
  type Returned,
  str,
  type SubBody,
  type Value,
  type Want,
  warn,
} from "../core/index.ts";
import { defineModule, defineSubs } from "./define.ts";
import { describeCall, formatArgument, formatPattern, trimmed } from "./Carp/backtrace.ts";
import {
  backtraceStart,
  blamedLevel,
  isInProgram,
  longMessage,
  messageWithBacktrace,
  messageWithPlace,
  shortMessage,
} from "./Carp/blame.ts";
import { callOf, callsFrom, fromCarp } from "./Carp/calls.ts";

const SETTINGS = { MaxEvalLen: 0, Verbose: 0, CarpLevel: 0, MaxArgLen: 64, MaxArgNums: 8 };
const CALL_FIELDS = [
  "pack",
  "file",
  "line",
  "sub",
  "has_args",
  "wantarray",
  "evaltext",
  "is_require",
];

function callerInfo(args: Frame, want: Want): Returned {
  const call = callsFrom(args)(integer(args.get(0)) + 1);
  if (call === undefined) return [];
  const fields = call.fields();
  const pairs = [
    ...CALL_FIELDS.flatMap((name, index) => [name, fields[index]]),
    "sub_name",
    fromChars(describeCall(call)),
  ];
  return want === LIST ? pairs : newHash(pairs);
}

/** An exception object, and whatever follows it, passes through. */
function giving(message: (args: Frame) => Value): SubBody {
  return (args, want) =>
    want === LIST && args.get(0) instanceof Referent ? args.values() : message(args);
}

function short(args: Frame): Value {
  return shortMessage(callsFrom(args), args.values());
}

function long(args: Frame, extraLevels: number = 0): Value {
  return longMessage(callsFrom(args), args.values(), extraLevels);
}

function warnFromCarp(args: Frame, message: Value): number {
  return message instanceof Referent
    ? warn([message])
    : fromCarp(args, "Carp", () => warn([message]));
}

function dieFromCarp(args: Frame, message: Value): never {
  fromCarp(args, "Carp", () => callHook("__DIE__", message));
  throw new Death(message);
}

export function install(): void {
  const stash = defineModule("Carp", {
    version: "1.52",
    isa: ["Exporter"],
    constants: { CALLER_OVERRIDE_CHECK_OK: 1 },
    export: ["confess", "croak", "carp"],
    exportOk: ["cluck", "verbose", "longmess", "shortmess"],
    subs: {
      croak: (args) => dieFromCarp(args, short(args)),
      confess: (args) => dieFromCarp(args, long(args)),
      carp: (args) => warnFromCarp(args, short(args)),
      cluck: (args) => warnFromCarp(args, long(args)),
      shortmess: giving(short),
      longmess: giving((args) => long(args, Number(isInProgram(callOf(args))))),
      shortmess_heavy: giving(short),
      longmess_heavy: giving(long),
      // These levels count from the sub that asks, and are for the two subs that follow.
      short_error_loc: (args) => (blamedLevel(callsFrom(args)) ?? 1) - 1,
      long_error_loc: (args) => Math.max(backtraceStart(callsFrom(args), 1) - 1, 0),
      ret_backtrace: (args) =>
        messageWithBacktrace(callsFrom(args), integer(args.get(0)) + 1, args.values(1)),
      ret_summary: (args) =>
        messageWithPlace(callsFrom(args)(integer(args.get(0)) + 1) ?? callOf(args), args.values(1)),
      caller_info: callerInfo,
      format_arg: (args) => fromChars(formatArgument(args.get(0))),
      str_len_trim: (args) => fromChars(trimmed(str(args.get(0)), args.get(1)).join("")),
      export_fail(args) {
        if (args.get(1) !== "verbose") return args.values(1);
        stash.glob("Verbose").scalar.set("verbose");
        return args.values(2);
      },
    },
  });
  defineSubs("Regexp", { CARP_TRACE: (args) => formatPattern(args.get(0)) });
  for (const [name, value] of Object.entries(SETTINGS)) stash.glob(name).scalar.set(value);
  stash.glob("EXPORT_FAIL").array.push("verbose");
  stash.glob("CarpInternal").hash.addPairs(["Carp", 1, "warnings", 1]);
  stash.glob("Internal").hash.addPairs(["Exporter", 1, "Exporter::Heavy", 1]);
}
