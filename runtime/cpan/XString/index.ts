// XString: B's two ways to quote a string, without the rest of B.
import { defineSubs } from "../../core/native-subs.ts";
import { cString, perlString } from "../../modules/B/quoting.ts";
import { systemBytes } from "../../os/errno.ts";

export { port } from "./port.ts";

export function boot(): void {
  defineSubs("XString", {
    // Unlike B, it quotes the bytes of a string of characters.
    cstring: (args) => cString(args.get(0) === undefined ? undefined : systemBytes(args.get(0))),
    perlstring: (args) => perlString(args.get(0)),
  });
}
