// Encode::KR. Its encodings are part of Encode here.
import { loadNative } from "../../program/registry.ts";
import { defineModule } from "../define.ts";
import { install as installEncode } from "../Encode.ts";

export function install(): void {
  loadNative("Encode.pm", installEncode);
  defineModule("Encode::KR", { version: "2.03" });
}
