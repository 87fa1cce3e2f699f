import { DEFAULT_FALLBACK } from "../../io/encoding.ts";
import { defineModule } from "../define.ts";
import { loadNative } from "../../program/registry.ts";
import { install as installEncode } from "../Encode.ts";

/** The layer itself is part of `open`, and reads `$PerlIO::encoding::fallback`. */
export function install(): void {
  loadNative("Encode.pm", installEncode);
  defineModule("PerlIO::encoding", { version: "0.30" })
    .glob("fallback")
    .scalar.set(DEFAULT_FALLBACK);
}
