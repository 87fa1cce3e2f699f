import type { Container, Expression, Global } from "../ast.ts";
import { fail, report, warn } from "../errors.ts";
import { HINT } from "../hints.ts";
import { isAbsolute } from "../names.ts";
import type { Parser } from "../parser.ts";

/** For the debugger's sake, perl compiles an eval of package DB in the scope of that package's caller. */
function refuseCallersVariable(
  p: Parser,
  node: Global,
  sigil: "$" | "@" | "%",
  name: string,
): void {
  if (p.options.kind !== "eval" || p.options.package !== "DB" || isAbsolute(name)) return;
  if (p.host.globalExists?.(sigil, node.name) ?? true) return;
  const text = `An eval in package DB cannot see its caller's "${sigil}${name}" under pl2js`;
  fail(p, "eval-in-debugger", text, { at: node });
}

/** `strict vars`, for a package variable written as `name`. */
export function checkGlobal(p: Parser, node: Global, sigil: "$" | "@" | "%", name: string): void {
  // After `*ARG = *_`, as English.pm has it, the name must get all that the compiler does for `@_`.
  if (node.name !== "main::_" && p.host.sharesTopic?.(node.name)) {
    node.name = "main::_";
    return;
  }
  refuseCallersVariable(p, node, sigil, name);
  if (!p.hinted(HINT.strictVars) || isAbsolute(name)) {
    if (sigil === "$") p.mentions.scalars.add(node.name);
    return;
  }
  if (sigil === "$" && (name === "a" || name === "b")) return;
  if (p.host.isImportedVariable(sigil, node.name)) return;
  const written = sigil + name;
  // An earlier mention that `strict` allowed has made the variable.
  if (sigil === "$" && p.mentions.scalars.has(node.name)) {
    warn(p, "misc", `Variable "${written}" is not imported`, { byDefault: true });
  }
  const text = `Global symbol "${written}" requires explicit package name (did you forget to declare "my ${written}"?)`;
  report(p, "undeclared-variable", text, { at: node });
}

/** `strict subs`, for all the barewords still unclaimed but the first `keep`. */
export function reportBarewords(p: Parser, keep: number): void {
  for (const node of Array.from(p.barewords).slice(keep)) {
    p.barewords.delete(node);
    const hint = "Quote it if it is a string, or add parentheses if it is a call.";
    report(p, "bareword", `Bareword "${node.value}" not allowed while "strict subs" in use`, {
      at: node,
      hint,
    });
  }
}

/** A variable declared with a class that says `use fields` has only those keys. */
export function checkFields(p: Parser, container: Container, keys: Expression[]): void {
  if (container.type !== "Deref" || container.operand.type !== "Lexical") return;
  const { className, name } = container.operand.variable;
  if (className === undefined) return;
  for (const key of keys.flatMap((item) => (item.type === "List" ? item.items : [item]))) {
    if (key.type !== "String" || !p.host.lacksField?.(className, key.value)) continue;
    const text = `No such class field "${key.value}" in variable $${name} of type ${className}`;
    fail(p, "no-such-field", text, { at: key });
  }
}
