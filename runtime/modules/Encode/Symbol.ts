import { definePartOfEncode } from "./parts.ts";

export function install(): void {
  definePartOfEncode("Encode::Symbol", "2.02");
}
