// Programs call `Symbol::gensym` without loading Symbol, since perl's IO::Handle has. A native module
// does without such a module, so it has that loaded when one of its functions is first called.
import { fail, globNamed, mainGlob, stashNamed, str, TailCall } from "../core/index.ts";
import { defineSubs } from "../core/native-subs.ts";
import { requireFile } from "../program/require.ts";

/** src/link/implied.ts lists these modules too, so that a bundle has one that it calls. */
export function loadAtFirstCall(module: "File::Basename" | "Symbol"): void {
  const file = `${module.replaceAll("::", "/")}.pm`;
  if (mainGlob("INC").hash.exists(file)) return;
  defineSubs(module, {
    AUTOLOAD: {
      copiesArguments: false,
      body(): TailCall {
        const glob = stashNamed(module).glob("AUTOLOAD");
        const name = str(glob.scalar.get());
        requireFile(file);
        const { code } = globNamed(name);
        return code?.isDefined ? new TailCall(code) : fail(`Undefined subroutine &${name} called`);
      },
    },
  });
}
