import { definePartOfEncode } from "./parts.ts";

export function install(): void {
  definePartOfEncode("Encode::Unicode", "2.20");
}
