import { definePartOfEncode } from "./parts.ts";

export function install(): void {
  definePartOfEncode("Encode::CN", "2.03");
}
