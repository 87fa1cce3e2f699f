// IO::Poll's constants, for the libraries that load it in passing. It cannot poll.
import { unsupported } from "../../os/unsupported.ts";
import { defineModule } from "../define.ts";
import { enumerate } from "../../native/constant-lists.ts";

export function install(): void {
  const usual = enumerate("POLL", "IN=1 OUT=4 ERR=8 HUP=16");
  const optional = enumerate("POLL", "PRI=2 NVAL=32 RDNORM=64 RDBAND=128 WRNORM=256 WRBAND=512");
  const refuse = (): never => unsupported("IO::Poll");
  defineModule("IO::Poll", {
    version: "1.49",
    export: Object.keys(usual),
    exportOk: Object.keys(optional),
    constants: { ...usual, ...optional },
    subs: { new: refuse, _poll: refuse },
  });
}
