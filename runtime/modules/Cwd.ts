import { type Frame, mainGlob, type Value } from "../core/index.ts";
import * as host from "../host/index.ts";
import { systemBytes } from "../os/errno.ts";
import { chdir } from "../io/files.ts";
import { defineModule } from "./define.ts";
import { realPath, workingDirectory } from "./Cwd/real-path.ts";

function absolute(args: Frame): Value {
  return realPath(args.length === 0 ? "." : systemBytes(args.get(0)));
}

function driveDirectory(args: Frame): Value {
  const drive = args.length === 0 ? "" : systemBytes(args.get(0)).replace(/^(.).*/s, "$1:");
  return realPath(drive || ".")?.replaceAll("/", "\\");
}

/** Like the builtin, but keeps `$ENV{PWD}` true. */
function changeDirectory(args: Frame): Value {
  if (!chdir(...args.values())) return 0;
  mainGlob("ENV").hash.set("PWD", workingDirectory());
  return 1;
}

export function install(): void {
  const onWindows = host.isWindows ? { getdcwd: driveDirectory } : undefined;
  defineModule("Cwd", {
    version: "3.84",
    export: ["cwd", "getcwd", "fastcwd", "fastgetcwd", ...Object.keys(onWindows ?? {})],
    exportOk: ["chdir", "abs_path", "fast_abs_path", "realpath", "fast_realpath"],
    subs: {
      ...onWindows,
      cwd: workingDirectory,
      getcwd: workingDirectory,
      fastcwd: workingDirectory,
      fastgetcwd: workingDirectory,
      abs_path: absolute,
      fast_abs_path: absolute,
      realpath: absolute,
      fast_realpath: absolute,
      chdir: changeDirectory,
      bsd_realpath: absolute,
      _perl_abs_path: absolute,
      _perl_getcwd: workingDirectory,
    },
  });
}
