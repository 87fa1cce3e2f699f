import { definePartOfEncode } from "./parts.ts";

export function install(): void {
  definePartOfEncode("Encode::EBCDIC", "2.02");
}
