/** Warnings about spellings that perl reads one way and a programmer may have meant another. */
import { warn } from "../errors.ts";
import { isKeyword } from "../grammar/keywords.ts";
import type { Parser } from "../parser.ts";

/** A sign with a space before it and none after is plainly the operand's, as in `exit -1`. */
const OPERATOR_OR_OPERAND = /(?<!\s)(?:-(?![->])|\+(?!\+))|[-+]\s|\/(?!\/)/y;

/** `rand + 4` is `rand(+4)`. Called between a named unary operator and its operand. */
export function checkUnaryOperand(p: Parser, name: string): void {
  const next = p.peek();
  if (!p.looksAt(OPERATOR_OR_OPERAND) || p.looksAt(/-[A-Za-z]\b/y)) return;
  if (next === "/" && name === "study") return;
  const shown = name + (/^-[\w-]*/.exec(p.text.slice(p.tokenEnd, p.tokenEnd + 80))?.[0] ?? "");
  const text = `Warning: Use of "${shown}" without parentheses is ambiguous`;
  warn(p, "ambiguous", text, { byDefault: true });
}

/** `${time}` is a variable, and no call. `next` is what follows the name inside the braces. */
export function checkBracedName(p: Parser, sigil: string, name: string, next: string): void {
  if (!/^[a-z_]\w*$/i.test(name)) return;
  const subscript = { "[": "[...]", "{": "{...}" }[next] ?? "";
  if (!subscript && p.frame.fragment) return;
  if (!isKeyword(p, name) && (subscript || !p.lookUpSub(p.qualify(name)))) return;
  const shown = sigil === "#" ? "@" : sigil;
  const text = `Ambiguous use of ${shown}{${name}${subscript}} resolved to ${shown}${name}${subscript}`;
  warn(p, "ambiguous", text);
}
