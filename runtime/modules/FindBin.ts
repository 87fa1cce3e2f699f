import { fail, mainGlob, stashNamed, str, truthy } from "../core/index.ts";
import { withSlashes } from "../host/paths.ts";
import { osState } from "../os/errno.ts";
import { errorMessage } from "../os/error-messages.ts";
import { fileTest } from "../io/file-tests.ts";
import { loadNative, programLocation } from "../program/registry.ts";
import { defineModule } from "./define.ts";
import { realPath, workingDirectory } from "./Cwd/real-path.ts";
import { install as installCarp } from "./Carp.ts";
import { loadAtFirstCall } from "../native/first-call.ts";
import { install as installFileSpec } from "./File/Spec.ts";

const VARIABLES = ["$Bin", "$Script", "$RealBin", "$RealScript", "$Dir", "$RealDir"];

function split(path: string): [directory: string | undefined, name: string] {
  const slash = path.lastIndexOf("/");
  return [realPath(path.slice(0, slash + 1) || "."), path.slice(slash + 1)];
}

function locateScript(): void {
  const script = withSlashes(str(mainGlob("0").scalar.get()));
  const { errno } = osState;
  const directory = programLocation.isOtherScript ? undefined : programLocation.directory;
  const hasFile =
    directory === undefined && script !== "-e" && script !== "-" && truthy(fileTest("f", script));
  const [Bin, Script] = hasFile
    ? split(script)
    : [directory ?? workingDirectory(), script.replace(/.*\//, "")];
  const [RealBin, RealScript] = hasFile ? split(realPath(script) ?? script) : [Bin, Script];
  if (Bin === undefined)
    fail(`Cannot find current script '${script}': ${errorMessage(osState.errno)}`);
  for (const [name, value] of Object.entries({ Bin, Script, RealBin, RealScript }))
    stashNamed("FindBin").glob(name).scalar.set(value);
  osState.errno = errno;
}

export function install(): void {
  loadNative("Carp.pm", installCarp);
  loadAtFirstCall("File::Basename");
  loadNative("File/Spec.pm", installFileSpec);
  const stash = defineModule("FindBin", {
    version: "1.53",
    exportOk: VARIABLES,
    exportTags: { ALL: VARIABLES },
    subs: { again: locateScript, init: locateScript },
  });
  stash.glob("Dir").setScalar(stash.glob("Bin").scalar);
  stash.glob("RealDir").setScalar(stash.glob("RealBin").scalar);
  locateScript();
}
