import {
  call,
  callMethodNamed,
  globNamed,
  LIST,
  type Returned,
  SCALAR,
  str,
  truthy,
  type Value,
  type Want,
} from "../../../core/index.ts";
import { environmentVariable } from "../../../os/environment.ts";
import { fileTest } from "../../../io/file-tests.ts";
import { loadNative } from "../../../program/registry.ts";
import { install as installCwd } from "../../Cwd.ts";
import { defineModule, defineSubs } from "../../define.ts";
import { canonicalPath, derivedFrom } from "../paths.ts";

export type PathMethod = (self: Value, args: Value[], want: Want) => Returned;

/** Other systems' classes inherit from this one, so its methods call each other through Perl. */
export function ask(self: Value, method: string, ...args: Value[]): Value {
  return callMethodNamed(method, [self, ...args], SCALAR);
}

export function askList(self: Value, method: string, ...args: Value[]): Value[] {
  return callMethodNamed(method, [self, ...args], LIST);
}

export function getcwd(): Value {
  return call(globNamed("Cwd::getcwd"), [], SCALAR);
}

export function counted(values: Value[], want: Want): Returned {
  return want === LIST ? values : values.length;
}

function catfile(self: Value, args: Value[]): Value {
  const file = ask(self, "canonpath", args.at(-1));
  if (args.length <= 1) return file;
  const directory = ask(self, "catdir", ...args.slice(0, -1));
  return derivedFrom([directory, file], str(directory).replace(/\/?$/, "/") + str(file));
}

function splitpath(_self: Value, [path, hasNoFile]: Value[]): Value[] {
  if (truthy(hasNoFile)) return ["", path, ""];
  const text = str(path, "pattern match (m//)");
  const end = /\/\.\.?$/.test(text) ? text.length : text.lastIndexOf("/") + 1;
  return ["", derivedFrom([path], text.slice(0, end)), derivedFrom([path], text.slice(end))];
}

function catpath(_self: Value, args: Value[]): Value {
  const [directory, file] = [str(args[1]), str(args[2])];
  const needsSlash = directory !== "" && file !== "" && !directory.endsWith("/") && file[0] !== "/";
  return derivedFrom(args, directory + (needsSlash ? "/" : "") + file);
}

function isAbsolute(self: Value, path: Value): boolean {
  return truthy(ask(self, "file_name_is_absolute", path));
}

function rel2abs(self: Value, [path, base]: Value[]): Value {
  if (isAbsolute(self, path)) return ask(self, "canonpath", path);
  const start = str(base) === "" ? getcwd() : ask(self, "rel2abs", base);
  return ask(self, "canonpath", ask(self, "catdir", start, path));
}

function abs2rel(self: Value, [target, origin]: Value[]): Value {
  const both = [target, str(origin) === "" ? getcwd() : origin].map((path) =>
    ask(self, "rel2abs", path),
  );
  const [path, base] = both.map((whole) => askList(self, "splitpath", whole, 1));
  if (str(path[0]) !== str(base[0])) return both[0];
  const [remaining, from] = [path, base].map((parts) =>
    askList(self, "splitdir", parts[1]).filter((part) => str(part) !== ""),
  );
  const same = (left: Value, right: Value): boolean => truthy(ask(self, "_same", left, right));
  const common: Value[] = [];
  while (remaining.length > 0 && from.length > 0 && same(remaining[0], from[0])) {
    common.push(remaining.shift());
    from.shift();
  }
  const steps: Value[] = [];
  for (const part of from) {
    if (str(part) !== "..") steps.unshift("..");
    else if (str(steps[0]) === "..") steps.shift();
    else if (common.length > 0) steps.unshift(common.pop());
  }
  if (steps.length + remaining.length === 0) return ask(self, "curdir");
  return ask(
    self,
    "canonpath",
    ask(self, "catpath", "", ask(self, "catdir", ...steps, ...remaining), ""),
  );
}

export function firstWritable(self: Value, candidates: Value[]): Value {
  const isUsable = (path: Value): boolean =>
    path !== undefined && truthy(fileTest("d", path)) && truthy(fileTest("w", path));
  return ask(self, "rel2abs", candidates.find(isUsable) ?? ask(self, "curdir"));
}

export const PATH_METHODS: Readonly<Record<string, PathMethod>> = {
  canonpath: (_self, [path]) =>
    path === undefined ? [] : derivedFrom([path], canonicalPath(str(path))),
  catdir: (self, args) =>
    ask(
      self,
      "canonpath",
      derivedFrom(args, args.map((part) => `${str(part, "subroutine entry")}/`).join("")),
    ),
  catfile,
  join: (self, args) => ask(self, "catfile", ...args),
  curdir: () => ".",
  updir: () => "..",
  rootdir: () => "/",
  devnull: () => "/dev/null",
  case_tolerant: () => 0,
  tmpdir: (self) => firstWritable(self, [environmentVariable("TMPDIR"), "/tmp"]),
  no_upwards: (_self, names, want) =>
    counted(
      names.filter((name) => !/^\.\.?$/.test(str(name))),
      want,
    ),
  file_name_is_absolute: (_self, [path]) => str(path)[0] === "/",
  path: (_self, _args, want) => {
    const list = environmentVariable("PATH")?.replace(/:+$/, "");
    return counted(list ? list.split(":").map((directory) => directory || ".") : [], want);
  },
  splitpath,
  splitdir: (_self, [path], want) =>
    counted(
      str(path) === ""
        ? []
        : str(path)
            .split("/")
            .map((part) => derivedFrom([path], part)),
      want,
    ),
  catpath,
  rel2abs,
  abs2rel,
  _same: (_self, [left, right]) => str(left) === str(right),
  _tmpdir: firstWritable,
  _cached_tmpdir: () => undefined,
  _cache_tmpdir: (_self, [directory]) => directory,
  _cwd: getcwd,
};

export function definePathMethods(name: string, methods: typeof PATH_METHODS): void {
  for (const [method, body] of Object.entries(methods))
    defineSubs(name, { [method]: (args, want) => body(args.get(0), args.values(1), want) });
}

export function install(): void {
  loadNative("Cwd.pm", installCwd);
  defineModule("File::Spec::Unix", { version: "3.84" });
  definePathMethods("File::Spec::Unix", PATH_METHODS);
}
