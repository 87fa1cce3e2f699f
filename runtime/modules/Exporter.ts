import {
  arrayOf,
  callMethodNamed,
  currentPackage,
  type Frame,
  fromChars,
  integer,
  raise,
  SCALAR,
  stashNamed,
  str,
  type Value,
} from "../core/index.ts";
import { callingPackage, frameAbove } from "../builtins/caller.ts";
import { defineSubs } from "./define.ts";
import { messageWithPlace } from "./Carp/blame.ts";
import { exportSymbols } from "./Exporter/exporting.ts";

/** The call `level` above that of `import`. It is the one that an error is blamed on. */
function importer(args: Frame, level: Value): Frame {
  return frameAbove(args, integer(level)) ?? args;
}

function exportTo(frame: Frame, packageName: string, target: string, requested: Value[]): void {
  exportSymbols(packageName, target, requested, (message) =>
    raise(messageWithPlace(frame, [fromChars(message)])),
  );
}

function importSymbols(args: Frame): void {
  const packageName = str(args.get(0));
  const exporter = stashNamed("Exporter");
  const frame = importer(args, exporter.glob("ExportLevel").scalar.get());
  if (packageName !== "Exporter" || args.get(1) !== "import")
    return exportTo(frame, packageName, callingPackage(frame), args.values(1));
  stashNamed(callingPackage(frame)).glob("import").setCode(exporter.glob("import").code);
}

function exportToLevel(args: Frame): void {
  const frame = importer(args, args.get(1));
  exportTo(frame, str(args.get(0)), callingPackage(frame), args.values(3));
}

/** Adds the names under some tags, or under all, to `@EXPORT` or `@EXPORT_OK`. */
function addTags(arrayName: string, requested: Value[]): void {
  const stash = stashNamed(currentPackage());
  const tags = stash.glob("EXPORT_TAGS").hash;
  for (const tag of requested.length > 0 ? requested : tags.keys())
    stash.glob(arrayName).array.pushAll(tags.exists(tag) ? arrayOf(tags.get(tag)).values() : [tag]);
}

export function install(): void {
  const stash = defineSubs("Exporter", {
    import: importSymbols,
    export: (args) => exportTo(args, str(args.get(0)), str(args.get(1)), args.values(2)),
    export_to_level: exportToLevel,
    export_tags: (args) => addTags("EXPORT", args.values()),
    export_ok_tags: (args) => addTags("EXPORT_OK", args.values()),
    export_fail: (args) => args.values(1),
    require_version: (args) => callMethodNamed("VERSION", args.values(), SCALAR),
  });
  stash.glob("VERSION").scalar.set("5.77");
  for (const name of ["ExportLevel", "Verbose", "Debug"])
    stash.glob(name).scalar.set(stash.glob(name).scalar.get() ?? 0);
}
