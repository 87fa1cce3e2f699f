import type { SubBody } from "../../../core/index.ts";
import { loadNative } from "../../../program/registry.ts";
import { defineModule } from "../../define.ts";
import { install as installSpec, wantsWindowsPaths } from "../Spec.ts";
import { PATH_METHODS } from "./Unix.ts";
import { WINDOWS_PATH_METHODS } from "./Win32.ts";

const USUAL = [
  "canonpath",
  "catdir",
  "catfile",
  "curdir",
  "rootdir",
  "updir",
  "no_upwards",
  "file_name_is_absolute",
  "path",
];
const OPTIONAL = [
  "devnull",
  "tmpdir",
  "splitpath",
  "splitdir",
  "catpath",
  "abs2rel",
  "rel2abs",
  "case_tolerant",
];

function asFunction(name: string): SubBody {
  const method = (wantsWindowsPaths() && WINDOWS_PATH_METHODS[name]) || PATH_METHODS[name];
  return (args, want) => method("File::Spec", args.values(), want);
}

export function install(): void {
  loadNative("File/Spec.pm", installSpec);
  const all = [...OPTIONAL, ...USUAL];
  defineModule("File::Spec::Functions", {
    version: "3.84",
    export: USUAL,
    exportOk: OPTIONAL,
    exportTags: { ALL: all },
    subs: Object.fromEntries(all.map((name) => [name, asFunction(name)])),
  });
}
