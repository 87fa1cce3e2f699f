import { definePartOfEncode } from "../support/encode/parts.ts";

export function install(): void {
  definePartOfEncode("Encode::KR", "2.03");
}
