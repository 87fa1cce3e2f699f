import { definePartOfEncode } from "./parts.ts";

export function install(): void {
  definePartOfEncode("Encode::JP", "2.05");
}
