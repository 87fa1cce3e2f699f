import {
  callHook,
  Code,
  Death,
  type Frame,
  fromChars,
  integer,
  Referent,
  reserveLines,
  state,
  str,
  type Value,
  warn,
} from "../core/index.ts";
import { describeFrame, frameAbove } from "../builtins/caller.ts";
import { defineModule } from "./define.ts";
import { describeCall, formatArgument, trimmed } from "./Carp/backtrace.ts";
import {
  backtraceStart,
  blamedFrame,
  isCalledByProgram,
  longMessage,
  messageWithBacktrace,
  messageWithPlace,
  shortMessage,
} from "./Carp/blame.ts";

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

/** The level at which `caller` finds a frame, for the sub that made the call `start`; 0 where there is none. */
function levelOf(start: Frame, frame: Frame | undefined): number {
  let level = 0;
  while (frame !== undefined && frameAbove(start, level) !== frame) level++;
  return Math.max(level - 1, 0);
}

function callerInfo(args: Frame): Value[] {
  const frame = frameAbove(args, integer(args.get(0)) + 1);
  if (frame === undefined) return [];
  const fields = describeFrame(frame);
  return [
    ...CALL_FIELDS.flatMap((name, index) => [name, fields[index]]),
    "sub_name",
    fromChars(describeCall(frame)),
  ];
}

function frameAtLevel(args: Frame): Frame {
  return frameAbove(args, integer(args.get(0)) + 1) ?? args;
}

let carpPosition: number | undefined;

/** `caller` passes over native subs, so each has a twin that it shows. */
const visibleTwins = /* @__PURE__ */ new Map<Code, Code>();

function visibleTwin(code: Code): Code {
  if (!visibleTwins.has(code))
    visibleTwins.set(code, new Code(code.body, code.packageName, code.name));
  return visibleTwins.get(code)!;
}

/** A handler in `%SIG` must see what it would in perl: a call of Carp's sub, and then Carp calling it. */
function fromCarp<T>(args: Frame, action: () => T): T {
  const { position } = state;
  const code = args.code!;
  state.position = carpPosition ??=
    reserveLines({ file: "/pl2js/Carp.pm", package: "Carp" }, 1, 1) + 1;
  args.code = visibleTwin(code);
  try {
    return action();
  } finally {
    args.code = code;
    state.position = position;
  }
}

function warnFromCarp(args: Frame, message: Value): number {
  return message instanceof Referent ? warn([message]) : fromCarp(args, () => warn([message]));
}

function dieFromCarp(args: Frame, message: Value): never {
  fromCarp(args, () => callHook("__DIE__", message));
  throw new Death(message);
}

export function install(): void {
  const stash = defineModule("Carp", {
    version: "1.52",
    export: ["confess", "croak", "carp"],
    exportOk: ["cluck", "verbose", "longmess", "shortmess"],
    subs: {
      croak: (args) => dieFromCarp(args, shortMessage(args, args.values())),
      confess: (args) => dieFromCarp(args, longMessage(args, args.values())),
      carp: (args) => warnFromCarp(args, shortMessage(args, args.values())),
      cluck: (args) => warnFromCarp(args, longMessage(args, args.values())),
      shortmess: (args) => shortMessage(args, args.values()),
      longmess: (args) => longMessage(args, args.values(), Number(isCalledByProgram(args))),
      shortmess_heavy: (args) => shortMessage(args, args.values()),
      longmess_heavy: (args) => longMessage(args, args.values()),
      short_error_loc: (args) => levelOf(args, blamedFrame(args)),
      long_error_loc: (args) => levelOf(args, backtraceStart(args, 1)),
      ret_backtrace: (args) => messageWithBacktrace(frameAtLevel(args), args.values(1)),
      ret_summary: (args) => messageWithPlace(frameAtLevel(args), args.values(1)),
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
  for (const [name, value] of Object.entries(SETTINGS)) stash.glob(name).scalar.set(value);
  stash.glob("EXPORT_FAIL").array.push("verbose");
  stash.glob("CarpInternal").hash.addPairs(["Carp", 1, "warnings", 1]);
  stash.glob("Internal").hash.addPairs(["Exporter", 1, "Exporter::Heavy", 1]);
}
