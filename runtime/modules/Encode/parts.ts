import { loadNative } from "../../program/registry.ts";
import { defineModule } from "../define.ts";
import { install as installEncode } from "../Encode.ts";

/** Perl has a module for each family of encodings. Here all of them are part of Encode. */
export function definePartOfEncode(name: string, version: string): void {
  loadNative("Encode.pm", installEncode);
  defineModule(name, { version });
}
