import { definePartOfEncode } from "../support/encode/parts.ts";

export function install(): void {
  definePartOfEncode("Encode::Unicode", "2.20");
}
