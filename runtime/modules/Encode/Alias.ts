// Encode::Alias.
import { globNamed, str } from "../../core/index.ts";
import { defineModule } from "../define.ts";
import { aliasCache, defineAliases, findAlias } from "./registry.ts";

export function install(): void {
  defineModule("Encode::Alias", {
    version: "2.24",
    export: ["define_alias", "find_alias"],
    subs: {
      define_alias: (args) => defineAliases(args.values()),
      find_alias: (args) => findAlias(str(args.get(1))),
      // The standard aliases are rules of our own, so there is nothing to add or remove for them.
      init_aliases: () => aliasCache().undefine(),
      undef_aliases() {
        globNamed("Encode::Alias::Alias").array.undefine();
        aliasCache().undefine();
      },
    },
  });
}
