import { definePartOfEncode } from "./parts.ts";

export function install(): void {
  definePartOfEncode("Encode::Byte", "2.04");
}
