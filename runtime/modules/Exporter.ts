import {
  arrayOf,
  callMethodNamed,
  currentPackage,
  type Frame,
  fromChars,
  integer,
  mainGlob,
  SCALAR,
  stashNamed,
  str,
  truthy,
  type Value,
  VOID,
  warnText,
} from "../core/index.ts";
import { callingPackage, frameAbove } from "../builtins/caller.ts";
import { defineSubs } from "./define.ts";
import { exportSymbols } from "./Exporter/exporting.ts";

/** The package of the call `level` above that of the running sub. */
function importer(args: Frame, level: Value): string {
  return callingPackage(frameAbove(args, integer(level)) ?? args);
}

function importSymbols(args: Frame): void {
  const packageName = str(args.get(0));
  const exporter = stashNamed("Exporter");
  const target = importer(args, exporter.glob("ExportLevel").scalar.get());
  if (packageName !== "Exporter" || args.get(1) !== "import")
    return exportSymbols(packageName, target, args.values(1));
  stashNamed(target).glob("import").setCode(exporter.glob("import").code);
}

/** A module may have an `export` of its own. */
function exportToLevel(args: Frame): void {
  callMethodNamed(
    "export",
    [args.get(0), fromChars(importer(args, args.get(1))), ...args.values(3)],
    VOID,
  );
}

/** Adds the names under some tags, or under all, to `@EXPORT` or `@EXPORT_OK`. */
function addTags(arrayName: string, requested: Value[]): void {
  const stash = stashNamed(currentPackage());
  const tags = stash.glob("EXPORT_TAGS").hash;
  const strangers = requested.filter((tag) => !truthy(tags.get(tag))).map((tag) => str(tag));
  for (const tag of requested.length > 0 ? requested : tags.keys())
    stash
      .glob(arrayName)
      .array.pushAll(truthy(tags.get(tag)) ? arrayOf(tags.get(tag)).values() : [tag]);
  if (strangers.length > 0 && truthy(mainGlob("\x17").scalar.get()))
    warnText(`${strangers.join(", ")} are not tags of ${stash.name}`);
}

export function install(): void {
  const stash = defineSubs("Exporter", {
    import: importSymbols,
    export: (args) => exportSymbols(str(args.get(0)), str(args.get(1)), args.values(2)),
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
