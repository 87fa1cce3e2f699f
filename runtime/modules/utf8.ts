import { HINT_UTF8 } from "../core/index.ts";
import { installUtf8Functions } from "../ops/index.ts";
import { defineHintPragma } from "../native/hint-pragma.ts";

export function install(): void {
  installUtf8Functions();
  defineHintPragma("utf8", "1.24", HINT_UTF8);
}
