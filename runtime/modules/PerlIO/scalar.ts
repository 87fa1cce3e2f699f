import { defineModule } from "../define.ts";

/** The layer itself is part of `open`. */
export function install(): void {
  defineModule("PerlIO::scalar", { version: "0.31" });
}
