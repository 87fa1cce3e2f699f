import {
  fail,
  type Frame,
  globNamed,
  LIST,
  type Returned,
  str,
  truthy,
  type Value,
  type Want,
} from "../../core/index.ts";
import { dynamicPattern, matchList } from "../../regex/index.ts";
import { defineModule } from "../define.ts";
import { derivedFrom } from "./paths.ts";

function fileSystemType(): string {
  return str(globNamed("File::Basename::Fileparse_fstype").scalar.get());
}

function isDosLike(): boolean {
  return /^(MSDOS|DOS|MSWin32|OS2|Epoc)$/.test(fileSystemType());
}

function splitPath(path: string): [name: string, directory: string] {
  const separators = isDosLike() ? [...":\\/"] : ["/"];
  const end = Math.max(...separators.map((separator) => path.lastIndexOf(separator))) + 1;
  const directory = path.slice(0, end);
  if (!isDosLike()) return [path.slice(end), directory || "./"];
  return [path.slice(end), /[\\/]$/.test(directory) ? directory : `${directory}.\\`];
}

function withoutTrailingSeparators(path: string): string {
  const trailing = isDosLike() ? /([^:])[\\/]*$/ : /([^])\/*$/;
  return /[\\/]$/.test(path) ? path.replace(trailing, "$1") : path;
}

function pathArgument(args: Frame): string {
  return str(args.get(0) ?? fail("fileparse(): need a valid pathname"));
}

const suffixPatterns = [/* @__PURE__ */ dynamicPattern("s"), /* @__PURE__ */ dynamicPattern("si")];

function fileparse(args: Frame, want: Want): Returned {
  const derive = (chars: string): Value => derivedFrom([args.get(0)], chars);
  const [whole, directory] = splitPath(pathArgument(args));
  let name = whole;
  for (const suffix of args.values(1)) {
    const [found] = matchList(
      derive(name),
      suffixPatterns[Number(isDosLike())].of(["(", suffix, ")$"]),
    );
    name = name.slice(0, name.length - str(found).length);
  }
  return want === LIST ? [name, directory, whole.slice(name.length)].map(derive) : derive(name);
}

/** Suffixes are plain text here, and one is kept if it is all of the name. */
function basename(args: Frame): Value {
  const [whole, directory] = splitPath(withoutTrailingSeparators(pathArgument(args)));
  let name = whole;
  for (const suffix of args.values(1).map((value) => str(value)))
    if (name.endsWith(suffix)) name = name.slice(0, name.length - suffix.length);
  return derivedFrom([args.get(0)], name || whole || directory);
}

function dirname(args: Frame): Value {
  const [name, directory] = splitPath(pathArgument(args));
  const parent = name === "" ? splitPath(withoutTrailingSeparators(directory))[1] : directory;
  return derivedFrom([args.get(0)], withoutTrailingSeparators(parent));
}

function setFileSystemType(args: Frame): Value {
  const old = fileSystemType();
  if (truthy(args.get(0))) {
    const known = ["MSWin32", "MSDOS", "DOS", "OS2", "Epoc", "VMS", "MacOS", "AmigaOS", "RISCOS"];
    const type = known.find((name) =>
      str(args.get(0)).toLowerCase().startsWith(name.toLowerCase()),
    );
    if (known.indexOf(type!) >= known.indexOf("VMS"))
      fail(`Paths of ${type} are not supported by pl2js`);
    globNamed("File::Basename::Fileparse_fstype").scalar.set(type ?? "Unix");
  }
  return old;
}

export function install(): void {
  const subs = { fileparse, fileparse_set_fstype: setFileSystemType, basename, dirname };
  const stash = defineModule("File::Basename", {
    version: "2.85",
    export: Object.keys(subs),
    subs,
  });
  stash.glob("Fileparse_fstype").scalar.set("Unix");
}
