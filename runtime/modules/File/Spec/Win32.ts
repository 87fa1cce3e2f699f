import { str, truthy, type Value } from "../../../core/index.ts";
import { environmentVariable } from "../../../os/environment.ts";
import { loadNative } from "../../../program/registry.ts";
import { defineModule } from "../../define.ts";
import { derivedFrom } from "../paths.ts";
import {
  ask,
  askList,
  counted,
  definePathMethods,
  firstWritable,
  getcwd,
  install as installUnix,
  type PathMethod,
} from "./Unix.ts";

const SLASH = /[\\/]/;
const DRIVE = /^[A-Za-z]:/;
const SHARE = /^(?:\\\\|\/\/)[^\\/]+[\\/][^\\/]+/;

function volumeOf(path: string): string {
  return (DRIVE.exec(path) ?? SHARE.exec(path))?.[0] ?? "";
}

/** What comes before the first name, as it was written and in its tidy form. */
function rootOf(path: string): [written: string, tidy: string] {
  const drive = /^[A-Za-z]:[\\/]?/.exec(path)?.[0];
  if (drive !== undefined) return [drive, drive.toUpperCase().replace("/", "\\")];
  const share = /^(?:\\\\|\/\/)[^\\/]+(?:[\\/][^\\/]+)?/.exec(path)?.[0];
  if (share !== undefined) return [share, `${share.replaceAll("/", "\\")}\\`];
  return SLASH.test(path.charAt(0)) ? [path[0], "\\"] : ["", ""];
}

/** Unlike on Unix, a step up cancels the name before it. */
function tidied([first, ...others]: string[]): string {
  const [written, root] = rootOf(first);
  const names: string[] = [];
  for (const name of [first.slice(written.length), ...others].flatMap((each) =>
    each.split(SLASH),
  )) {
    if (name === "" || name === ".") continue;
    if (name !== "..") names.push(name);
    else if (names.length > 0 && names.at(-1) !== "..") names.pop();
    else if (!root.endsWith("\\")) names.push(name);
  }
  if (names.length === 0 && root.startsWith("\\\\")) return root.slice(0, -1);
  return root + names.join("\\") || ".";
}

/** An empty first part stands for the root, and a bare drive for its root. */
function concatenate(_self: Value, args: Value[]): Value {
  const [first = "", ...others] = args.map((part) => str(part));
  const isRoot = /^(?:[A-Za-z]:)?$/.test(first);
  return derivedFrom(args, tidied([isRoot ? `${first}\\` : first, ...others]));
}

function splitpath(_self: Value, [path, hasNoFile]: Value[]): Value[] {
  const volume = volumeOf(str(path));
  const rest = str(path).slice(volume.length);
  const file = truthy(hasNoFile) || /[\\/]\.\.?$/.test(rest) ? "" : rest.split(SLASH).at(-1)!;
  const directory = rest.slice(0, rest.length - file.length);
  return [volume, directory, file].map((part) => derivedFrom([path], part));
}

/** A slash that has to be added is of the kind that the path has already. */
function catpath(_self: Value, args: Value[]): Value {
  const [volume, directory, file] = [0, 1, 2].map((index) => str(args[index]));
  const isShare = /^[\\/]{2}[^\\/]+[\\/][^\\/]+$/.test(volume);
  const folder = volume + (isShare && /^[^\\/]/.test(directory) ? volume[0] : "") + directory;
  const needsSlash = !/^[A-Za-z]:$/.test(folder) && /[^\\/]$/.test(folder) && /[^\\/]/.test(file);
  return derivedFrom(args, folder + (needsSlash ? (SLASH.exec(folder)?.[0] ?? "\\") : "") + file);
}

const [RELATIVE, WITHOUT_VOLUME, WHOLE] = [0, 1, 2];

function absoluteness(path: string): number {
  if (SHARE.test(path) || /^[A-Za-z]:[\\/]/.test(path)) return WHOLE;
  return SLASH.test(path.charAt(0)) ? WITHOUT_VOLUME : RELATIVE;
}

function rel2abs(self: Value, [path, base]: Value[]): Value {
  const kind = ask(self, "file_name_is_absolute", path);
  if (kind === WHOLE) return ask(self, "canonpath", path);
  if (truthy(kind)) {
    const [volume] = askList(self, "splitpath", getcwd());
    return ask(self, "canonpath", derivedFrom([path], str(volume) + str(path)));
  }
  let start = getcwd();
  if (str(base) !== "")
    start = ask(
      self,
      truthy(ask(self, "file_name_is_absolute", base)) ? "canonpath" : "rel2abs",
      base,
    );
  const [volume, above] = askList(self, "splitpath", start, 1);
  const directory = ask(self, "catdir", above, askList(self, "splitpath", path, 1)[1]);
  return ask(self, "canonpath", ask(self, "catpath", volume, directory, ""));
}

export const WINDOWS_PATH_METHODS: Readonly<Record<string, PathMethod>> = {
  canonpath: (_self, [path]) =>
    str(path) === "" ? path : derivedFrom([path], tidied([str(path)])),
  catdir: (self, args) => (args.length === 0 ? "" : concatenate(self, args)),
  catfile: concatenate,
  rootdir: () => "\\",
  devnull: () => "nul",
  case_tolerant: () => 1,
  tmpdir: (self) =>
    firstWritable(self, [
      ...["TMPDIR", "TEMP", "TMP"].map(environmentVariable),
      "C:/temp",
      "/tmp",
      "/",
    ]),
  file_name_is_absolute: (_self, [path]) => absoluteness(str(path)),
  path: (_self, _args, want) => {
    const folders = environmentVariable("PATH")?.replaceAll('"', "").split(";") ?? [];
    return counted([".", ...folders.filter(Boolean)], want);
  },
  splitpath,
  splitdir: (_self, [path], want) => {
    const names = str(path) === "" ? [] : str(path).split(SLASH);
    return counted(
      names.map((name) => derivedFrom([path], name)),
      want,
    );
  },
  catpath,
  rel2abs,
  _same: (_self, [left, right]) => str(left).toLowerCase() === str(right).toLowerCase(),
};

export function install(): void {
  loadNative("File/Spec/Unix.pm", installUnix);
  defineModule("File::Spec::Win32", { version: "3.84", isa: ["File::Spec::Unix"] });
  definePathMethods("File::Spec::Win32", WINDOWS_PATH_METHODS);
}
