// Subs and objects in `@INC`, which supply a file's source themselves.
import {
  callCode,
  callMethodNamed,
  callRef,
  Code,
  enter,
  type Glob,
  heldGlob,
  keep,
  integer,
  leave,
  LIST,
  localScalar,
  PerlArray,
  type Referent,
  SCALAR,
  ScalarRef,
  str,
  topicGlob,
  type Value,
} from "../core/index.ts";
import { findIo } from "../io/handle.ts";

function callHookEntry(hook: Referent, name: Value): Value[] {
  const target = hook instanceof PerlArray && hook.stash === undefined ? hook.get(0) : hook;
  const isObject = typeof target === "object" && "stash" in target && target.stash !== undefined;
  return isObject
    ? callMethodNamed("INC", [hook, name], LIST)
    : callRef(target, [hook, name], LIST);
}

function remainingLines(glob: Glob): string[] | undefined {
  const io = findIo(glob);
  const stream = io?.stream;
  if (stream === undefined) return undefined;
  stream.startReading();
  while (stream.fill());
  const rest = stream.buffer.slice(stream.offset);
  io!.close(false);
  return rest.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** Passes each line through `filter` in `$_`. With no file to read, the filter makes the lines. */
function filtered(lines: string[] | undefined, filter: Code, filterState: Value[]): string {
  let source = "";
  for (let index = 0; ; index++) {
    const scope = enter();
    localScalar(topicGlob()).set(lines?.[index] ?? "");
    const status = integer(callCode(filter, [0, ...filterState], SCALAR));
    source += str(topicGlob().scalar.get());
    leave(scope);
    if (status <= 0 && index >= (lines?.length ?? 0)) return source;
  }
}

/** Gives the way to read the source that a hook has for a file, or undefined if it declines. */
export function askHook(hook: Referent, name: Value): (() => string) | undefined {
  const answer = callHookEntry(hook, name).map(keep);
  // Each part is optional: text to start with, a handle, a filter, and the filter's state.
  const first = answer[0];
  const isPrefix =
    first instanceof ScalarRef && first.stash === undefined && heldGlob(first) === undefined;
  const prefix = isPrefix ? str(first.cell.get()) : undefined;
  if (isPrefix) answer.shift();
  const handle = heldGlob(answer[0]);
  if (handle !== undefined) answer.shift();
  const lines = handle && remainingLines(handle);
  const [filter, ...filterState] = answer;
  if (filter instanceof Code)
    return () => (prefix ?? "") + filtered(lines, filter, filterState.slice(0, 1));
  if (prefix === undefined && lines === undefined) return undefined;
  return () => (prefix ?? "") + (lines ?? []).join("");
}
