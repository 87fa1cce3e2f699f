// The calls above one of Carp's subs, as `caller` reports them. Carp heeds an overridden `caller`,
// which is how Sub::Uplevel hides calls from it.
import {
  callCode,
  Code,
  findGlob,
  type Frame,
  globNamed,
  LIST,
  newScalarRef,
  placeAt,
  reserveLines,
  state,
  str,
  type Value,
  valuesOf,
} from "../../core/index.ts";
import {
  callingPackage,
  describeFrame,
  frameAbove,
  originalArguments,
} from "../../builtins/caller.ts";

export interface Call {
  /** The package that made it. */
  readonly package: string;
  /** Such as `at t.pl line 3`. */
  site(): string;
  /** The eleven values of `caller`. */
  fields(): Value[];
  /** A string is a remark to show in their place. */
  arguments(): Value[] | string;
}

/** Level 0 is the call of Carp's own sub. Undefined beyond the outermost. */
export type CallStack = (level: number) => Call | undefined;

const positions = /* @__PURE__ */ new Map<string, number>();

/** `caller` passes over native subs, so each has a twin that it shows. */
const visibleTwins = /* @__PURE__ */ new Map<Code, Code>();

function visibleTwin(code: Code): Code {
  if (!visibleTwins.has(code))
    visibleTwins.set(code, new Code(code.body, code.packageName, code.name));
  return visibleTwins.get(code)!;
}

/** Code that Carp calls must see what it would in perl: a call of Carp's sub, and a line of Carp.pm. */
export function fromCarp<T>(start: Frame, packageName: "Carp" | "DB", action: () => T): T {
  if (!positions.has(packageName))
    positions.set(
      packageName,
      reserveLines({ file: "/pl2js/Carp.pm", package: packageName }, 1, 1) + 1,
    );
  const { position } = state;
  const code = start.code!;
  state.position = positions.get(packageName)!;
  start.code = visibleTwin(code);
  try {
    return action();
  } finally {
    start.code = code;
    state.position = position;
  }
}

export function callOf(frame: Frame): Call {
  return {
    package: callingPackage(frame),
    site() {
      const { pragmas, line } = placeAt(frame.position);
      return `at ${pragmas.file} line ${line}`;
    },
    fields: () => describeFrame(frame),
    arguments: () => valuesOf(originalArguments(frame)),
  };
}

/** Carp can name the override only if B is loaded. */
function incompleteOverride(override: Code): string {
  const isNamed =
    findGlob("B::svref_2object")?.code !== undefined &&
    override.fullName !== "CORE::GLOBAL::caller";
  const where = isNamed ? ` in &${override.fullName}` : "";
  return `** Incomplete caller override detected${where}; @DB::args were not set **`;
}

function askOverride(start: Frame, override: Code, level: number): Call | undefined {
  const exposed = globNamed("DB::args").array;
  const sentinel = newScalarRef();
  exposed.assign([sentinel]);
  const fields = fromCarp(start, "DB", () => callCode(override, level === 0 ? [] : [level], LIST));
  if (fields[1] === undefined) return undefined;
  const values = exposed.values();
  return {
    package: str(fields[0]),
    site: () => `at ${str(fields[1])} line ${str(fields[2])}`,
    fields: () => fields,
    arguments: () => (values[0] === sentinel ? incompleteOverride(override) : values),
  };
}

/** `start` is the frame of a native sub, which `caller` itself does not see. */
export function callsFrom(start: Frame): CallStack {
  const override = findGlob("CORE::GLOBAL::caller")?.code;
  const calls: Call[] = [];
  let frame: Frame | undefined = start;
  function next(): Call | undefined {
    const level = calls.length;
    if (override?.isDefined && override.depth === 0)
      return askOverride(start, override, level) ?? (level === 0 ? callOf(start) : undefined);
    if (level > 0) frame = frameAbove(frame, 1);
    return frame && callOf(frame);
  }
  return (level) => {
    while (calls.length <= level) {
      const call = next();
      if (call === undefined) return undefined;
      calls.push(call);
    }
    return calls[level];
  };
}
