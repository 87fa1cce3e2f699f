// Encode::Alias.
import { globNamed, str } from "../../core/index.ts";
import { defineModule } from "../define.ts";
import { aliasCache, defineAliases, findAlias, standardAliases } from "./registry.ts";
import { LATIN_PARTS, WINDOWS_PAGES } from "./names.ts";

/** The standard aliases are rules of our own, and not in the program's list. */
function resetAliases(usesStandard: boolean): void {
  globNamed("Encode::Alias::Alias").array.undefine();
  aliasCache().undefine();
  standardAliases.areInUse = usesStandard;
}

export function install(): void {
  const stash = defineModule("Encode::Alias", {
    version: "2.24",
    export: ["define_alias", "find_alias"],
    subs: {
      define_alias: (args) => defineAliases(args.values()),
      find_alias: (args) => findAlias(str(args.get(1))),
      init_aliases: () => resetAliases(true),
      undef_aliases: () => resetAliases(false),
    },
  });
  stash.glob("Latin2iso").array.assign([0, ...LATIN_PARTS]);
  stash
    .glob("Winlatin2cp")
    .hash.addPairs(WINDOWS_PAGES.flatMap((page, index) => [page, 1250 + index]));
}
