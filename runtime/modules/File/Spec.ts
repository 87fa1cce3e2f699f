import { loadNative } from "../../program/registry.ts";
import { defineModule } from "../define.ts";
import { install as installUnix } from "./Spec/Unix.ts";

export function install(): void {
  loadNative("File/Spec/Unix.pm", installUnix);
  defineModule("File::Spec", { version: "3.84", isa: ["File::Spec::Unix"] });
}
