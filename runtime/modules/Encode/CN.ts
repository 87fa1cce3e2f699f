import { definePartOfEncode } from "../support/encode/parts.ts";

export function install(): void {
  definePartOfEncode("Encode::CN", "2.03");
}
