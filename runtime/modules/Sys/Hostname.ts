import { fail } from "../../core/index.ts";
import * as host from "../../host/index.ts";
import { defineModule } from "../define.ts";

export function install(): void {
  defineModule("Sys::Hostname", {
    version: "1.24",
    export: ["hostname"],
    subs: {
      hostname: (args) =>
        args.length > 0
          ? fail("hostname() does not accepts arguments (it used to silently discard any provided)")
          : host.hostName(),
    },
  });
}
