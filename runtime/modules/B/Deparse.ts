// B::Deparse. It loads, since many libraries ask for it in case they meet a sub, but there is no op
// tree for it to read.
import { bless, newHash } from "../../core/index.ts";
import { unsupported } from "../../os/unsupported.ts";
import { defineModule } from "../define.ts";

export function install(): void {
  defineModule("B::Deparse", {
    version: "1.64",
    subs: {
      new: (args) => bless(newHash(), args.get(0)),
      ambient_pragmas: () => [],
      coderef2text: () => unsupported("Turning a sub back into source with B::Deparse"),
    },
  });
}
