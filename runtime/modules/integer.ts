import { HINT_INTEGER } from "../core/index.ts";
import { defineHintPragma } from "../native/hint-pragma.ts";

export function install(): void {
  defineHintPragma("integer", "1.01", HINT_INTEGER);
}
