import {
  currentPackage,
  fail,
  type Frame,
  globNamed,
  integer,
  LIST,
  type Returned,
  state,
  str,
  type SubBody,
  topicGlob,
  type Value,
  type Want,
} from "../../core/index.ts";
import { pathOf } from "../../os/errno.ts";
import {
  defaultGlobFlags,
  expandPattern,
  GLOB_FLAGS,
  globFiles,
  globIterator,
  systemGlobFlags,
} from "../../os/glob.ts";
import { defineModule } from "../define.ts";
import { exportSymbols, importSlot } from "../Exporter/exporting.ts";

function expandWhole(pattern: Value, flags: number = defaultGlobFlags()): Value[] {
  return expandPattern(pathOf(pattern, "glob"), flags);
}

/** A sub that stands in for `glob`: in scalar context, each place that calls it iterates. */
function iterating(expand: (pattern: Value) => Value[]): SubBody {
  const iterators = new Map<number, (pattern: Value) => Value>();
  return (args: Frame, want: Want): Returned => {
    const pattern = args.length === 0 ? topicGlob().scalar.get() : args.get(0);
    if (want === LIST) return expand(pattern);
    if (!iterators.has(state.position)) iterators.set(state.position, globIterator(expand));
    return iterators.get(state.position)!(pattern);
  };
}

function importSymbols(args: Frame): void {
  const requested = args.values(1).map((name) => str(name));
  const flags = globNamed("File::Glob::DEFAULT_FLAGS").scalar;
  const override = (name: string, sub: string): void =>
    importSlot(globNamed(name), globNamed(`File::Glob::${sub}`), "&");
  if (requested.includes("glob")) fail('"glob" is not exported by the File::Glob module');
  if (requested.includes(":case")) flags.set(integer(flags.get()) & ~GLOB_FLAGS.GLOB_NOCASE);
  if (requested.includes(":nocase")) flags.set(integer(flags.get()) | GLOB_FLAGS.GLOB_NOCASE);
  if (requested.includes(":globally")) override("CORE::GLOBAL::glob", "csh_glob");
  if (requested.includes(":bsd_glob")) override(`${currentPackage()}::glob`, "bsd_glob_override");
  exportSymbols(
    "File::Glob",
    currentPackage(),
    requested.filter((name) => !/^:(case|nocase|globally)$/.test(name)),
  );
}

export function install(): void {
  const constants = { ...GLOB_FLAGS, GLOB_NOSPACE: -1, GLOB_ABEND: -2, GLOB_ERROR: 0 };
  const names = [...Object.keys(constants), "bsd_glob"];
  const stash = defineModule("File::Glob", {
    version: "1.37",
    exportOk: [...names, "csh_glob"],
    exportTags: { glob: names, bsd_glob: names },
    constants,
    subs: {
      import: importSymbols,
      bsd_glob: (args) =>
        expandWhole(args.get(0), args.length > 1 ? integer(args.get(1)) : undefined),
      bsd_glob_override: iterating((pattern) => expandWhole(pattern)),
      csh_glob: iterating(globFiles),
    },
  });
  stash.glob("DEFAULT_FLAGS").scalar.set(systemGlobFlags());
}
