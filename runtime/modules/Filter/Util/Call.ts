// Source filters. A filter is run over all the rest of the file as soon as its `use` is done.
import {
  blessInto,
  callCode,
  callMethodNamed,
  closure,
  Code,
  currentPackage,
  fail,
  fromChars,
  integer,
  localScalar,
  newScalarRef,
  Referent,
  retain,
  SCALAR,
  stashNamed,
  state,
  valueOf,
  str,
  topicGlob,
  type Value,
} from "../../../core/index.ts";
import { originalArguments } from "../../../builtins/caller.ts";
import { compiling } from "../../../core/compiling.ts";
import { defineModule } from "../../define.ts";

interface Input {
  readonly source: string;
  offset: number;
  /** False once the filter has called `filter_del`. */
  isFiltered: boolean;
}

/** What the filters that are running read from; the innermost is last. */
const inputs: Input[] = [];

/** Appends a line, or `size` bytes, to `$_`. Gives its length then, or 0 at the end of the file. */
function read(size: number): number {
  const input = inputs.at(-1) ?? fail("filter_read called outside a source filter");
  const { source, offset } = input;
  const end = size > 0 ? offset + size : source.indexOf("\n", offset) + 1 || source.length;
  if (offset >= source.length) return 0;
  input.offset = end;
  const text = str(topicGlob().scalar.get()) + source.slice(offset, end);
  topicGlob().scalar.set(fromChars(text));
  return text.length;
}

/** The module whose `use` is running. */
function moduleInUse(): string | undefined {
  let frame = state.frame;
  while (frame !== undefined && frame.parent?.code?.name !== "BEGIN") frame = frame.parent;
  return frame && str(valueOf(originalArguments(frame)[0]));
}

/** Whether perl would stop reading through a module's filter once it had parsed `chunk`. */
function endsFiltering(chunk: string, moduleName: string | undefined): boolean {
  const last = /^(?:__(?:END|DATA)__|\s*no\s+([\w:]+)\s*;.*)\r?\n(?![^])/m.exec(chunk);
  return last !== null && (last[1] ?? moduleName) === moduleName;
}

function applyFilter(filter: Referent, source: string, moduleName: string | undefined): string {
  const input: Input = { source, offset: 0, isFiltered: true };
  const topic = localScalar(topicGlob());
  let output = "";
  inputs.push(input);
  try {
    while (input.isFiltered) {
      topic.set("");
      const isSub = filter instanceof Code && filter.stash === undefined;
      const status = integer(
        isSub ? callCode(filter, [], SCALAR) : callMethodNamed("filter", [filter], SCALAR),
      );
      const chunk = str(topic.get());
      if (status < 0 || (status === 0 && chunk === "")) return output;
      output += chunk;
      if (endsFiltering(chunk, moduleName)) break;
    }
    return output + source.slice(input.offset);
  } finally {
    inputs.pop();
  }
}

function addFilter(given: Value): void {
  const isReady = given instanceof Code || (given instanceof Referent && given.stash !== undefined);
  const filter = isReady ? given : blessInto(newScalarRef(given), stashNamed(currentPackage()));

  const moduleName = moduleInUse();
  const apply = closure(
    (args) => fromChars(applyFilter(filter, str(args.get(0)), moduleName)),
    [filter],
    {
      native: true,
    },
  );
  retain(apply);
  compiling.filters.push(apply);
}

function removeFilter(): void {
  if (inputs.length > 0) inputs.at(-1)!.isFiltered = false;
}

export function install(): void {
  defineModule("Filter::Util::Call", {
    version: "1.60",
    export: ["filter_add", "filter_del", "filter_read", "filter_read_exact"],
    subs: {
      filter_add: { prototype: "$", body: (args) => addFilter(args.get(0)) },
      filter_del: { prototype: "", body: removeFilter },
      filter_read: { prototype: ";$", body: (args) => read(integer(args.get(0))) },
      filter_read_exact: {
        prototype: "$",
        body: (args) =>
          integer(args.get(0)) > 0
            ? read(integer(args.get(0)))
            : fail("filter_read_exact: size parameter must be > 0"),
      },
      unimport: removeFilter,
    },
  });
}
