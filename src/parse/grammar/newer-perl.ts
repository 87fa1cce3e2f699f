/** What a program of perl 5.38 or 5.40 has in sight, and is no longer warned of. */
import {
  BUILTIN_BUNDLE_HINT,
  FIRST_WITH_BUILTINS,
  LEXICAL_EXPORT_HINT,
  STABLE_BUILTINS,
} from "../../../runtime/builtins/newer-perl.ts";
import type { Block, Hints, Range, Sigil, Use } from "../ast.ts";
import { builtinNode } from "../nodes.ts";
import type { Parser } from "../parser.ts";

/** No bundle before that of 5.38 has this feature. */
export function asksForNewerPerl(p: Parser): boolean {
  return p.has("module_true");
}

export function isStableBuiltin(p: Parser, name: string): boolean {
  // It came after 5.36, and was never experimental.
  if (name === "is_tainted") return true;
  const isAsked = asksForNewerPerl(p) || BUILTIN_BUNDLE_HINT in p.pragmas.hintHash;
  return isAsked && STABLE_BUILTINS.includes(name);
}

/** Puts a package's sub or variable in sight, as `our` in that package would. */
export function declareImport(
  p: Parser,
  sigil: Sigil,
  name: string,
  owner: string,
  { start, end }: Range,
): void {
  p.scope.declare({ start, end, name, sigil, kind: "our", package: owner });
  p.scope.introduce();
}

export function declareStableBuiltins(p: Parser, range: Range): void {
  for (const name of STABLE_BUILTINS) declareImport(p, "&", name, "builtin", range);
}

export function importsBuiltins({ versionLiteral: version }: Use): boolean {
  if (version?.type === "VString") return version.value.charCodeAt(1) >= FIRST_WITH_BUILTINS;
  return version?.type === "Number" && Number(version.value) >= 5 + FIRST_WITH_BUILTINS / 1000;
}

/** Declares what a `use` or BEGIN has given to `builtin::export_lexically`. */
export function declareLexicalExports(p: Parser, before: Hints, range: Range): void {
  const { hintHash } = p.pragmas;
  for (const key in hintHash) {
    if (!key.startsWith(LEXICAL_EXPORT_HINT) || hintHash[key] === before.hintHash[key]) continue;
    const name = key.slice(LEXICAL_EXPORT_HINT.length);
    declareImport(p, name[0] as Sigil, name.slice(1), String(hintHash[key]), range);
  }
}

/** A file that ends under the feature `module_true` starts by telling `require` so. */
export function markTrueModule(p: Parser, body: Block): void {
  if (p.options.kind !== "file" || !p.has("module_true")) return;
  const range = { start: 0, end: 0 };
  const { line, pragmas } = body.statements[0] ?? { line: 1, pragmas: p.pragmas };
  const expression = builtinNode("module true", [], range);
  body.statements.unshift({ type: "ExpressionStatement", ...range, line, pragmas, expression });
}
