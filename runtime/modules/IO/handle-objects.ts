// What the IO:: classes share.
import {
  bless,
  fail,
  type Frame,
  Glob,
  ref,
  type Returned,
  stashNamed,
  type SubBody,
  temporary,
  truthy,
  type Value,
  type Want,
} from "../../core/index.ts";

let symbolCount = 0;

/** A new anonymous glob, blessed into the class of `invocant`. */
export function newHandleObject(invocant: Value): Glob {
  const glob = temporary(new Glob(stashNamed("Symbol"), `GEN${symbolCount++}`));
  bless(glob, truthy(ref(invocant)) ? ref(invocant) : invocant);
  return glob;
}

/**
 * A method that dies with its usage unless it has a fitting number of arguments. `usage` lists them
 * as perl's message does, with the optional ones in brackets.
 */
export function checked(
  usage: string,
  body: (self: Value, args: Value[], want: Want, frame: Frame) => Returned,
): SubBody {
  const parameters = usage.slice(usage.indexOf("(") + 1);
  const count = (text: string): number => text.match(/[A-Z]+/g)?.length ?? 0;
  const least = count(parameters.split("[")[0]);
  const most = parameters.includes("ARGS") ? Infinity : count(parameters);
  return (frame, want) => {
    if (frame.length - 1 < least || frame.length - 1 > most) fail(`usage: ${usage}`);
    return body(frame.get(0), frame.values(1), want, frame);
  };
}

/** A C mode such as "r+" as `open` spells it. */
export function openModeString(mode: string): string {
  if (/^\+?(<|>>?)$/.test(mode)) return mode;
  const match = /^([rwa])(\+?)$/.exec(mode) ?? fail(`IO::Handle: bad open mode: ${mode}`);
  return match[2] + { r: "<", w: ">", a: ">>" }[match[1]];
}
