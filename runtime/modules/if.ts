// `use if CONDITION, MODULE, LIST`. Written here so that it brings no compiler into a bundle.
import { fail, findMethod, findStash, str, type SubBody, TailCall, truthy } from "../core/index.ts";
import { requireFile } from "../program/require.ts";
import { defineSubs } from "./define.ts";
import { fileOfModule } from "./parent.ts";

function conditionally(keyword: string, method: string): SubBody {
  return (args) => {
    if (args.length < 3)
      fail(
        `Too few arguments to '${keyword} if' (some code returning an empty list in list context?)`,
      );
    args.shift();
    if (!truthy(args.shift())) return [];
    requireFile(fileOfModule(args.get(0)));
    const stash = findStash(str(args.get(0)));
    const code = stash && findMethod(stash, method);
    // The module must see the `use` as its caller.
    return code === undefined ? [] : new TailCall(code);
  };
}

export function install(): void {
  const subs = {
    import: conditionally("use", "import"),
    unimport: conditionally("no", "unimport"),
  };
  defineSubs("if", subs).glob("VERSION").scalar.set("0.0610");
}
