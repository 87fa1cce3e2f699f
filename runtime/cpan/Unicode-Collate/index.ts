// The C part of Unicode::Collate.
import { arrayOf, type Frame, hashOf, integer, str, type Value } from "../../core/index.ts";
import { defineFunctions } from "../../builtins/usage.ts";
import { DefaultTable, hexNumbers } from "./default-table.ts";
import { applyVariable, packElement, sortKey, visualize } from "./elements.ts";
import { derivedElements, hangulJamo, hangulType, isUnifiedIdeograph } from "./unlisted.ts";

export { port } from "./port.ts";

const PACKAGE = "Unicode::Collate";
const REVISIONS = [8, 9, 14, 18, 20, 22, 24, 32, 34, 36, 38, 40, 43];

function code(args: Frame): number {
  return integer(args.get(0));
}

/** Out of range, a surrogate or a noncharacter. */
function isIllegal(value: Value): boolean {
  if (typeof value !== "number" || value < 0 || value > 0x10ffff) return true;
  return (
    (value & 0xfffe) === 0xfffe ||
    (value >= 0xd800 && value <= 0xdfff) ||
    (value >= 0xfdd0 && value <= 0xfdef)
  );
}

export function boot(): void {
  const table = new DefaultTable();
  defineFunctions(PACKAGE, {
    "_fetch_rest()": () => table.complexLines(),
    "_fetch_simple(uv)": (args) => [...(table.elementsOf(code(args)) ?? [0])],
    "_ignorable_simple(uv)": (args) => table.elementsOf(code(args))?.length === 0,
    "_exists_simple(uv)": (args) => (table.elementsOf(code(args))?.length ?? 0) > 0,
    "_getHexArray(src)": (args) => hexNumbers(str(args.get(0))),
    "_isIllegal(sv)": (args) => isIllegal(args.get(0)),
    "_decompHangul(code)": (args) => hangulJamo(code(args)),
    "getHST(code, uca_vers=0)": (args) => hangulType(code(args), integer(args.get(1) ?? 0)),
    "_uideoCE_8(code)": (args) => packElement(false, [code(args), 0x20, 0x2, code(args)]),
    "_isUIdeo(code, uca_vers)": (args) => isUnifiedIdeograph(code(args), integer(args.get(1))),
    "mk_SortKey(self, buf)": (args) =>
      sortKey(
        hashOf(args.get(0)),
        arrayOf(args.get(1))
          .values()
          .map((element) => str(element)),
      ),
    "varCE(self, vce)": (args) => applyVariable(hashOf(args.get(0)), str(args.get(1))),
    "visualizeSortKey(self, key)": (args) => visualize(hashOf(args.get(0)), str(args.get(1))),
  });
  for (const revision of REVISIONS)
    defineFunctions(PACKAGE, {
      [`_derivCE_${revision}(code)`]: (args) => derivedElements(code(args), revision),
    });
}
