// The place in JavaScript from which Perl was called, as `caller` and `croak` give it.
import { type Place, reservePlace } from "../core/position.ts";

/** The function that JavaScript has called. */
export type Entry = (...args: never[]) => unknown;

type Site = [file: string, line: number];

const UNKNOWN: Site = ["(JavaScript)", 1];
/** The end of a line of a stack trace, in V8's form or in that of the other engines. */
const FRAME = /^(?:\s+at (?:async )?(?:.*? \()?|.*?@)(.+?):(\d+):\d+\)?$/m;

let entry: Entry | undefined;
let site: Site | undefined;
let position: number | undefined;

/** A stack trace costs more than most calls do, so it is taken only when asked for. The caller is still on it. */
function findSite(): Site {
  const trace: { stack?: unknown } = {};
  if (entry !== undefined) Error.captureStackTrace?.(trace, entry);
  const [, file, line] = FRAME.exec(String(trace.stack)) ?? [];
  // The caller of an Interpreter is on another thread.
  if (file === undefined || file === "[worker eval]") return UNKNOWN;
  const path = /^file:\/\/(?:\/(?=[A-Za-z]:))?(.*)/.exec(file)?.[1];
  return [path?.replace(/(?:%[\dA-F]{2})+/g, decodeURIComponent) ?? file, Number(line)];
}

/** Notes that a call from JavaScript has begun, and gives the position that stands for its caller. */
export function positionOfCaller(called: Entry | undefined): number {
  entry = called;
  site = undefined;
  return (position ??= reservePlace(callerPlace()));
}

export function isCallerPosition(candidate: number): boolean {
  return candidate === position;
}

function callerPlace(): Place {
  return {
    pragmas: {
      package: "main",
      get file(): string {
        return (site ??= findSite())[0];
      },
    },
    get line(): number {
      return (site ??= findSite())[1];
    },
  };
}
