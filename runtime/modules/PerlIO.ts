import { defineModule } from "./define.ts";

/** `PerlIO::get_layers` needs no `use`: see runtime/io/layer-subs.ts. */
export function install(): void {
  defineModule("PerlIO", { version: "1.12", constants: { F_UTF8: 0x8000 } });
}
