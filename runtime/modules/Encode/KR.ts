import { definePartOfEncode } from "./parts.ts";

export function install(): void {
  definePartOfEncode("Encode::KR", "2.03");
}
