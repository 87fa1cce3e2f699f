import { definePartOfEncode } from "./parts.ts";

export function install(): void {
  definePartOfEncode("Encode::TW", "2.03");
}
