import { mainGlob, str } from "../../core/index.ts";
import { loadNative } from "../../program/registry.ts";
import { defineModule } from "../define.ts";
import { install as installUnix } from "./Spec/Unix.ts";
import { install as installWindows } from "./Spec/Win32.ts";

/** By `$^O`, which a test may set to try another system's paths. */
export function wantsWindowsPaths(): boolean {
  return str(mainGlob("\x0f").scalar.get()) === "MSWin32";
}

export function install(): void {
  const system = wantsWindowsPaths() ? "Win32" : "Unix";
  loadNative(`File/Spec/${system}.pm`, system === "Unix" ? installUnix : installWindows);
  defineModule("File::Spec", { version: "3.84", isa: [`File::Spec::${system}`] });
}
