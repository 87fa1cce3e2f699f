// Devel::Peek. Programs load it to have `Dump` at hand, which shows structures that only perl has.
import { referenceCount } from "../../builtins/internals.ts";
import { Code, fail, Glob, Referent, stashNamed } from "../../core/index.ts";
import { defineSubs } from "../../core/native-subs.ts";
import { words } from "../../native/constant-lists.ts";

export { port } from "./port.ts";

const INTERNAL = `Dump DumpArray DumpProg DeadCode mstat fill_mstats mstats_fillhash mstats2hash
  runops_debug`;

export function boot(): void {
  for (const name of words(INTERNAL))
    defineSubs("Devel::Peek", {
      [name]: () =>
        fail(`Devel::Peek::${name} is not supported by pl2js, which has no SVs to show`),
    });
  defineSubs("Devel::Peek", {
    CvGV(args) {
      const code = args.get(0);
      if (!(code instanceof Code)) fail("!code argument");
      return (code.glob ?? new Glob(stashNamed(code.packageName), code.name)).value();
    },
    SvREFCNT: {
      prototype: "\\[$@%&*]",
      body(args) {
        const target = args.get(0);
        return target instanceof Referent
          ? referenceCount(target)
          : fail("Usage: Devel::Peek::SvREFCNT(SCALAR)");
      },
    },
  });
}
